// This module converts Org's elements to the blocks of the export tree, with one handler for each element type.

import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { dedentBlock } from '../../syntax/code/indentation.js';
import { malformedDirectiveProblem } from '../../syntax/directive/parse.js';
import { markdownSectionsOf } from '../../syntax/markdown/headings.js';
import type { OrgElement, OrgElementType } from '../../syntax/org/elements.js';
import { indentationOf, indentationWidth } from '../../syntax/org/syntax.js';
import { linkTargetKeyFormatters } from '../../syntax/org/targets.js';
import type { WovenLine } from '../weave/woven.js';
import { applyAffiliatedKeywords } from './affiliated.js';
import { orgBlockTextOf } from './code.js';
import type { ExportContext } from './context.js';
import { convertInlines, convertInlinesInSubstring } from './inline.js';
import { convertKeyword } from './keywords.js';
import { parseTermAsTexinfoDefinition } from './manual-terms.js';
import { convertMarkdownBlock } from './markdown.js';
import { convertRawMarkup } from './raw.js';
import { endsInsideTag } from './safe-html.js';
import { convertTable } from './table.js';
import type { Anchor } from './tree.js';
import { type Block, createTextNode, isTexinfoOnly, type ListItem, wrapInParagraph } from './tree.js';

type Handler = (element: OrgElement, context: ExportContext) => Block[];

const checkboxes = { ' ': 'off', X: 'on', '-': 'partly' } as const;

const omit: Handler = () => [];
const convertChildren: Handler = ({ children }, context) => convertElements(children, context);
const writtenText = ({ body }: OrgElement): string => body.map((line) => line.text).join('\n');

function convertParagraph(element: OrgElement, context: ExportContext): Block[] {
  for (const line of element.body) {
    if (/^\s*#\+(?:transclude|include)\b/i.test(line.text))
      context.report.add(diagnosticPlaceInLine(line), malformedDirectiveProblem);
  }
  const children = convertInlines(element.body, context);
  const [only, more] = children;
  return only?.type === 'math' && only.display && !more
    ? [{ type: 'math', value: only.value }]
    : wrapInParagraph(children);
}

function convertList({ children }: OrgElement, context: ExportContext): Block[] {
  const first = children[0]?.item;
  const kind = /\d/.test(first?.bullet ?? '')
    ? 'ordered'
    : first?.term === undefined
      ? 'unordered'
      : 'description';
  let number = 0;
  const items = children.flatMap(({ item, line, children: content }): ListItem | [] => {
    const startsHidden = context.hiding.isActive;
    number = item?.counter ?? number + 1;
    const term = item?.term === undefined ? undefined : convertInlinesInSubstring(line, item.term, context);
    const converted = {
      number: kind === 'ordered' ? number : undefined,
      checkbox: item?.checkbox && checkboxes[item.checkbox],
      term,
      definition: term && parseTermAsTexinfoDefinition(item?.term ?? '', term),
      children: convertElements(content, context),
    };
    return startsHidden && converted.children.length === 0 ? [] : converted;
  });
  const opening: WovenLine | undefined = children[0]?.line;
  return [{ type: 'list', kind, items, isLoose: opening?.isLoose }];
}

/**
 * Convert a verse block, in which line breaks and indentation matter. The indentation becomes no-break spaces,
 * which survive every renderer.
 */
function convertVerse(element: OrgElement, context: ExportContext): Block[] {
  const lines = dedentBlock(writtenText(element)).split('\n');
  const indented = element.body.map((line, index) => {
    const indentation = '\u00a0'.repeat(indentationWidth(indentationOf(lines[index] ?? '')));
    return { ...line, text: line.text.trim() && indentation + line.text.trimStart() };
  });
  return [{ type: 'verse', children: convertInlines(indented, context, { keepsLines: true }) }];
}

function convertContainer(element: OrgElement, context: ExportContext): Block[] {
  const { value, line } = element;
  // Org cannot nest one `quote` block in another. So when Markdown quotes are nested, weaving gives them names
  // such as `quote-2`. Change those names back to `quote`.
  const name = (line as WovenLine).generated ? element.name.replace(/^quote-\d+$/, 'quote') : element.name;
  const children = convertElements(element.children, context);
  if (name !== 'details') return [{ type: 'container', name, children }];
  const inner = children.find((child) => child.type === 'container' && child.name === 'summary');
  const [first] = inner?.type === 'container' ? inner.children : [];
  const title = value.replace(/^:(?:summary|title)\s+/, '').replace(/^"(.*)"$/, '$1') || 'Details';
  const summary =
    first?.type === 'paragraph' ? first.children : convertInlinesInSubstring(line, title, context);
  const rest = children.flatMap((child) =>
    child === inner && child.type === 'container'
      ? child.children.filter((it) => it !== first || it.type !== 'paragraph')
      : child,
  );
  return [{ type: 'container', name, summary, children: rest }];
}

function convertExportBlock(element: OrgElement, context: ExportContext): Block[] {
  const line: WovenLine = element.line;
  if (line.markdown)
    return context.hiding.isActive && line.markdown.type !== 'html'
      ? []
      : convertMarkdownBlock(line.markdown, line, context);
  const raws = convertRawMarkup(element.value, orgBlockTextOf(element), line, context);
  return line.slot ? raws.map((raw) => ({ ...raw, headings: anchorOwnHeadings(line, context) })) : raws;
}

/**
 * Create anchors for the headings in a stretch of Markdown text between two directives. Return the anchors
 * keyed by slug. Their ids are assigned later, when all the page's headings are known.
 */
function anchorOwnHeadings({ file, number, slot }: WovenLine, context: ExportContext): Map<string, Anchor> {
  const { files, anchors } = context;
  const sections = markdownSectionsOf(files.read(file)).filter(
    ({ first }) => number <= first && first < (slot?.line ?? 0),
  );
  return new Map(
    sections.map(({ title, slug }) => {
      const anchor = anchors.forHeading(title);
      context.headingAnchor = anchor;
      anchors.register(linkTargetKeyFormatters.customId(slug), file, { anchor });
      return [slug, anchor];
    }),
  );
}

const handlers: Record<OrgElementType, Handler> = {
  paragraph: convertParagraph,
  keyword: convertKeyword,
  'plain-list': convertList,
  item: convertChildren,
  table: (element, context) => (context.options.has('|') ? convertTable(element, context) : []),
  'src-block': (element, context) => context.code.convertExecutable(element, context),
  'babel-call': (element, context) => context.code.convertExecutable(element, context),
  'example-block': (element, context) =>
    context.code.convertListing(element, orgBlockTextOf(element), undefined, element.value, context),
  'fixed-width': (element, { options }) =>
    options.has(':')
      ? [{ type: 'code', text: dedentBlock(writtenText(element).replace(/^[ \t]*: ?/gm, '')) }]
      : [],
  'export-block': convertExportBlock,
  'verse-block': convertVerse,
  'quote-block': convertContainer,
  'center-block': convertContainer,
  'special-block': convertContainer,
  'dynamic-block': convertChildren,
  drawer: (element, context) =>
    context.options.allows('d', element.name) ? convertChildren(element, context) : [],
  'property-drawer': ({ body }, { options }) => {
    const shown = body
      .map((line) => line.text.trim().slice(1))
      .filter((line) => options.allows('prop', line.split(':', 1)[0] ?? ''));
    return shown.length > 0 ? [{ type: 'code', text: shown.join('\n') }] : [];
  },
  planning: ({ line }, { options }) =>
    wrapInParagraph(options.has('p') ? [createTextNode(line.text.trim())] : []),
  clock: ({ line }, { options }) => wrapInParagraph(options.has('c') ? [createTextNode(line.text.trim())] : []),
  'latex-environment': (element, { options }) =>
    options.has('tex') ? [{ type: 'math', value: dedentBlock(writtenText(element)) }] : [],
  'horizontal-rule': () => [{ type: 'rule' }],
  'diary-sexp': ({ line }, { report }) => {
    report.add(diagnosticPlaceInLine(line), {
      code: 'not-evaluated',
      message: 'a diary expression needs Lisp to be evaluated, so it is left out',
    });
    return [];
  },
  'footnote-definition': omit,
  'comment-block': omit,
  comment: omit,
};

const isHtmlLine = (element: OrgElement | undefined): boolean =>
  element?.type === 'keyword' && element.name === 'html';

const isMarkdownLine = (element: OrgElement | undefined): boolean =>
  element?.type === 'keyword' && (element.name === 'md' || element.name === 'markdown');

/**
 * Merge consecutive keyword lines that have to be sanitised as one text. These are `#+html:` lines with a tag
 * that continues from one line to the next, and any run of `#+md:` or `#+markdown:` lines.
 */
function withRawLinesJoined(elements: readonly OrgElement[]): OrgElement[] {
  const joined: OrgElement[] = [];
  let isInTag = false;
  for (const element of elements) {
    const continuesPrevious: boolean = isInTag
      ? isHtmlLine(element)
      : isMarkdownLine(element) && isMarkdownLine(joined.at(-1));
    const last = continuesPrevious ? joined.pop() : undefined;
    joined.push(last ? { ...last, value: `${last.value}\n${element.value}` } : element);
    isInTag =
      isHtmlLine(element) &&
      (endsInsideTag(element.value) || (continuesPrevious && !element.value.includes('>')));
  }
  return joined;
}

function convertElement(element: OrgElement, context: ExportContext): Block[] {
  const mayHoldHtml = element.type === 'paragraph' || element.type === 'export-block' || isHtmlLine(element);
  if (context.hiding.isActive && !mayHoldHtml) return convertChildren(element, context);
  if (context.code.results.hides(element)) return [];
  const own = handlers[element.type](element, context);
  const affiliated = context.code.results.affiliatedOf(element);
  return affiliated.length === 0 || own.every(isTexinfoOnly)
    ? own
    : applyAffiliatedKeywords({ ...element, affiliated }, own, context);
}

export function convertElements(elements: readonly OrgElement[], context: ExportContext): Block[] {
  const converted: Block[] = [];
  for (const element of withRawLinesJoined(elements)) {
    const own = convertElement(element, context);
    context.trace?.noteBlocks(
      element,
      own.map((block) => ({ ...block })),
    );
    for (const block of own) {
      // One piece of HTML is often written as several `#+html:` lines, so merge consecutive lines into one
      // block.
      const isLine =
        element.type === 'keyword' &&
        block.type === 'raw' &&
        (block.format === 'html' || block.format === 'txt');
      const last = isLine ? converted.findLast((each) => !isTexinfoOnly(each)) : undefined;
      if (isLine && last?.type === 'raw' && last.format === block.format) {
        last.value += `\n${block.value}`;
      } else converted.push(block);
    }
  }
  return converted;
}
