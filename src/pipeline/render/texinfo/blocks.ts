import {
  alertBlockNames,
  type Block,
  type ContainerBlock,
  createTextNode,
  type Inline,
  type List,
  type ListItem,
  type Table,
  titleOfAlertKind,
  visibleTextOfInlines,
} from '../../export/tree.js';
import { checkboxMarks, textPageWidthInColumns } from '../fixed-width.js';
import { callNodeHandler, type NodeHandlers } from '../renderer.js';
import { groupItemsByDefinitionCategory, renderFunctionOrKeyDefinitions } from './definitions.js';
import { escapeTexinfoCode, escapeUnlessTexinfoMarkup, wrapInTexinfoEnvironment } from './escape.js';
import {
  extractLinksFootnotesAndAnchors,
  renderInlinesAsTexinfo,
  renderInlinesOnOneLine,
  renderTexinfoAnchorOnce,
} from './inline.js';
import { renderCodeBlockAsTexinfo, renderTexinfoIndexEntry, type TexinfoIndexEntry } from './listing.js';
import type { TexinfoRenderJob } from './nodes.js';
import { stripIncludesFromRawTexinfo } from './raw.js';
import { convertTableToList, multitableColumnsOf } from './table.js';

/**
 * An Org special block with one of these names, such as `#+begin_cartouche`, becomes the Texinfo environment of
 * that name. A special block with an unknown name shows only its content.
 */
const environmentNames =
  /^(?:cartouche|group|(?:small)?(?:display|format|indentedblock|quotation)|flush(?:left|right)|raggedright|if(?:not)?(?:info|tex|html|plaintext))$/;
const definitionCommands =
  /^def(?:fn|un|mac|spec|vr|var|opt|tp|typefn|typefun|typevr|typevar|cv|ivar|op|method)$/;
const termStyles = /^@?(asis|code|samp|kbd|key|var|file|env|command|option|emph|strong|dfn|[bitr])$/;

const paragraphOf = (children: Inline[]): Block => ({ type: 'paragraph', children });

/** Insert inline content, such as a checkbox, at the start of a list item's blocks. */
function prependInlines(prefix: Inline[], children: Block[]): Block[] {
  const [first, ...rest] = children;
  return first?.type === 'paragraph'
    ? [paragraphOf([...prefix, ...first.children]), ...rest]
    : [paragraphOf(prefix), ...children];
}

function definitionList({ items, texinfo }: List, job: TexinfoRenderJob): string {
  // The `:sep` attribute splits a term into several items. Ignore a separator that contains `@`, `{` or `}`,
  // because it could cut an escape such as `@@` in half and turn the following text into a command.
  const separator = /^[^@{}]+$/.exec(texinfo?.get('sep') ?? '')?.[0];
  const entries = items.map(({ checkbox, term = [], children }) => {
    const line = renderInlinesOnOneLine(
      [createTextNode(checkbox ? checkboxMarks[checkbox] : ''), ...term],
      job,
    );
    const terms = (separator ? line.split(separator) : [line]).map((each) => each.trim() || '@w{}');
    return `@item ${terms.join('\n@itemx ')}\n${renderBlocksAsTexinfo(prependInlines(extractLinksFootnotesAndAnchors(term), children), job)}`;
  });
  const kind = /^[fv]table$/.exec(texinfo?.get('table-type') ?? '')?.[0] ?? 'table';
  return wrapInTexinfoEnvironment(
    kind,
    entries.join('\n\n'),
    `@${termStyles.exec(texinfo?.get('indic') ?? '')?.[1] ?? 'asis'}`,
  );
}

function itemTexinfo({ checkbox, term, children }: ListItem, job: TexinfoRenderJob): string {
  const prefix: Inline[] = [
    createTextNode(checkbox ? checkboxMarks[checkbox] : ''),
    ...(term ? [{ type: 'styled', style: 'bold', children: term } as const, createTextNode(': ')] : []),
  ];
  return `@item\n${renderBlocksAsTexinfo(prependInlines(prefix, children), job)}`;
}

function listTexinfo(node: List, job: TexinfoRenderJob): string {
  const texts = groupItemsByDefinitionCategory(node.items).map((items) => {
    const definitions = items.flatMap(({ definition }) => definition ?? []);
    if (definitions.length === 0) return plainListTexinfo({ ...node, items }, job);
    const leftOut = items.flatMap(({ term = [] }) => extractLinksFootnotesAndAnchors(term));
    return renderFunctionOrKeyDefinitions(
      definitions,
      renderBlocksAsTexinfo(prependInlines(leftOut, items.at(-1)?.children ?? []), job),
    );
  });
  return texts.join('\n\n');
}

function plainListTexinfo(node: List, job: TexinfoRenderJob): string {
  if (node.kind === 'description') return definitionList(node, job);
  const content = (items: ListItem[]): string => items.map((each) => itemTexinfo(each, job)).join('\n\n');
  if (node.kind === 'unordered') return wrapInTexinfoEnvironment('itemize', content(node.items));
  // Texinfo numbers items consecutively from the first, so a jump in the numbers starts a new list.
  const runs: ListItem[][] = [];
  for (const each of node.items) {
    if (runs.at(-1)?.at(-1)?.number !== (each.number ?? 0) - 1) runs.push([]);
    runs.at(-1)?.push(each);
  }
  const start = /^(?:[a-z]|\d+)$/i.exec(node.texinfo?.get('enum') ?? '')?.[0];
  return runs
    .map((run) => wrapInTexinfoEnvironment('enumerate', content(run), start ?? String(run[0]?.number)))
    .join('\n');
}

function tableTexinfo(node: Table, job: TexinfoRenderJob): string {
  const columns = multitableColumnsOf(node, job);
  if (!columns) return listTexinfo(convertTableToList(node), job);
  const row = (command: string) => (cells: Inline[][]) =>
    `${command} ${cells.map((cell) => renderInlinesAsTexinfo(cell, job)).join('\n@tab ')}`;
  const rows = [...node.head.map(row('@headitem')), ...node.body.map(row('@item'))];
  return wrapInTexinfoEnvironment('multitable', rows.join('\n'), columns);
}

/** Centre a block only if it is a paragraph that fits on one line, because `@center` does not wrap its text. */
function centredTexinfo(block: Block, job: TexinfoRenderJob): string {
  const texinfo = renderBlocksAsTexinfo([block], job);
  const fits =
    block.type === 'paragraph' &&
    !texinfo.includes('\n') &&
    visibleTextOfInlines(block.children).length <= textPageWidthInColumns;
  return fits && texinfo ? `@center ${texinfo}` : texinfo;
}

function containerTexinfo({ name, summary, children, texinfo }: ContainerBlock, job: TexinfoRenderJob): string {
  if (name === 'center') return children.map((child) => centredTexinfo(child, job)).join('\n\n');
  const title = summary ? [paragraphOf([{ type: 'styled', style: 'bold', children: summary }])] : [];
  const inner = renderBlocksAsTexinfo([...title, ...children], job);
  const attribute = (key: string): string => escapeUnlessTexinfoMarkup(texinfo?.get(key) ?? '');
  if (alertBlockNames.includes(name))
    return wrapInTexinfoEnvironment('quotation', inner, titleOfAlertKind(name));
  if (name === 'quote') {
    const author = attribute('author');
    return wrapInTexinfoEnvironment(
      'quotation',
      author ? `${inner}\n@author ${author}` : inner,
      attribute('tag'),
    );
  }
  const options = texinfo?.get('options');
  if (options && definitionCommands.test(name)) {
    // Unescape pairs of braces, which group the words of a definition's category, as in
    // `{Interactive Command}`.
    return wrapInTexinfoEnvironment(name, inner, escapeTexinfoCode(options).replace(/@\{([^@]*)@\}/g, '{$1}'));
  }
  return environmentNames.test(name) ? wrapInTexinfoEnvironment(name, inner) : inner;
}

const proseTexinfo = ({ children }: { children: Inline[] }, job: TexinfoRenderJob): string =>
  renderInlinesAsTexinfo(children, job).trim();

const handlers: NodeHandlers<Block, string, TexinfoRenderJob> = {
  paragraph: proseTexinfo,
  caption: (node, job) => `@noindent\n${proseTexinfo(node, job)}`,
  verse: ({ children }, job) =>
    wrapInTexinfoEnvironment('display', renderInlinesAsTexinfo(children, job).replaceAll('@*\n', '\n')),
  // Only a heading that is nested inside another block reaches this handler. Such a heading cannot be an Info
  // node, so it becomes a plain subheading.
  heading: ({ children }, job) => `@subsubheading ${renderInlinesOnOneLine(children, job)}`,
  math: ({ value }) => wrapInTexinfoEnvironment('example', escapeTexinfoCode(value)),
  rule: () => `@center ${'─'.repeat(textPageWidthInColumns / 2)}`,
  raw: ({ value, line }, { report }) => stripIncludesFromRawTexinfo(value, line, report),
  'index-entry': renderTexinfoIndexEntry,
  anchor: renderTexinfoAnchorOnce,
  code: renderCodeBlockAsTexinfo,
  list: listTexinfo,
  table: tableTexinfo,
  container: containerTexinfo,
};

/** Return the index entries that come directly before the block at `position`. */
function indexEntriesBefore(blocks: readonly Block[], position: number): TexinfoIndexEntry[] {
  let first = position;
  while (isAnchorOrIndexEntry(blocks[first - 1])) first--;
  return blocks.slice(first, position).filter((block) => block.type === 'index-entry');
}

const isAnchorOrIndexEntry = (block: Block | undefined): boolean =>
  block?.type === 'index-entry' || block?.type === 'anchor';

export function renderBlocksAsTexinfo(blocks: readonly Block[], job: TexinfoRenderJob): string {
  const entries = blocks.map((block, index) =>
    block.type === 'code' ? indexEntriesBefore(blocks, index) : [],
  );
  const entriesInCodeBlocks = new Set<Block>(entries.flat());
  const parts = blocks.map((block, index) => {
    if (entriesInCodeBlocks.has(block)) return '';
    const texinfo =
      block.type === 'code'
        ? renderCodeBlockAsTexinfo(block, job, entries[index])
        : callNodeHandler(handlers, block, job);
    const joinsNextBlock =
      isAnchorOrIndexEntry(block) || (block.type === 'raw' && blocks[index + 1]?.type === 'raw');
    return texinfo && texinfo + (joinsNextBlock ? '\n' : '\n\n');
  });
  return parts.join('').trimEnd();
}
