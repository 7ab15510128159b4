// A Markdown document: its own text as it is, and what each directive shows in the place of that directive.

import type { RootContent } from 'mdast';
import type { Source } from '../../../base/files/source.js';
import { markdownSections } from '../../../syntax/markdown/headings.js';
import { continuing } from '../../../syntax/markdown/keywords.js';
import { frontMatterLines, nodesIn } from '../../../syntax/markdown/parse.js';
import type { Block, Raw } from '../../export/tree.js';
import { topLevel } from '../../weave/fragment.js';
import type { Slot } from '../../weave/woven.js';
import type { Job } from '../renderer.js';
import { flow, footnoteDefinitions } from './flow.js';
import { ownTextOf } from './own-text.js';

type Print = (children: RootContent[]) => string;

/** A stretch of the document's own text, and what the directive after it shows. */
interface Part {
  own?: Raw;
  slot: Slot;
  shown: Block[];
}

function partsIn(blocks: readonly Block[]): Part[] {
  const parts: Part[] = [{ slot: { marks: '', line: 0, textFrom: 0 }, shown: [] }];
  for (const block of blocks) {
    if (block.type === 'raw' && block.slot) parts.push({ own: block, slot: block.slot, shown: [] });
    else parts.at(-1)?.shown.push(block);
  }
  return parts;
}

/** The export counts depths from the highest transcluded heading, but the document's own may be higher. */
function headingShift(job: Job, source: Source): number {
  const own = markdownSections(source);
  const highest = job.page.title ? 2 : 1;
  return own.length > 0 ? Math.max(0, (topLevel(job.org.lines) ?? 1) - highest) : 0;
}

const isBlank = (line: string): boolean => /^[ \t>]*$/.test(line);
const opensItem = (line: string): boolean => /^[ \t>]*(?:[-+*]|\d+[.)])[ \t]/.test(line);

/** What stands in the place of a directive: a gap, `text` behind the marks of its line, and a gap. */
function filled({ slot: { marks, line }, shown }: Part, text: string, source: Source): string[][] {
  const [above = '', below = ''] = [source.lines[line - 2], source.lines[line]];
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
    lines.map((each, index) => {
      const start = index === 0 ? marks : margin;
      return each ? start + each : start.trimEnd();
    }),
    gap(below, needsGapBelow),
  ];
}

/** Our footnotes are numbered, and so may the document's own be. */
function withLabelsApart(nodes: RootContent[], { text }: Source): RootContent[] {
  if (!/\[\^\d+\]/.test(text)) return nodes;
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
  const shift = headingShift(job, source);
  const shifted = (block: Block): Block =>
    block.type === 'heading' ? { ...block, depth: block.depth + shift } : block;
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
    filled(part, print(flow(part.shown.map(shifted), job)), source).forEach(append);
  }
  append(['', ...print(footnoteDefinitions(job)).split('\n')]);
  return `${output.join('\n').replace(/(?<!\n)\n+$/, '')}\n`;
}
