// This module converts the export tree's inline content to mdast, in a form that GitHub parses with the same
// meaning.
import type { PhrasingContent, Text } from 'mdast';
import type { Inline } from '../../export/tree.js';
import { formatHtmlImageTag, sanitiseHtmlAndRewriteUrls } from '../raw-html.js';
import { callNodeHandler, escapeHtml, type NodeHandlers, type RenderJob } from '../renderer.js';
import { createInlineHtmlTagNode, createMdastHtmlNode, htmlToInlineNodes, needsHtmlLineBreak } from './html.js';

export const htmlAnchorTag = (id: string): string => `<a id="${escapeHtml(id)}"></a>`;

const mdastTypesByStyle = { bold: 'strong', italic: 'emphasis', 'strike-through': 'delete' } as const;
const tagsByStyle = { underline: 'ins', subscript: 'sub', superscript: 'sup' } as const;

/**
 * Write a formula in GitHub's alternative notation, with backticks inside the dollar signs. That notation
 * protects the formula from Markdown parsing, and works directly next to a word.
 */
const backtickMath = (value: string): PhrasingContent[] => [
  createMdastHtmlNode('$'),
  { type: 'inlineCode', value },
  createMdastHtmlNode('$'),
];

function allowsPlainMath(before: Inline | undefined, after: Inline | undefined): boolean {
  const isClearBefore = before?.type === 'text' ? /[\s(]$/.test(before.value) : before?.type !== 'math';
  return isClearBefore && !(after?.type === 'text' && /^\w/.test(after.value));
}

const containsStrikeThrough = (nodes: PhrasingContent[]): boolean =>
  nodes.some((node) => node.type === 'delete' || ('children' in node && containsStrikeThrough(node.children)));

const handlers: NodeHandlers<Inline, PhrasingContent[]> = {
  text: ({ value }) => [{ type: 'text', value }],
  code({ value, isKey }) {
    if (!value) return [];
    return isKey
      ? [createMdastHtmlNode('<kbd>'), { type: 'text', value }, createMdastHtmlNode('</kbd>')]
      : [{ type: 'inlineCode', value }];
  },
  break: () => [{ type: 'break' }],
  anchor: ({ anchor }) => [createMdastHtmlNode(htmlAnchorTag(anchor.id))],
  footnote: ({ number }) => [{ type: 'footnoteReference', identifier: String(number) }],
  raw(node, job) {
    if (node.format === 'html') return htmlToInlineNodes(sanitiseHtmlAndRewriteUrls(node, job, 'any images'));
    return node.format === 'md' ? [createMdastHtmlNode(node.value)] : [];
  },
  math: ({ value }) =>
    /[\\*_<[`|&~$]/.test(value) ? backtickMath(value) : [createMdastHtmlNode(`$${value}$`)],
  styled({ style, children }, job) {
    const inner = convertInlines(children, job);
    if (style === 'todo' || style === 'done') return inner;
    // Markdown's `~~` cannot nest, so use `<del>` for the outer strike-through.
    if (style === 'strike-through' && containsStrikeThrough(inner))
      return [createMdastHtmlNode('<del>'), ...inner, createMdastHtmlNode('</del>')];
    if (style in mdastTypesByStyle)
      return [{ type: mdastTypesByStyle[style as keyof typeof mdastTypesByStyle], children: inner }];
    const tag = tagsByStyle[style as keyof typeof tagsByStyle];
    return [createMdastHtmlNode(`<${tag}>`), ...inner, createMdastHtmlNode(`</${tag}>`)];
  },
  link({ destination, children, title }, job) {
    const url = destination && job.addresses.link(destination);
    const inner = convertInlines(children, job);
    return url === undefined ? inner : [{ type: 'link', url, title, children: inner }];
  },
  image(image, job) {
    const { destination, alt, title, width, height, align } = image;
    const url = destination && job.addresses.image(destination);
    if (url === undefined) return [{ type: 'text', value: alt }];
    return [
      width || height || align
        ? createInlineHtmlTagNode(formatHtmlImageTag(url, image))
        : { type: 'image', url, alt, title },
    ];
  },
};

const endsLine = (node: PhrasingContent | undefined): boolean =>
  !node || node.type === 'break' || (node.type === 'text' && node.value.endsWith('\n'));

/**
 * Write a non-ASCII symbol as a character reference (`→` as `&#8594;`) if it is next to an emphasis mark such
 * as `*`. Otherwise the emphasis could break, because the serialiser treats the symbol as punctuation while
 * GitHub treats it as a letter.
 */
function encodeSymbolsNearEmphasis(
  node: Text,
  before?: PhrasingContent,
  after?: PhrasingContent,
): PhrasingContent | PhrasingContent[] {
  const { value } = node;
  const touches = (character: string, neighbour: PhrasingContent | undefined): boolean =>
    character > '\x7f' &&
    /^(?:strong|emphasis|delete)$/.test(neighbour?.type ?? '') &&
    /\p{S}/u.test(character);
  const start = touches(value.charAt(0), before) ? 1 : 0;
  const end = value.length > start && touches(value.slice(-1), after) ? value.length - 1 : value.length;
  if (start === 0 && end === value.length) return node;
  const toReference = (symbol: string): PhrasingContent[] =>
    symbol ? [createMdastHtmlNode(`&#${symbol.charCodeAt(0)};`)] : [];
  return [
    ...toReference(value.slice(0, start)),
    { type: 'text', value: value.slice(start, end) },
    ...toReference(value.slice(end)),
  ];
}

/**
 * Rewrite an inline node if its neighbours would change how it is parsed, and otherwise return it unchanged.
 */
function adaptToNeighbours(
  node: PhrasingContent,
  index: number,
  nodes: PhrasingContent[],
): PhrasingContent | PhrasingContent[] {
  if (node.type === 'break' && needsHtmlLineBreak(nodes[index + 1])) return createMdastHtmlNode('<br>');
  const followsNote = nodes[index - 1]?.type === 'footnoteReference' && endsLine(nodes[index - 2]);
  // Escape the colon, because `[^1]:` at the start of a line would be parsed as a footnote definition.
  if (followsNote && node.type === 'text' && node.value.startsWith(':')) {
    return [createMdastHtmlNode('\\:'), { type: 'text', value: node.value.slice(1) }];
  }
  return node.type === 'text' ? encodeSymbolsNearEmphasis(node, nodes[index - 1], nodes[index + 1]) : node;
}

function convertInlines(inlines: readonly Inline[], job: RenderJob): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  for (const [index, inline] of inlines.entries()) {
    const needsBackticks = inline.type === 'math' && !allowsPlainMath(inlines[index - 1], inlines[index + 1]);
    for (const node of needsBackticks ? backtickMath(inline.value) : callNodeHandler(handlers, inline, job)) {
      const last = nodes.at(-1);
      // Merge adjacent text nodes, because escaping each one separately would miss markup that spans both.
      // Merge adjacent code spans too, because their backticks would run together.
      if ((node.type === 'text' || node.type === 'inlineCode') && last?.type === node.type) {
        last.value += node.value;
      } else nodes.push(node);
    }
  }
  return nodes.length > 1 || nodes[0]?.type === 'break' ? nodes.flatMap(adaptToNeighbours) : nodes;
}

/**
 * Flatten inline content to a string, in order to predict where GitHub will see `$…$` formulas. Each intended
 * formula becomes a NUL character, because its dollar signs could pair with a literal `$` before it.
 */
function textScannedForMath(inlines: readonly Inline[]): string {
  const textOf = (inline: Inline): string => {
    if ('children' in inline) return textScannedForMath(inline.children);
    if (inline.type === 'text' || inline.type === 'raw') return inline.value;
    return inline.type === 'math' ? '\0' : '?';
  };
  return inlines.map(textOf).join('');
}

function mayBecomeMath(inlines: readonly Inline[]): boolean {
  const text = textScannedForMath(inlines);
  const first = text.indexOf('$');
  return first >= 0 && /\0|\S\$(?![a-zA-Z\d])/.test(text.slice(first + 1));
}

/**
 * Wrap each literal dollar sign in a `<span>`, as GitHub's documentation advises. A backslash alone is not
 * enough, because GitHub looks for formulas after it has processed escapes.
 */
function escapeDollars(node: PhrasingContent): PhrasingContent | PhrasingContent[] {
  if ('children' in node) return { ...node, children: node.children.flatMap(escapeDollars) };
  if (node.type !== 'text') return node;
  return node.value
    .split(/(\$)/)
    .map((value, index) => (index % 2 ? createMdastHtmlNode('<span>\\$</span>') : { type: 'text', value }));
}

/**
 * Convert inline content to mdast. Pass the whole content of a paragraph, heading or table cell at once,
 * because the escaping of dollar signs depends on all of it.
 */
export function inlinesToMdast(inlines: readonly Inline[], job: RenderJob): PhrasingContent[] {
  const nodes = convertInlines(inlines, job);
  return mayBecomeMath(inlines) ? nodes.flatMap(escapeDollars) : nodes;
}
