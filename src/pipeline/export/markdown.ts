// This module converts the Markdown nodes that are attached to woven lines into the export tree.

import type * as Md from 'mdast';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { enforceNestingLimit, limitExceededFailure, limits } from '../../base/diagnostics/limits.js';
import { displayPathOf } from '../../base/files/paths.js';
import { regionOf } from '../../base/files/source.js';
import { parseGitHubAlert } from '../../syntax/markdown/alerts.js';
import { firstLineOfNode, languageOfFence, lastLineOfNode } from '../../syntax/markdown/parse.js';
import { targetKeyBuilders } from '../../syntax/org/targets.js';
import { isLooseList } from '../weave/markdown-containers.js';
import type { WovenLine } from '../weave/woven.js';
import type { ExportContext } from './context.js';
import { placeOfLink } from './links.js';
import { convertRawText, resolveRelativeUrl } from './raw.js';
import { htmlAttributesOf, htmlTagPattern, isScriptUrl } from './safe-html.js';
import { mergeAdjacentText, trimInlines } from './spacing.js';
import type { Block, ListItem, Raw } from './tree.js';
import { createTextNode, type Image, type Inline, type Link, paragraphOf } from './tree.js';

const styles = { strong: 'bold', emphasis: 'italic', delete: 'strike-through' } as const;

/**
 * Set the destination of a link or image from its URL. A link to a file of the project is added to
 * `context.links`, and gets its destination later.
 */
function withDestination(
  node: Link | Image,
  url: string,
  line: WovenLine,
  context: ExportContext,
  shownLine?: number,
): Inline {
  if (isScriptUrl(url)) {
    context.report.add(placeOfLink({ line, written: url }), {
      code: 'unsafe-content',
      message: 'a link that would run a script becomes plain text',
    });
  } else if (/^(?:[a-z][\w+.-]*:|\/\/)/i.test(url)) {
    node.destination = { kind: 'url', url };
  } else {
    const inOwnFile = { kind: 'file', path: line.file, suffix: url } as const;
    const pointer = resolveRelativeUrl(url, line.file, context.files) ?? inOwnFile;
    if (pointer.kind !== 'file') return { ...node, destination: pointer };
    const isOptional = shownLine !== undefined;
    context.links.push({
      node,
      pointer: { ...pointer, shownLine },
      written: url,
      line,
      wantsLabel: false,
      isOptional,
    });
  }
  return node;
}

function lineOfNode({ position }: Md.Nodes, first: SourceLine, { files }: ExportContext): SourceLine {
  const number = position?.start.line ?? first.number;
  return { file: first.file, number, text: files.alreadyRead(first.file)?.lines[number - 1] ?? first.text };
}

/**
 * Convert HTML that is embedded in Markdown. Unlike an Org `#+html:` line, its text appears in every output
 * format. Register its `id` and `name` attributes, so that links can point to them.
 */
function convertHtml(node: Md.Html, line: SourceLine, context: ExportContext): Raw[] {
  const raws = convertRawText('html', node.value, line, context).map((raw) => ({ ...raw, isContent: true }));
  context.trace?.markdown.set(node, raws);
  for (const tag of raws[0]?.value.match(new RegExp(htmlTagPattern, 'g')) ?? []) {
    const attributes = /\s(?:id|name)\s*=/i.test(tag) ? htmlAttributesOf(tag) : undefined;
    const id = attributes?.get('id') ?? attributes?.get('name');
    if (id) context.anchors.register(targetKeyBuilders.customId(id), line.file, { anchor: { id } });
  }
  return raws;
}

/**
 * Convert inline Markdown nodes. Weaving has already resolved reference links, so every link has its own URL,
 * which is either absolute or relative to the link's file.
 */
export function convertMarkdownInlines(
  nodes: readonly Md.PhrasingContent[],
  first: WovenLine,
  context: ExportContext,
  depth = 0,
): Inline[] {
  const convert = (node: Md.PhrasingContent): Inline[] => {
    const line = lineOfNode(node, first, context);
    enforceNestingLimit(depth, 'marks', line);
    const children = 'children' in node ? convertMarkdownInlines(node.children, first, context, depth + 1) : [];
    switch (node.type) {
      case 'text':
        return [createTextNode(node.value)];
      case 'inlineCode': {
        const value = node.value.replaceAll('\n', ' ');
        // Record the code span, so that `check` can warn if it names something that no longer exists. Skip
        // spans that orgweave generated, such as an option's default value. Those have no position.
        if (node.position) context.inlineCode.push({ value, line });
        return [{ type: 'code', value }];
      }
      case 'break':
        return [{ type: 'break' }];
      case 'strong':
      case 'emphasis':
      case 'delete':
        return [{ type: 'styled', style: styles[node.type], children }];
      case 'html':
        return convertHtml(node, line, context);
      case 'formula':
        return [{ type: 'math', value: node.value.replaceAll('\n', ' '), display: node.isDisplayed }];
      case 'link':
        return [
          withDestination(
            { type: 'link', children, title: node.title ?? undefined },
            node.url,
            line,
            context,
            node.data?.shownLine,
          ),
        ];
      case 'image':
        return [
          withDestination(
            { type: 'image', alt: node.alt ?? '', title: node.title ?? undefined },
            node.url,
            line,
            context,
          ),
        ];
      case 'footnoteReference': {
        const note = context.footnotes.numberFor(line, node.identifier, undefined);
        return note === undefined ? [] : [{ type: 'footnote', number: note }];
      }
      default:
        return children;
    }
  };
  const inlines = nodes.flatMap((node) => {
    const converted = convert(node);
    context.trace?.markdown.set(node, converted);
    return converted;
  });
  return mergeAdjacentText(inlines);
}

function convertCodeBlock(node: Md.Code, { file, number }: SourceLine, context: ExportContext): Block {
  if (node.lang === 'math') return { type: 'math', value: node.value };
  const height = node.value.split('\n').length;
  const first = number + (lastLineOfNode(node) - firstLineOfNode(node) >= height ? 1 : 0);
  const region = regionOf(context.files.read(file), first, first + height - 1);
  context.code.shown.push({ region, anchor: context.heading?.anchor });
  const origin = { path: file, name: displayPathOf(context.document, file), first, last: region.last };
  const info = [node.lang, node.meta].filter(Boolean).join(' ');
  return { type: 'code', text: node.value, language: languageOfFence(node), info, origin };
}

function convertList(node: Md.List, convert: (nodes: Md.RootContent[]) => Block[]): Block {
  const items = node.children.map(
    ({ checked, children }, index): ListItem => ({
      number: node.ordered ? (node.start ?? 1) + index : undefined,
      checkbox: typeof checked === 'boolean' ? (checked ? 'on' : 'off') : undefined,
      children: convert(children),
    }),
  );
  return { type: 'list', kind: node.ordered ? 'ordered' : 'unordered', items, isLoose: isLooseList(node) };
}

/** Convert one Markdown block. `depth` is the number of list items and quotes that enclose it. */
export function convertMarkdownBlock(
  node: Md.RootContent,
  first: WovenLine,
  context: ExportContext,
  depth = 0,
): Block[] {
  const line = lineOfNode(node, first, context);
  enforceNestingLimit(depth, 'lists and quotes', line);
  const inlines = (nodes: Md.PhrasingContent[] = []): Inline[] =>
    trimInlines(convertMarkdownInlines(nodes, line, context));
  const inner = (nodes: Md.RootContent[]): Block[] =>
    nodes.flatMap((each) => convertMarkdownBlock(each, line, context, depth + 1));
  switch (node.type) {
    case 'paragraph': {
      const [only, more] = node.children;
      const isFormula = only?.type === 'formula' && only.isDisplayed && !more;
      return isFormula ? [{ type: 'math', value: only.value }] : paragraphOf(inlines(node.children));
    }
    // Only headings inside a list item or a quote get here. They are not part of the outline, so show them in
    // bold.
    case 'heading':
      return paragraphOf(inlines([{ type: 'strong', children: node.children }]));
    case 'thematicBreak':
      return [{ type: 'rule' }];
    case 'code':
      return [convertCodeBlock(node, line, context)];
    case 'html':
      return convertHtml(node, line, context);
    case 'list':
      return node.children.length > 0 ? [convertList(node, inner)] : [];
    case 'blockquote': {
      const alert = depth === 0 ? parseGitHubAlert(node) : undefined;
      return [
        { type: 'container', name: alert?.name ?? 'quote', children: inner(alert?.blocks ?? node.children) },
      ];
    }
    case 'table': {
      const alignments = (node.align ?? node.children[0]?.children.map(() => null) ?? []).map(
        (each) => each ?? undefined,
      );
      if (alignments.length * node.children.length > limits.tableCells) {
        throw limitExceededFailure(`this table has more than ${limits.tableCells} cells`, line);
      }
      const rows = node.children.map((row) =>
        alignments.map((_, column) => inlines(row.children[column]?.children)),
      );
      return [
        { type: 'table', alignments, head: rows.slice(0, 1), body: rows.slice(1), isIndex: node.data?.isIndex },
      ];
    }
    default:
      return [];
  }
}
