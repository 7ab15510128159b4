// This module renders a document that is itself written in Markdown. The author's text is kept as it is, and
// each directive is replaced by its output.

import type { RootContent } from 'mdast';
import type { Source } from '../../../base/files/source.js';
import {
  type DirectiveBlock as DocumentBlock,
  directiveBlocksIn,
  looksLikeBlockDelimiter,
  sourceWithBlocksBlanked,
} from '../../../syntax/markdown/blocks.js';
import { addQuoteOrListPrefix, prefixForContinuationLines } from '../../../syntax/markdown/containers.js';
import { markdownSectionsOf } from '../../../syntax/markdown/headings.js';
import { flattenMarkdownTree, frontMatterLineCount } from '../../../syntax/markdown/parse.js';
import type { Block, RawMarkup } from '../../export/tree.js';
import { topHeadingLevel } from '../../weave/fragment.js';
import type { MarkdownDirectivePosition } from '../../weave/woven.js';
import type { RenderJob } from '../renderer.js';
import { blocksToMdast, footnotesToMdast } from './flow.js';
import { createUrlRewriterForProse, warnOfLinksToWrongHeading } from './own-text.js';

/** A `PrintMarkdown` function serialises mdast nodes. `fence` is the character to use for code fences. */
type PrintMarkdown = (children: RootContent[], fence?: '`' | '~') => string;

/**
 * A Markdown document alternates between the author's text and directives. A `DocumentPart` holds one passage
 * of that text (`own`) and the output of the directive after it (`shown`).
 */
interface DocumentPart {
  own?: RawMarkup;
  slot: MarkdownDirectivePosition;
  shown: Block[];
}

function splitIntoParts(blocks: readonly Block[]): DocumentPart[] {
  const parts: DocumentPart[] = [{ slot: { marks: '', line: 0, last: 0, textFrom: 0 }, shown: [] }];
  for (const block of blocks) {
    if (block.type === 'raw' && block.slot) parts.push({ own: block, slot: block.slot, shown: [] });
    else parts.at(-1)?.shown.push(block);
  }
  return parts;
}

/**
 * Return a function that converts a directive's output to mdast. The export step cannot see the author's
 * Markdown headings, so it moves transcluded headings up to the top level. The returned function moves them
 * back down, below the author's headings.
 */
function createPartConverter(job: RenderJob, source: Source): (part: DocumentPart) => RootContent[] {
  const highest = job.page.title ? 2 : 1;
  const shift =
    markdownSectionsOf(source).length > 0 ? Math.max(0, (topHeadingLevel(job.org.lines) ?? 1) - highest) : 0;
  const shifted = (block: Block): Block =>
    block.type === 'heading' ? { ...block, depth: block.depth + shift } : block;
  return ({ shown }) => blocksToMdast(shown.map(shifted), job);
}

const isBlank = (line: string): boolean => /^[ \t>]*$/.test(line);
const opensItem = (line: string): boolean => /^[ \t>]*(?:[-+*]|\d+[.)])[ \t]/.test(line);

/**
 * Return the lines that replace a directive, in three groups: any blank line above, the output `text`, and any
 * blank line below. If the directive is in a quote or a list item, the output gets the matching prefix, such as
 * `> `.
 */
function replacementLines(
  { slot: { marks, line, last }, shown }: DocumentPart,
  text: string,
  source: Source,
): string[][] {
  const [above = '', below = ''] = [source.lines[line - 2], source.lines[last]];
  const margin = prefixForContinuationLines(marks);
  const lines = text.replace(/\n$/, '').split('\n');
  // Inside a list item or a quote, omit the blank lines around code, so that a tight list stays tight. Code
  // that follows HTML still needs a blank line above it.
  const needsBlankLine = (edge: Block | undefined): boolean => !marks || edge?.type !== 'code';
  const needsGapAbove = !opensItem(marks) && (needsBlankLine(shown[0]) || /^[ \t>]*</.test(above));
  const needsGapBelow = needsBlankLine(shown.at(-1)) && !(marks && opensItem(below));
  const gap = (neighbour: string, isNeeded: boolean): string[] => {
    if (neighbour === '') return [''];
    return isNeeded && !isBlank(neighbour) ? [margin.trimEnd()] : [];
  };
  return [
    gap(above, needsGapAbove),
    lines.map((each, index) => addQuoteOrListPrefix(index === 0 ? marks : margin, each)),
    gap(below, needsGapBelow),
  ];
}

/**
 * Prefix the labels of generated footnotes with `woven-` if the document has numbered footnotes of its own, so
 * that the labels do not clash.
 */
function avoidFootnoteClashes(nodes: RootContent[], source: Source): RootContent[] {
  if (!/\[\^\d+\]/.test(sourceWithBlocksBlanked(source).text)) return nodes;
  for (const node of nodes.flatMap(flattenMarkdownTree)) {
    if (node.type === 'footnoteReference' || node.type === 'footnoteDefinition') {
      node.identifier = `woven-${node.identifier}`;
    }
  }
  return nodes;
}

/**
 * Render a Markdown document to a separate output file. `opening` holds the title, subtitle and byline that a
 * transcluded Org file may supply.
 */
export function renderMarkdownDocument(
  job: RenderJob,
  stringify: PrintMarkdown,
  opening: RootContent[] = [],
): string {
  const source = job.files.read(job.document);
  const print: PrintMarkdown = (nodes) => stringify(avoidFootnoteClashes(nodes, source));
  const ownText = createUrlRewriterForProse(job, source);
  const nodesOf = createPartConverter(job, source);
  const output = source.lines.slice(0, frontMatterLineCount(source));
  const append = (lines: readonly string[]): void => {
    // If the output already ends with a blank line, skip the blank lines at the start of the new text.
    const start = output.at(-1) === '' ? lines.findIndex(Boolean) : 0;
    if (start >= 0) for (const line of lines.slice(start)) output.push(line);
  };
  append([...(output.length > 0 ? [''] : []), `<!-- ${job.banner} -->`, '']);
  append(print(opening).split('\n'));
  for (const part of splitIntoParts(job.page.blocks)) {
    if (part.own?.value) append(ownText(part.own));
    replacementLines(part, print(nodesOf(part)), source).forEach(append);
  }
  append(['', ...print(footnotesToMdast(job)).split('\n')]);
  return `${output.join('\n').replace(/(?<!\n)\n+$/, '')}\n`;
}

/**
 * A directive's block may lie inside an HTML element, such as `<details>`. The blank lines in the block switch
 * the parser from HTML to Markdown. If the lines after the block would then be misread, return an empty `<div>`
 * to switch the parser back to HTML.
 */
function linesToReopenHtml({ lines }: Source, { end, margin, isInHtml }: DocumentBlock): string[] {
  const followingLines = lines.slice(end - 1, end + 1).map((line) => line.slice(margin.length));
  return isInHtml && followingLines.some((line) => line.trim() && !/^ {0,3}</.test(line))
    ? ['<div></div>']
    : [];
}

/**
 * Give every code fence a language, because an opening fence with a language cannot be mistaken for a closing
 * one.
 */
function ensureFenceLanguages(nodes: RootContent[]): RootContent[] {
  for (const node of nodes.flatMap(flattenMarkdownTree)) if (node.type === 'code') node.lang ||= 'text';
  return nodes;
}

/**
 * Return the new lines for each directive's block, in a document that is its own output. The page's title
 * (`opening`) goes into the first block, and the footnotes go into the last.
 */
export function renderContentsOfDirectiveBlocks(
  job: RenderJob,
  print: PrintMarkdown,
  opening: RootContent[],
): string[][] {
  const source = job.files.read(job.document);
  const nodesOf = createPartConverter(job, source);
  warnOfLinksToWrongHeading(job, source);
  const parts = new Map(splitIntoParts(job.page.blocks).map((part) => [part.slot.line, part]));
  return directiveBlocksIn(source).blocks.map((block, index, all) => {
    const { begin, margin, isInHtml } = block;
    const part = parts.get(begin);
    const nodes = avoidFootnoteClashes(
      [
        ...(index === 0 ? opening : []),
        ...(part ? nodesOf(part) : []),
        ...(index === all.length - 1 ? footnotesToMdast(job) : []),
      ],
      source,
    );
    const withBackticks = print(nodes);
    // Code may contain a line that looks like the start or end comment of a directive's block. Inside a
    // backtick fence, `syntax/markdown/blocks.ts` would take that line as a sign of an unclosed fence. So fence
    // the code with `~~~` instead.
    const text = withBackticks.split('\n').some(looksLikeBlockDelimiter)
      ? print(ensureFenceLanguages(nodes), '~')
      : withBackticks;
    // Inside a list item or a quote, omit the blank lines around code, so that a tight list stays tight.
    const gap = margin && !isInHtml && nodes.every(({ type }) => type === 'code') ? [] : [''];
    const lines = [...gap, ...text.replace(/\n$/, '').split('\n'), ...gap, ...linesToReopenHtml(source, block)];
    return text ? lines.map((line) => addQuoteOrListPrefix(margin, line)) : [];
  });
}
