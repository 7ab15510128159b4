// This module embeds HTML in Markdown. GitHub parses Markdown between inline tags but not inside an HTML block,
// so these helpers make sure that inline HTML stays inline and that a block stays a block.
import type { Html, PhrasingContent } from 'mdast';
import { htmlTagPattern } from '../../export/safe-html.js';

export const createMdastHtmlNode = (value: string): Html => ({ type: 'html', value });

/**
 * In CommonMark, these tags start an HTML block whenever they begin a line. The pattern lists only the tags
 * that survive our sanitising.
 */
const blockTag =
  /^<\/?(?:address|article|aside|blockquote|caption|center|col|colgroup|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]|tbody|tfoot|thead)(?![^\s/>])/i;
/**
 * A tag that is not block-level starts an HTML block only if it is alone on its line and not inside a
 * paragraph.
 */
const loneTag = new RegExp(String.raw`^${htmlTagPattern}[ \t]*$`);
const tagOrReference = new RegExp(String.raw`(${htmlTagPattern}|&#?\w+;)`);

const startsHtmlBlock = (value: string): boolean =>
  blockTag.test(value) || loneTag.test(value.split('\n', 1)[0] ?? '');

/**
 * Return a node for an inline HTML tag. Newlines and `|` are replaced, so that the tag cannot be split by the
 * start of a line or by the edge of a table cell.
 */
export const createInlineHtmlTagNode = (value: string): Html =>
  createMdastHtmlNode(value.replace(/\n\s*/g, ' ').replaceAll('|', '&#124;'));

/**
 * Split HTML into mdast nodes. Tags are kept as HTML, and the text between them becomes text nodes, which the
 * serialiser escapes as usual.
 */
export function htmlToInlineNodes(value: string): PhrasingContent[] {
  return value.split(tagOrReference).flatMap((part, index): PhrasingContent | [] => {
    if (index % 2) return createInlineHtmlTagNode(part);
    return part ? { type: 'text', value: part.replace(/(?<!\s)\s*\n\s*/g, '\n') } : [];
  });
}

/**
 * Return the HTML as a node that GitHub parses as a single HTML block. Return undefined if GitHub would parse
 * the HTML as a paragraph.
 */
export function htmlToBlockNode(written: string): Html | undefined {
  const value = written.trim();
  const parts = value.split(/(<pre\b.*?<\/pre>)/is);
  if (!startsHtmlBlock(value) && parts.length === 1) return undefined;
  // An HTML block that starts with `<pre>` ends at `</pre>`. Any other HTML block ends at a blank line, so its
  // blank lines must be removed or encoded.
  if (parts.length === 3 && !parts[0] && !parts[2]) return createMdastHtmlNode(value);
  const whole = parts.map((part, index) => part.replace(/\n(?=[ \t]*\n)/g, index % 2 ? '&#10;' : '')).join('');
  return createMdastHtmlNode(startsHtmlBlock(whole) && parts[0] ? whole : `<wbr>\n${whole}`);
}

const isTag = (node: PhrasingContent | undefined): node is Html =>
  node?.type === 'html' && node.value[0] === '<';

/** Check whether a paragraph consists only of tags that GitHub would parse as an HTML block. */
export function isHtmlBlock(nodes: readonly PhrasingContent[]): boolean {
  const isBlank = (node: PhrasingContent): boolean => node.type === 'text' && !node.value.trim();
  return (
    nodes.every((node) => isTag(node) || isBlank(node)) &&
    startsHtmlBlock(nodes.map((node) => ('value' in node ? node.value : '')).join(''))
  );
}

/** Adjust the content of a paragraph so that a tag at its start does not begin an HTML block. */
export function preventAccidentalHtmlBlock(nodes: PhrasingContent[]): PhrasingContent[] {
  const [first, second] = nodes;
  if (!isTag(first) || isHtmlBlock(nodes)) return nodes;
  if (blockTag.test(first.value)) return [createMdastHtmlNode('<span></span>'), ...nodes];
  if (second?.type !== 'text') return nodes;
  return nodes.with(1, { type: 'text', value: second.value.replace(/^[ \t]*\n/, ' ') });
}

/**
 * Check whether a hard line break must be written as `<br>`. The usual trailing backslash does not work at the
 * end of a paragraph, or before some raw HTML.
 */
export const needsHtmlLineBreak = (next: PhrasingContent | undefined): boolean =>
  next === undefined || (next.type === 'html' && (!isTag(next) || blockTag.test(next.value)));

/**
 * Return the change in nesting depth that a piece of HTML causes. Each opening tag of a container, such as
 * `<details>` or `<div>`, adds one. Each closing tag subtracts one.
 */
export function htmlNestingDepthChange(value: string): number {
  const tags = value.match(/<\/?(?:details|div|center|table|blockquote|section|[ou]l)(?![^\s>])/gi) ?? [];
  return tags.reduce((sum, tag) => sum + (tag[1] === '/' ? -1 : 1), 0);
}
