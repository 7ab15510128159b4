// The export tree's inline content as mdast, spelled so that GitHub reads it back the same.
import type { PhrasingContent, Text } from 'mdast';
import type { Inline } from '../../export/tree.js';
import { imageTag, relocatedHtml } from '../raw-html.js';
import { escapeHtml, type Handlers, handle, type Job } from '../renderer.js';
import { html, htmlAsPhrasing, inlineTag, needsBreakTag } from './html.js';

export const anchorTag = (id: string): string => `<a id="${escapeHtml(id)}"></a>`;

const marks = { bold: 'strong', italic: 'emphasis', 'strike-through': 'delete' } as const;
const tags = { underline: 'ins', subscript: 'sub', superscript: 'sup' } as const;

/** GitHub's second notation, which keeps Markdown out of a formula and may touch a word. */
const codedMath = (value: string): PhrasingContent[] => [html('$'), { type: 'inlineCode', value }, html('$')];

function standsFree(before: Inline | undefined, after: Inline | undefined): boolean {
  const isClearBefore = before?.type === 'text' ? /[\s(]$/.test(before.value) : before?.type !== 'math';
  return isClearBefore && !(after?.type === 'text' && /^\w/.test(after.value));
}

const holdsDelete = (nodes: PhrasingContent[]): boolean =>
  nodes.some((node) => node.type === 'delete' || ('children' in node && holdsDelete(node.children)));

const handlers: Handlers<Inline, PhrasingContent[]> = {
  text: ({ value }) => [{ type: 'text', value }],
  code({ value, isKey }) {
    if (!value) return [];
    return isKey ? [html('<kbd>'), { type: 'text', value }, html('</kbd>')] : [{ type: 'inlineCode', value }];
  },
  break: () => [{ type: 'break' }],
  anchor: ({ anchor }) => [html(anchorTag(anchor.id))],
  footnote: ({ number }) => [{ type: 'footnoteReference', identifier: String(number) }],
  raw(node, job) {
    if (node.format === 'html') return htmlAsPhrasing(relocatedHtml(node, job, 'any images'));
    return node.format === 'md' ? [html(node.value)] : [];
  },
  math: ({ value }) => (/[\\*_<[`|&~$]/.test(value) ? codedMath(value) : [html(`$${value}$`)]),
  styled({ style, children }, job) {
    const inner = nodesOf(children, job);
    if (style === 'todo' || style === 'done') return inner;
    // Tildes do not nest.
    if (style === 'strike-through' && holdsDelete(inner)) return [html('<del>'), ...inner, html('</del>')];
    if (style in marks) return [{ type: marks[style as keyof typeof marks], children: inner }];
    const tag = tags[style as keyof typeof tags];
    return [html(`<${tag}>`), ...inner, html(`</${tag}>`)];
  },
  link({ destination, children, title }, job) {
    const url = destination && job.addresses.link(destination);
    const inner = nodesOf(children, job);
    return url === undefined ? inner : [{ type: 'link', url, title, children: inner }];
  },
  image(image, job) {
    const { destination, alt, title, width, height, align } = image;
    const url = destination && job.addresses.image(destination);
    if (url === undefined) return [{ type: 'text', value: alt }];
    return [width || height || align ? inlineTag(imageTag(url, image)) : { type: 'image', url, alt, title }];
  },
};

const endsLine = (node: PhrasingContent | undefined): boolean =>
  !node || node.type === 'break' || (node.type === 'text' && node.value.endsWith('\n'));

/** Beside a mark of emphasis, `→` is punctuation to the serialiser but a letter to GitHub. As `&#8594;` both agree. */
function withSymbolsCoded(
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
  const coded = (symbol: string): PhrasingContent[] => (symbol ? [html(`&#${symbol.charCodeAt(0)};`)] : []);
  return [
    ...coded(value.slice(0, start)),
    { type: 'text', value: value.slice(start, end) },
    ...coded(value.slice(end)),
  ];
}

/** The node, spelled another way where its neighbours would change its meaning. */
function inPlace(
  node: PhrasingContent,
  index: number,
  nodes: PhrasingContent[],
): PhrasingContent | PhrasingContent[] {
  if (node.type === 'break' && needsBreakTag(nodes[index + 1])) return html('<br>');
  const followsNote = nodes[index - 1]?.type === 'footnoteReference' && endsLine(nodes[index - 2]);
  // `[^1]:` at the start of a line would define the note.
  if (followsNote && node.type === 'text' && node.value.startsWith(':')) {
    return [html('\\:'), { type: 'text', value: node.value.slice(1) }];
  }
  return node.type === 'text' ? withSymbolsCoded(node, nodes[index - 1], nodes[index + 1]) : node;
}

function nodesOf(inlines: readonly Inline[], job: Job): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  for (const [index, inline] of inlines.entries()) {
    const isCrowded = inline.type === 'math' && !standsFree(inlines[index - 1], inlines[index + 1]);
    for (const node of isCrowded ? codedMath(inline.value) : handle(handlers, inline, job)) {
      const last = nodes.at(-1);
      // Side by side, two texts would each be escaped without the other in view, and two codes would fuse.
      if ((node.type === 'text' || node.type === 'inlineCode') && last?.type === node.type) {
        last.value += node.value;
      } else nodes.push(node);
    }
  }
  return nodes.length > 1 || nodes[0]?.type === 'break' ? nodes.flatMap(inPlace) : nodes;
}

/** The text as GitHub's search for formulas sees it, in which our own formula is only its closing sign. */
function dollarsIn(inlines: readonly Inline[]): string {
  const textOf = (inline: Inline): string => {
    if ('children' in inline) return dollarsIn(inline.children);
    if (inline.type === 'text' || inline.type === 'raw') return inline.value;
    return inline.type === 'math' ? '\0' : '?';
  };
  return inlines.map(textOf).join('');
}

function mayBecomeMath(inlines: readonly Inline[]): boolean {
  const text = dollarsIn(inlines);
  const first = text.indexOf('$');
  return first >= 0 && /\0|\S\$(?![a-zA-Z\d])/.test(text.slice(first + 1));
}

/** GitHub finds formulas after it has read the escapes, so its manual asks for a span. */
function withPlainDollars(node: PhrasingContent): PhrasingContent | PhrasingContent[] {
  if ('children' in node) return { ...node, children: node.children.flatMap(withPlainDollars) };
  if (node.type !== 'text') return node;
  return node.value
    .split(/(\$)/)
    .map((value, index) => (index % 2 ? html('<span>\\$</span>') : { type: 'text', value }));
}

/** All the content of a paragraph, a heading or a cell. */
export function phrasing(inlines: readonly Inline[], job: Job): PhrasingContent[] {
  const nodes = nodesOf(inlines, job);
  return mayBecomeMath(inlines) ? nodes.flatMap(withPlainDollars) : nodes;
}
