// This module wraps a Markdown document in Org, so that it can be woven like an Org document.
import { at } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { lineOf, regionOf, type Source } from '../../base/files/source.js';
import { blocksIn, endComment } from '../../syntax/markdown/blocks.js';
import { markdownSections } from '../../syntax/markdown/headings.js';
import { documentKeywords, renewsItself, usesBlocks } from '../../syntax/markdown/keywords.js';
import { frontMatterLines } from '../../syntax/markdown/parse.js';
import type { Org } from '../../syntax/org/elements.js';
import { parseWoven, type Slot, type WovenLine } from './woven.js';

/**
 * Convert a Markdown document to Org. Its directives become Org keywords, and the text between them becomes
 * export blocks that pass through unchanged.
 */
export function markdownAsOrg(source: Source): Org {
  const lines: WovenLine[] = [{ ...lineOf(source, 1), text: '#+options: toc:nil' }];
  let next = frontMatterLines(source) + 1;
  const isKept = renewsItself(source);
  const addTextBefore = (place: Omit<Slot, 'textFrom'>): void => {
    const region = regionOf(source, next, place.line - 1);
    const text = region.text.replace(/^\n+|(?<!\n)\n+$/g, '');
    const line = lineOf(source, next);
    const slot = { ...place, textFrom: next + Math.max(0, region.text.search(/[^\n]/)), isKept };
    lines.push(
      { ...line, text: '#+begin_export md', code: { text, region }, slot },
      { ...line, text: '#+end_export' },
    );
    next = place.last + 1;
  };
  for (const [number, { marks, text, last }] of documentKeywords(source)) {
    const line = lineOf(source, number);
    addTextBefore({ marks, line: number, last });
    lines.push({
      ...line,
      text,
      written: line.text,
      levelAbove: markdownSections(source).findLast(({ first }) => first < number)?.depth,
    });
  }
  addTextBefore({ marks: '', line: source.lines.length + 1, last: source.lines.length + 1 });
  return parseWoven(lines);
}

/**
 * Report the opening and end comments of blocks that do not pair up. If the document is its own output, also
 * report every directive that is not written as a block.
 */
export function checkBlocks(source: Source, report: Report): void {
  for (const { line, message, hint } of usesBlocks(source) ? blocksIn(source).faults : [])
    report.add(at(lineOf(source, line)), { code: 'bad-directive', message, hint });
  for (const [line, { text, isInComment }] of renewsItself(source) ? documentKeywords(source) : []) {
    if (isInComment) continue;
    report.add(at(lineOf(source, line)), {
      code: 'bad-directive',
      message: 'this file is built in place, so each directive needs a block',
      hint: `write "<!-- ${text.trim()} -->", and below it "${endComment}"`,
    });
  }
}
