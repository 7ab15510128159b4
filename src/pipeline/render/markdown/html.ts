// HTML inside Markdown. GitHub reads Markdown between inline tags and none in a block, and these keep each as meant.
import type { Html, PhrasingContent } from 'mdast';
import { tagPattern } from '../../export/safe-html.js';

export const html = (value: string): Html => ({ type: 'html', value });

/** CommonMark's tags that start a block wherever they start a line, as far as we let them through. */
const blockTag =
  /^<\/?(?:address|article|aside|blockquote|caption|center|col|colgroup|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]|tbody|tfoot|thead)(?![^\s/>])/i;
/** Any other tag does so only with a line to itself, and not within a paragraph. */
const loneTag = new RegExp(String.raw`^${tagPattern}[ \t]*$`);
const tagOrReference = new RegExp(String.raw`(${tagPattern}|&#?\w+;)`);

const opensBlock = (value: string): boolean =>
  blockTag.test(value) || loneTag.test(value.split('\n', 1)[0] ?? '');

/** A tag that a table's bars and a paragraph's line starts cannot cut. */
export const inlineTag = (value: string): Html => html(value.replace(/\n\s*/g, ' ').replaceAll('|', '&#124;'));

/** The tags as they are, and the text between them as text, to be escaped like any other. */
export function htmlAsPhrasing(value: string): PhrasingContent[] {
  return value.split(tagOrReference).flatMap((part, index): PhrasingContent | [] => {
    if (index % 2) return inlineTag(part);
    return part ? { type: 'text', value: part.replace(/(?<!\s)\s*\n\s*/g, '\n') } : [];
  });
}

/** One block to GitHub's parser, or nothing if this HTML would be a paragraph. */
export function htmlAsBlock(written: string): Html | undefined {
  const value = written.trim();
  const parts = value.split(/(<pre\b.*?<\/pre>)/is);
  if (!opensBlock(value) && parts.length === 1) return undefined;
  // One that starts with `<pre>` ends with `</pre>`, and all others at a blank line.
  if (parts.length === 3 && !parts[0] && !parts[2]) return html(value);
  const whole = parts.map((part, index) => part.replace(/\n(?=[ \t]*\n)/g, index % 2 ? '&#10;' : '')).join('');
  return html(opensBlock(whole) && parts[0] ? whole : `<wbr>\n${whole}`);
}

const isTag = (node: PhrasingContent | undefined): node is Html =>
  node?.type === 'html' && node.value[0] === '<';

/** Whether a paragraph is nothing but tags, which GitHub then takes for a block of HTML. */
export function isHtmlBlock(nodes: readonly PhrasingContent[]): boolean {
  const isBlank = (node: PhrasingContent): boolean => node.type === 'text' && !node.value.trim();
  return (
    nodes.every((node) => isTag(node) || isBlank(node)) &&
    opensBlock(nodes.map((node) => ('value' in node ? node.value : '')).join(''))
  );
}

/** A paragraph's content, such that its first line starts no block of HTML. */
export function keptInline(nodes: PhrasingContent[]): PhrasingContent[] {
  const [first, second] = nodes;
  if (!isTag(first) || isHtmlBlock(nodes)) return nodes;
  if (blockTag.test(first.value)) return [html('<span></span>'), ...nodes];
  if (second?.type !== 'text') return nodes;
  return nodes.with(1, { type: 'text', value: second.value.replace(/^[ \t]*\n/, ' ') });
}

/** Whether a backslash before the line end would not do as a break before this node, or before the end. */
export const needsBreakTag = (next: PhrasingContent | undefined): boolean =>
  next === undefined || (next.type === 'html' && (!isTag(next) || blockTag.test(next.value)));

/** How many more of the elements that hold blocks this HTML opens than it closes. */
export function nestingAdded(value: string): number {
  const tags = value.match(/<\/?(?:details|div|center|table|blockquote|section|[ou]l)(?![^\s>])/gi) ?? [];
  return tags.reduce((sum, tag) => sum + (tag[1] === '/' ? -1 : 1), 0);
}
