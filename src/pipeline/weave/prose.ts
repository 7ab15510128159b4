// `:prose`: a commented source file as a document.

import { groupBy } from '../../base/collections/group.js';
import { lineAtOffset, perSource, type Region, regionOf, type Source } from '../../base/files/source.js';
import { type Role, rolesOf } from '../../syntax/code/commentary.js';
import { definitionsOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { codeLinesOf } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { headingText } from '../../syntax/org/literal.js';
import { type Excerpt, partsOf } from '../select/selection.js';
import { codeBlock, ellipsis } from './code-block.js';
import type { OpenLists } from './comment-layout.js';
import { commentParagraph, example } from './comment-layout.js';
import { indexKeywords } from './index-keywords.js';
import { generatedLine, type WovenLine } from './woven.js';

export function headingLine(level: number, title: string): string {
  return `${'*'.repeat(level)} ${headingText(title)}`;
}

/** The title in a file's header line. */
export function headerOf({ source, first }: Region): string | undefined {
  const opening = first === 1 ? rolesOf(source).slice(0, 2) : [];
  const header = opening.find((role) => role.kind === 'heading' && role.depth === 0);
  return header?.kind === 'heading' ? header.text : undefined;
}

const definitionsByLine = perSource((source) =>
  groupBy(languageOf(source).isIndexed ? definitionsOf(source) : [], ({ form }) =>
    lineAtOffset(source, form.start),
  ),
);

/** The last line of the block that starts at `first`. Only what a reader sees ends a block. */
function endOfCode(source: Source, first: number, limit: number): number {
  const roles = rolesOf(source);
  let last = first;
  for (let line = first + 1; line <= limit; line++) {
    const role = roles[line - 1];
    if (role?.kind === 'prose' || role?.kind === 'heading') break;
    if (role?.kind === 'code') last = line;
    // An example at the end of the commentary is not the start of the code.
    else if (
      !codeLinesOf(source)[last - 1] &&
      languageOf(source).prose?.codeHeading?.pattern.test(source.lines[line - 1] ?? '')
    )
      break;
  }
  return last;
}

/** Boilerplate, and the blank line that it would leave next to another. */
function hiddenLines({ source, first, last }: Region): Set<number> {
  const hidden = new Set<number>();
  let shown: Role['kind'] | undefined;
  for (let line = first; line <= last; line++) {
    const kind = rolesOf(source)[line - 1]?.kind;
    const isSurplus = kind === 'blank' && shown === 'blank' && hidden.has(line - 1);
    if (kind === 'boilerplate' || isSurplus) hidden.add(line);
    else shown = kind;
  }
  return hidden;
}

/** A commented source as a document, its highest headings at `level`. The header line is left to the caller. */
export function proseLines(directive: Directive, excerpt: Excerpt, level: number): WovenLine[] {
  const { source } = excerpt;
  const roles = rolesOf(source);
  const language = directive.block?.language ?? languageOf(source).name;
  const lines: WovenLine[] = [];
  const add = (number: number, texts: string[]): void => {
    for (const text of texts) lines.push(generatedLine({ file: source.path, number }, text));
  };
  // Indentation comes off all blocks or none, for beside the others it may be what a block means.
  const keepsIndentation = source.lines
    .slice(excerpt.first - 1, excerpt.last)
    .some((text, index) => /^\S/.test(text) && codeLinesOf(source)[excerpt.first - 1 + index]);
  const addCode = (region: Region): void => {
    for (let line = region.first; line <= region.last; line++) {
      add(line, definitionsByLine(source).get(line)?.flatMap(indexKeywords) ?? []);
    }
    const hidden = hiddenLines(region);
    lines.push(
      ...codeBlock(directive, region, language, { isHidden: (line) => hidden.has(line), keepsIndentation }),
    );
    add(region.last, ['']);
  };

  // A file may skip depths, or start with a deep one; the outline does neither.
  const depths: number[] = [];
  const lists: OpenLists = new Map();
  for (const { first, last } of partsOf(excerpt)) {
    if (first > excerpt.first) add(first - 1, [ellipsis, '']);
    for (let line = first; line <= last; line++) {
      const [role, start] = [roles[line - 1], line];
      if (role?.kind === 'heading' && role.depth > 0) {
        while ((depths.at(-1) ?? 0) >= role.depth) depths.pop();
        depths.push(role.depth);
        add(line, [headingLine(level + depths.length - 1, role.text), '']);
      } else if (role?.kind === 'prose') {
        const texts = [role.text];
        for (
          let next = roles[line];
          line < last && next?.kind === 'prose' && next.isDrawn === role.isDrawn;
          next = roles[++line]
        )
          texts.push(next.text);
        add(start, [...(role.isDrawn ? example(texts) : commentParagraph(texts, lists)), '']);
      } else if (role?.kind === 'code') {
        line = endOfCode(source, start, last);
        addCode(regionOf(source, start, line));
      }
    }
  }
  return lines;
}
