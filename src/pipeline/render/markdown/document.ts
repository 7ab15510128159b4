// A Markdown document: its own text as it is, and what each directive shows in the place of that directive.

import type { RootContent } from 'mdast';
import type { Source } from '../../../base/files/source.js';
import {
  authored,
  blocksIn,
  type Block as DocumentBlock,
  looksLikeComment,
} from '../../../syntax/markdown/blocks.js';
import { behind, continuing } from '../../../syntax/markdown/containers.js';
import { markdownSections } from '../../../syntax/markdown/headings.js';
import { frontMatterLines, nodesIn } from '../../../syntax/markdown/parse.js';
import type { Block, Raw } from '../../export/tree.js';
import { topLevel } from '../../weave/fragment.js';
import type { Slot } from '../../weave/woven.js';
import type { Job } from '../renderer.js';
import { flow, footnoteDefinitions } from './flow.js';
import { ownTextOf, warnOfMovedAnchors } from './own-text.js';

/** `fence` is the character that code stands between. */
type Print = (children: RootContent[], fence?: '`' | '~') => string;

/** A stretch of the document's own text, and what the directive after it shows. */
interface Part {
  own?: Raw;
  slot: Slot;
  shown: Block[];
}

function partsIn(blocks: readonly Block[]): Part[] {
  const parts: Part[] = [{ slot: { marks: '', line: 0, last: 0, textFrom: 0 }, shown: [] }];
  for (const block of blocks) {
    if (block.type === 'raw' && block.slot) parts.push({ own: block, slot: block.slot, shown: [] });
    else parts.at(-1)?.shown.push(block);
  }
  return parts;
}

/** What each directive shows, as Markdown. The export counts depths from the highest transcluded heading, but the document's own may be higher. */
function nodesShown(job: Job, source: Source): (part: Part) => RootContent[] {
  const highest = job.page.title ? 2 : 1;
  const shift = markdownSections(source).length > 0 ? Math.max(0, (topLevel(job.org.lines) ?? 1) - highest) : 0;
  const shifted = (block: Block): Block =>
    block.type === 'heading' ? { ...block, depth: block.depth + shift } : block;
  return ({ shown }) => flow(shown.map(shifted), job);
}

const isBlank = (line: string): boolean => /^[ \t>]*$/.test(line);
const opensItem = (line: string): boolean => /^[ \t>]*(?:[-+*]|\d+[.)])[ \t]/.test(line);

/** What stands in the place of a directive: a gap, `text` behind the marks of its line, and a gap. */
function filled({ slot: { marks, line, last }, shown }: Part, text: string, source: Source): string[][] {
  const [above = '', below = ''] = [source.lines[line - 2], source.lines[last]];
  const margin = continuing(marks);
  const lines = text.replace(/\n$/, '').split('\n');
  // In an item or a quote, code needs no blank line except under HTML, so that a tight list stays tight.
  const isSetOff = (edge: Block | undefined): boolean => !marks || edge?.type !== 'code';
  const needsGapAbove = !opensItem(marks) && (isSetOff(shown[0]) || /^[ \t>]*</.test(above));
  const needsGapBelow = isSetOff(shown.at(-1)) && !(marks && opensItem(below));
  const gap = (neighbour: string, isNeeded: boolean): string[] => {
    if (neighbour === '') return [''];
    return isNeeded && !isBlank(neighbour) ? [margin.trimEnd()] : [];
  };
  return [
    gap(above, needsGapAbove),
    lines.map((each, index) => behind(index === 0 ? marks : margin, each)),
    gap(below, needsGapBelow),
  ];
}

/** Our footnotes are numbered, and so may the document's own be. */
function withLabelsApart(nodes: RootContent[], source: Source): RootContent[] {
  if (!/\[\^\d+\]/.test(authored(source).text)) return nodes;
  for (const node of nodes.flatMap(nodesIn)) {
    if (node.type === 'footnoteReference' || node.type === 'footnoteDefinition') {
      node.identifier = `woven-${node.identifier}`;
    }
  }
  return nodes;
}

/** `opening` is the title that a transcluded Org file may bring along. */
export function renderDocument(job: Job, stringify: Print, opening: RootContent[] = []): string {
  const source = job.files.read(job.document);
  const print: Print = (nodes) => stringify(withLabelsApart(nodes, source));
  const ownText = ownTextOf(job, source);
  const nodesOf = nodesShown(job, source);
  const output = source.lines.slice(0, frontMatterLines(source));
  const append = (lines: readonly string[]): void => {
    // Where two pieces meet, one blank line is enough.
    const start = output.at(-1) === '' ? lines.findIndex(Boolean) : 0;
    if (start >= 0) for (const line of lines.slice(start)) output.push(line);
  };
  append([...(output.length > 0 ? [''] : []), `<!-- ${job.banner} -->`, '']);
  append(print(opening).split('\n'));
  for (const part of partsIn(job.page.blocks)) {
    if (part.own?.value) append(ownText(part.own));
    filled(part, print(nodesOf(part)), source).forEach(append);
  }
  append(['', ...print(footnoteDefinitions(job)).split('\n')]);
  return `${output.join('\n').replace(/(?<!\n)\n+$/, '')}\n`;
}

/**
 * The blank line before a block's content ends the HTML that the block is in. Where the lines after it would then be
 * read as code or as Markdown, an empty element starts HTML again.
 */
function htmlReopened({ lines }: Source, { end, margin, isInHtml }: DocumentBlock): string[] {
  const goesOn = lines.slice(end - 1, end + 1).map((line) => line.slice(margin.length));
  return isInHtml && goesOn.some((line) => line.trim() && !/^ {0,3}</.test(line)) ? ['<div></div>'] : [];
}

/** A fence that names a language can never be taken for the end of another. */
function withLanguages(nodes: RootContent[]): RootContent[] {
  for (const node of nodes.flatMap(nodesIn)) if (node.type === 'code') node.lang ||= 'text';
  return nodes;
}

/** For a document that is its own output: the new content of each of its blocks. The first gets `opening`, and the last the footnotes. */
export function renderBlocks(job: Job, print: Print, opening: RootContent[]): string[][] {
  const source = job.files.read(job.document);
  const nodesOf = nodesShown(job, source);
  warnOfMovedAnchors(job, source);
  const parts = new Map(partsIn(job.page.blocks).map((part) => [part.slot.line, part]));
  return blocksIn(source).blocks.map((block, index, all) => {
    const { begin, margin, isInHtml } = block;
    const part = parts.get(begin);
    const nodes = withLabelsApart(
      [
        ...(index === 0 ? opening : []),
        ...(part ? nodesOf(part) : []),
        ...(index === all.length - 1 ? footnoteDefinitions(job) : []),
      ],
      source,
    );
    const usual = print(nodes);
    // blocks.ts says why such code gets tildes.
    const text = usual.split('\n').some(looksLikeComment) ? print(withLanguages(nodes), '~') : usual;
    // In an item or a quote, code needs no blank lines, so that a tight list stays tight.
    const gap = margin && !isInHtml && nodes.every(({ type }) => type === 'code') ? [] : [''];
    const lines = [...gap, ...text.replace(/\n$/, '').split('\n'), ...gap, ...htmlReopened(source, block)];
    return text ? lines.map((line) => behind(margin, line)) : [];
  });
}
