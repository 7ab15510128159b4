// This module implements `:prose`, which turns a source file's comments into text and its code into blocks.

import { groupBy } from '../../base/collections/group.js';
import { lineAtOffset, memoizePerSource, type Region, regionOf, type Source } from '../../base/files/source.js';
import { classifyLinesAsProseOrCode, type ProseOrCodeRole } from '../../syntax/code/commentary.js';
import { definitionsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { whichLinesHaveCode } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { titleToOrgHeading } from '../../syntax/org/literal.js';
import { type Excerpt, splitExcerptIntoRegions } from '../select/selection.js';
import { ellipsis, weaveCodeBlock } from './code-block.js';
import type { UnfinishedListsInComment } from './comment-layout.js';
import { commentParagraphToOrg, wrapInOrgExampleBlock } from './comment-layout.js';
import { texinfoIndexKeywordsFor } from './index-keywords.js';
import { createGeneratedOrgLine, type WovenLine } from './woven.js';

export function formatOrgHeading(level: number, title: string): string {
  return `${'*'.repeat(level)} ${titleToOrgHeading(title)}`;
}

/** Return the title from a file's header line, if the region starts at the top of the file. */
export function fileHeaderTitleOf({ source, first }: Region): string | undefined {
  const opening = first === 1 ? classifyLinesAsProseOrCode(source).slice(0, 2) : [];
  const header = opening.find((role) => role.kind === 'heading' && role.depth === 0);
  return header?.kind === 'heading' ? header.text : undefined;
}

const definitionsByLine = memoizePerSource((source) =>
  groupBy(languageOf(source).isIndexed ? definitionsOf(source) : [], ({ form }) =>
    lineAtOffset(source, form.start),
  ),
);

/**
 * Return the last line of the run of code that starts at line `first`. The run ends at prose or a heading. It
 * continues across blank lines and hidden boilerplate, such as a licence notice.
 */
function endOfCode(source: Source, first: number, limit: number): number {
  const roles = classifyLinesAsProseOrCode(source);
  let last = first;
  for (let line = first + 1; line <= limit; line++) {
    const role = roles[line - 1];
    if (role?.kind === 'prose' || role?.kind === 'heading') break;
    if (role?.kind === 'code') last = line;
    // A file's header comment may end with example code. Stop at the `;;; Code:` line, so that the example and
    // the real code below it go into separate blocks.
    else if (
      !whichLinesHaveCode(source)[last - 1] &&
      languageOf(source).prose?.codeHeading?.pattern.test(source.lines[line - 1] ?? '')
    )
      break;
  }
  return last;
}

/**
 * Return the numbers of the lines to hide in a code block. These are boilerplate lines, such as a licence
 * notice, and any doubled blank line that their removal would leave.
 */
function hiddenLines({ source, first, last }: Region): Set<number> {
  const hidden = new Set<number>();
  let shown: ProseOrCodeRole['kind'] | undefined;
  for (let line = first; line <= last; line++) {
    const kind = classifyLinesAsProseOrCode(source)[line - 1]?.kind;
    const isSurplus = kind === 'blank' && shown === 'blank' && hidden.has(line - 1);
    if (kind === 'boilerplate' || isSurplus) hidden.add(line);
    else shown = kind;
  }
  return hidden;
}

/**
 * Convert a source file to woven lines for `:prose`, with its top headings at `level`. The result lacks the
 * title from the file's header (`;;; init.el --- TITLE`), which the caller must add.
 */
export function weaveAsProse(directive: Directive, excerpt: Excerpt, level: number): WovenLine[] {
  const { source } = excerpt;
  const roles = classifyLinesAsProseOrCode(source);
  const language = directive.block?.language ?? languageOf(source).name;
  const lines: WovenLine[] = [];
  const add = (number: number, texts: string[]): void => {
    for (const text of texts) lines.push(createGeneratedOrgLine({ file: source.path, number }, text));
  };
  // Dedent either all code blocks or none, because one block's indentation relative to the others may be
  // significant.
  const keepsIndentation = source.lines
    .slice(excerpt.first - 1, excerpt.last)
    .some((text, index) => /^\S/.test(text) && whichLinesHaveCode(source)[excerpt.first - 1 + index]);
  const addCode = (region: Region): void => {
    for (let line = region.first; line <= region.last; line++) {
      add(line, definitionsByLine(source).get(line)?.flatMap(texinfoIndexKeywordsFor) ?? []);
    }
    const hidden = hiddenLines(region);
    lines.push(
      ...weaveCodeBlock(directive, region, language, {
        isHidden: (line) => hidden.has(line),
        keepsIndentation,
      }),
    );
    add(region.last, ['']);
  };

  // A file may go from a `;;;` heading straight to a `;;;;;` heading, but the page must not skip a level.
  // `depths` is a stack of the enclosing headings, and its length is the level on the page.
  const depths: number[] = [];
  const lists: UnfinishedListsInComment = new Map();
  for (const { first, last } of splitExcerptIntoRegions(excerpt)) {
    if (first > excerpt.first) add(first - 1, [ellipsis, '']);
    for (let line = first; line <= last; line++) {
      const [role, start] = [roles[line - 1], line];
      if (role?.kind === 'heading' && role.depth > 0) {
        while ((depths.at(-1) ?? 0) >= role.depth) depths.pop();
        depths.push(role.depth);
        add(line, [formatOrgHeading(level + depths.length - 1, role.text), '']);
      } else if (role?.kind === 'prose') {
        const texts = [role.text];
        for (
          let next = roles[line];
          line < last && next?.kind === 'prose' && next.isDrawn === role.isDrawn;
          next = roles[++line]
        )
          texts.push(next.text);
        add(start, [
          ...(role.isDrawn ? wrapInOrgExampleBlock(texts) : commentParagraphToOrg(texts, lists)),
          '',
        ]);
      } else if (role?.kind === 'code') {
        line = endOfCode(source, start, last);
        addCode(regionOf(source, start, line));
      }
    }
  }
  return lines;
}
