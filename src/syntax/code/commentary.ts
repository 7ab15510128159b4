// Reads a commented source file as its author meant it: headings, prose, code, and what nobody needs to read.
import { perSource, type Source } from '../../base/files/source.js';
import { commentedLisp, commentedStatement } from './commented-out.js';
import { type Language, languageOf } from './languages.js';
import { sexpsOf } from './lisp/read.js';
import { markersOf } from './markers.js';
import { codeLinesOf, linesInForms } from './outline.js';

/** What a line of a commented source file is to a reader. */
export type Role =
  | { kind: 'code' | 'blank' | 'boilerplate' }
  | { kind: 'prose'; text: string }
  /** Depth 0 is the file's header line. */
  | { kind: 'heading'; text: string; depth: number };

/** A comment on a line of its own, between forms; or a blank line between two such, which has no marks. */
interface Comment {
  index: number;
  /** How many comment characters start it. */
  marks: number;
  /** What follows them, less one space. */
  text: string;
}

const structural =
  /^(?:(?:commentary|code|licen[cs]e):?|\S+ ends here\.?|###\S*autoload\b.*|-\*-.*-\*-|![/ ].*)$/i;
const licence =
  /^(?:copyright:? *(?:\(c\)|©|\d)|\(c\) |©|spdx-|licen[cs]e:|licensed under)|is (?:not )?part of (?:gnu )?x?emacs|is free software|distributed in the hope|received a copy of the gnu|permission is hereby granted|above copyright notice|software is provided .as is|all rights reserved/i;
const packageHeader =
  /^\s*(?:(?:original[- ])?authors?|maintainers?|contributors?|adapted-by|created|date|www|modified|(?:last[- ])(?:updated|modified)|time-stamp|package(?:-\w+)?|(?:old-)?version|requires|(?:human-)?keywords|(?:x-)?url|homepage|website|repository|compatibility|filename|obsolete-since) *:/i;
const ruleLine = /^\s*([-=*#;/~_+])(?: ?\1){3,}\s*;*$/;
/** As in `;;; _`, which only ends the section before it. */
const onlyPunctuation = /^[ -/:-@[-`{-~]*$/;
/** allout-mode writes `;;;_ + Title`, indented by its depth. */
const alloutBullet = /^_( *)[^\w\s] +/;
const headerLine = /^(\S+\.\w+|\S+(?= ---))(?:\s+-{1,3}(?:\s+(.*))?)?$/;

/** Columns line up only at the tab stops of the whole line. */
function withoutTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, offset: number) => {
    const width = 8 - ((offset + added) % 8);
    added += width - 1;
    return ' '.repeat(width);
  });
}

function commentAt(source: Source, index: number, language: Language): Comment | undefined {
  const { lineComment = '', blockComment, lisp } = language;
  const written = (source.lines[index] ?? '').replace(/^\f+/, '');
  const line = lisp ? written.trimStart() : written;
  if (!lineComment || !line.startsWith(lineComment) || linesInForms(source).has(index + 1)) return undefined;
  if (blockComment && line.startsWith(blockComment[0])) return undefined;
  let marks = lineComment.length;
  while (line[marks] === lineComment.at(-1)) marks++;
  return { index, marks, text: withoutTabs(line).slice(marks).replace(/^ /, '').trimEnd() };
}

function headingIn(run: Comment[], position: number, language: Language): Role | undefined {
  const [before, comment, after] = [run[position - 1], run[position], run[position + 1]];
  if (!comment) return undefined;
  const text = comment.text
    .replace(/-\*-.*-\*-/, '')
    .replace(/(?<![\s;#=-])[\s;#=-]+$/, '')
    .trim();
  const header = comment.index < 2 ? headerLine.exec(text) : null;
  if (header) return { kind: 'heading', text: header[2] || (header[1] ?? ''), depth: 0 };
  const isRule = (other?: Comment): boolean =>
    other !== undefined && (other.marks > 8 || ruleLine.test(other.text));
  if (isRule(before) && isRule(after)) return { kind: 'heading', text, depth: 1 };
  const isAlike = (other?: Comment): boolean =>
    other?.marks === comment.marks &&
    other.index > 0 &&
    !onlyPunctuation.test(other.text) &&
    !structural.test(other.text);
  const hasOutlineMarks =
    /^[;#]$/.test(language.lineComment ?? '') && comment.marks >= 3 && /^\S/.test(comment.text);
  const [bullet = '', indentation = ''] = alloutBullet.exec(text) ?? [];
  // Several lines of `;;;` in a row are a paragraph in an older style.
  if (!hasOutlineMarks || (!bullet && (isAlike(before) || isAlike(after)))) return undefined;
  const depth = Math.min(comment.marks - 2 + indentation.length, 6);
  return { kind: 'heading', text: text.slice(bullet.length).replace(/:$/, ''), depth };
}

/** How many comments from `position` on are a block of file variables. */
function fileVariables(run: Comment[], position: number): number {
  if (!/^local variables:$/i.test(run[position]?.text ?? '')) return 0;
  return run.slice(position).findIndex(({ text }) => /^end:$/i.test(text)) + 1;
}

/** How many comments from `position` on are one header such as `Author:`, with the lines indented under it. */
function headerField(run: Comment[], position: number): number {
  if (!packageHeader.test(run[position]?.text ?? '')) return 0;
  let end = position + 1;
  while (/^\s+\S|^[()]/.test(run[end]?.text ?? '')) end++;
  return end - position;
}

function roleOfWords(run: Comment[], position: number, language: Language): Role {
  const { text, marks } = run[position] as Comment;
  const isSeparator = !text || ruleLine.test(text) || (marks > 2 && onlyPunctuation.test(text));
  if (isSeparator || structural.test(text)) return { kind: 'boilerplate' };
  return headingIn(run, position, language) ?? { kind: 'prose', text: text.replace(/^\s*-\*-.*-\*-/, '') };
}

/** Gives each comment between two pieces of code its role. Package headers stand only at the top of a file. */
function classifyRun(run: Comment[], language: Language, isAtTop: boolean, roles: Role[]): void {
  const texts = run.map(({ text }) => text);
  const commentedOut = language.lisp ? commentedLisp : commentedStatement;
  const endOfHeaders = isAtTop
    ? texts.concat('Commentary:').findIndex((text) => /^(?:commentary|code):?$/i.test(text))
    : 0;
  for (let position = 0; position < run.length; ) {
    const hidden = fileVariables(run, position) || (position < endOfHeaders ? headerField(run, position) : 0);
    const code = hidden ? 0 : commentedOut(texts, position);
    const role: Role =
      hidden || code ? { kind: code ? 'code' : 'boilerplate' } : roleOfWords(run, position, language);
    for (const { index, marks } of run.slice(position, position + (hidden || code || 1))) {
      if (marks > 0) roles[index] = role;
    }
    position += hidden || code || 1;
  }
  const paragraphs: Comment[][] = [[]];
  for (const comment of run) {
    const { index, text, marks } = comment;
    const partsCode = marks > 0 && !text && [-1, 1].every((step) => roles[index + step]?.kind === 'code');
    if (partsCode) roles[index] = { kind: 'code' };
    if (roles[index]?.kind === 'prose') paragraphs.at(-1)?.push(comment);
    else paragraphs.push([]);
  }
  for (const paragraph of paragraphs) {
    if (!licence.test(paragraph.map(({ text }) => text.trim()).join(' '))) continue;
    for (const { index } of paragraph) roles[index] = { kind: 'boilerplate' };
  }
}

/** Before comments are read. A page break is a blank line that no block should show. */
function plainRole(source: Source, index: number): Role {
  const text = source.lines[index] ?? '';
  if (markersOf(source).byLine.has(index + 1)) return { kind: 'boilerplate' };
  if (text.trim() || linesInForms(source).has(index + 1)) return { kind: 'code' };
  return { kind: text.includes('\f') ? 'boilerplate' : 'blank' };
}

/** The role of each line. Only comments between top-level forms can be anything but code. */
export const rolesOf = perSource((source): Role[] => {
  const language = languageOf(source);
  if (language.lisp) sexpsOf(source);
  const roles = source.lines.map((_, index) => plainRole(source, index));
  const firstCode = codeLinesOf(source).concat(true).indexOf(true);
  let run: Comment[] = [];
  for (let index = 0; index <= source.lines.length; index++) {
    const isWritten = index === source.lines.length || roles[index]?.kind === 'code';
    const comment = isWritten ? commentAt(source, index, language) : { index, marks: 0, text: '' };
    // An indented comment right under code carries on that line's own comment.
    const trails =
      run.length === 0 && /^[ \t]/.test(source.lines[index] ?? '') && roles[index - 1]?.kind === 'code';
    if (comment && !trails) run.push(comment);
    else if (run.length > 0) {
      classifyRun(run, language, index <= firstCode, roles);
      run = [];
    }
  }
  return roles;
});
