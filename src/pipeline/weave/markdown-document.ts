// This module wraps a Markdown document in Org, so that it can be woven like an Org document.
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { regionOf, type Source, sourceLineAt } from '../../base/files/source.js';
import { blockEndComment, directiveBlocksIn } from '../../syntax/markdown/blocks.js';
import { markdownSectionsOf } from '../../syntax/markdown/headings.js';
import {
  isItsOwnOutput,
  keywordLinesAllowingUnclosedBlocks,
  usesDirectiveBlocks,
} from '../../syntax/markdown/keywords.js';
import { frontMatterLineCount } from '../../syntax/markdown/parse.js';
import type { ParsedOrg } from '../../syntax/org/elements.js';
import { type MarkdownDirectivePosition, parseWovenLines, type WovenLine } from './woven.js';

/**
 * Convert a Markdown document to Org. Its directives become Org keywords, and the text between them becomes
 * export blocks that pass through unchanged.
 */
export function markdownDocumentAsOrgLines(source: Source): ParsedOrg {
  const lines: WovenLine[] = [{ ...sourceLineAt(source, 1), text: '#+options: toc:nil' }];
  let next = frontMatterLineCount(source) + 1;
  const isKept = isItsOwnOutput(source);
  const addTextBefore = (place: Omit<MarkdownDirectivePosition, 'textFrom'>): void => {
    const region = regionOf(source, next, place.line - 1);
    const text = region.text.replace(/^\n+|(?<!\n)\n+$/g, '');
    const line = sourceLineAt(source, next);
    const slot = { ...place, textFrom: next + Math.max(0, region.text.search(/[^\n]/)), isKept };
    lines.push(
      { ...line, text: '#+begin_export md', code: { text, region }, slot },
      { ...line, text: '#+end_export' },
    );
    next = place.last + 1;
  };
  for (const [number, { contentPrefix, text, last }] of keywordLinesAllowingUnclosedBlocks(source)) {
    const line = sourceLineAt(source, number);
    addTextBefore({ marks: contentPrefix, line: number, last });
    lines.push({
      ...line,
      text,
      written: line.text,
      levelAbove: markdownSectionsOf(source).findLast(({ first }) => first < number)?.depth,
    });
  }
  addTextBefore({ marks: '', line: source.lines.length + 1, last: source.lines.length + 1 });
  return parseWovenLines(lines);
}

/**
 * A directive's block needs both an opening comment and an end comment. Report each comment that lacks its
 * partner. In a document that is its own output, also report each directive that has no block.
 */
export function reportUnpairedBlockComments(source: Source, report: Report): void {
  for (const { line, message, hint } of usesDirectiveBlocks(source) ? directiveBlocksIn(source).faults : [])
    report.add(diagnosticPlaceInLine(sourceLineAt(source, line)), { code: 'bad-directive', message, hint });
  for (const [line, { text, isInComment }] of isItsOwnOutput(source)
    ? keywordLinesAllowingUnclosedBlocks(source)
    : []) {
    if (isInComment) continue;
    report.add(diagnosticPlaceInLine(sourceLineAt(source, line)), {
      code: 'bad-directive',
      message: 'this file is built in place, so each directive needs a block',
      hint: `write "<!-- ${text.trim()} -->", and below it "${blockEndComment}"`,
    });
  }
}
