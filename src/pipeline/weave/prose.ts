import { type Region, regionOf } from '../../base/files/source.js';
import { type Role, rolesOf } from '../../syntax/code/commentary.js';
import { languageOf } from '../../syntax/code/languages.js';
import { linesInForms } from '../../syntax/code/lines.js';
import { markersOf } from '../../syntax/code/markers.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { commentText, guard, headingText } from '../../syntax/org/literal.js';
import { escapeCode, indentationOf } from '../../syntax/org/syntax.js';
import { codeBlock } from './code-block.js';
import { generatedLine, type WovenLine } from './woven.js';

const bullet = /^\s*(?:[-+*•]|(\d+)[.)])\s+/;
const libraryHeader =
  /^(?:Authors?|Maintainers?|Created|(?:Package-)?(?:Version|Requires)|Keywords|URL|Homepage):/i;

export function headingLine(level: number, title: string): string {
  return `${'*'.repeat(level)} ${headingText(title)}`;
}

/** One paragraph of comment as Org: a list stays a list, and indented lines keep their layout. */
function paragraph(texts: string[]): string[] {
  const isItem = (text: string): boolean => bullet.test(text) || libraryHeader.test(text);
  if (!texts.some(isItem) && texts.every((text) => /^(?: {2}|\t)/.test(text))) {
    return ['#+begin_example', ...texts.map(escapeCode), '#+end_example'];
  }
  let indentation: string | undefined;
  return texts.map((text) => {
    if (!isItem(text)) {
      return `${indentation === undefined ? '' : `${indentation}  `}${commentText(text.trim())}`;
    }
    indentation = indentationOf(text);
    const [marks = '', number] = bullet.exec(text) ?? [];
    const item = commentText(text.slice(marks.length).trim()).replace(/ ::/g, ` ${guard}::`);
    return `${indentation}${number ? `${number}. [@${number}]` : '-'} ${item}`;
  });
}

/** The title in a file's header line. */
export function headerOf({ source, first }: Region): string | undefined {
  const header =
    first === 1
      ? rolesOf(source)
          .slice(0, 2)
          .find((role) => role.kind === 'heading' && role.depth === 0)
      : undefined;
  return header?.kind === 'heading' ? header.text : undefined;
}

/** A commented source as a document, with `title`, if any, as a heading of `level`. */
export function proseLines(
  directive: Directive,
  region: Region,
  level: number,
  title: string | undefined,
): WovenLine[] {
  const { source, first, last } = region;
  const roles = rolesOf(source);
  const roleAt = (line: number): Role | undefined => (line <= last ? roles[line - 1] : undefined);
  const language = directive.block?.language ?? languageOf(source).name;
  const lines: WovenLine[] = [];
  const add = (number: number, texts: string[]): void => {
    for (const text of [...texts, '']) lines.push(generatedLine({ file: source.path, number }, text));
  };
  if (title) add(first, [headingLine(level, title)]);

  // A file may skip depths, or start with a deep one; the outline does neither.
  const depths: number[] = [];
  for (let line = first; line <= last; line++) {
    const role = roleAt(line);
    const start = line;
    if (role?.kind === 'heading' && role.depth > 0) {
      while ((depths.at(-1) ?? 0) >= role.depth) depths.pop();
      depths.push(role.depth);
      add(line, [headingLine(level + depths.length - (title ? 0 : 1), role.text)]);
    } else if (role?.kind === 'prose') {
      const texts = [role.text];
      for (let next = roleAt(line + 1); next?.kind === 'prose'; next = roleAt(++line + 1)) {
        texts.push(next.text);
      }
      add(start, paragraph(texts));
    } else if (role?.kind === 'code') {
      const goesOn = (next: number): boolean =>
        roleAt(next)?.kind === 'code' ||
        roleAt(next)?.kind === 'blank' ||
        (next <= last && isMarkerInForm(next));
      while (goesOn(line + 1)) line++;
      while (roleAt(line)?.kind !== 'code') line--;
      lines.push(
        ...codeBlock(directive, regionOf(source, start, line), language, (number) =>
          markersOf(source).byLine.has(number),
        ),
      );
      add(line, []);
    }
  }
  return lines;

  function isMarkerInForm(line: number): boolean {
    return markersOf(source).byLine.has(line) && linesInForms(source).has(line);
  }
}
