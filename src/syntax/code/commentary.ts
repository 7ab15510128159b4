import { perSource, type Source } from '../../base/files/source.js';
import { type Language, languageOf } from './languages.js';
import { linesInForms } from './lines.js';
import { formsOf, readForms, textOf } from './lisp.js';
import { markersOf } from './markers.js';

/** What a line of a commented source file is to a reader. */
export type Role =
  | { kind: 'code' | 'blank' | 'boilerplate' }
  | { kind: 'prose'; text: string }
  /** Depth 0 is the file's header line. */
  | { kind: 'heading'; text: string; depth: number };

/** A comment on a line of its own, between forms. */
interface Comment {
  index: number;
  /** How many comment characters start it. */
  marks: number;
  /** What follows them, less one space. */
  text: string;
}

const structural = /^(?:(?:commentary|code):?|\S+ ends here\.?|###\S*autoload\b.*|-\*-.*-\*-|![/ ].*)$/i;
const licence =
  /^(?:copyright:? *(?:\(c\)|©|\d)|\(c\) |©|spdx-|licen[cs]e:|licensed under)|is (?:not )?part of (?:gnu )?x?emacs|is free software|distributed in the hope|received a copy of the gnu|permission is hereby granted|above copyright notice|software is provided .as is|all rights reserved/i;
const ruleLine = /^\s*([-=*#;/~_+])(?: ?\1){3,}\s*;*$/;
const wellKnownHead =
  /^(?:set[qf]?|setopt|def\w+|require|provide|load|progn|push|lambda|let\*?|elpaca|setup|leaf)$|\w[-/:]+\w/;
const statement =
  /[;{}]$|^[\w.$[\]]+ ?[-+:]?= ?\S|^[\w.$]+\(.*\)$|^(?:import [\w.]+|from [\w.]+ import .*|(?:def|class) \w+.*:|(?:export|alias|local|const|let|var) \w+ ?=.*|source \S+)$/;

function commentAt(
  source: Source,
  index: number,
  { lineComment = '', blockComment, lisp }: Language,
): Comment | undefined {
  const written = (source.lines[index] ?? '').replace(/^\f+/, '');
  const line = lisp ? written.trimStart() : written;
  if (!lineComment || !line.startsWith(lineComment) || linesInForms(source).has(index + 1)) return undefined;
  if (blockComment && line.startsWith(blockComment[0])) return undefined;
  let marks = lineComment.length;
  while (line[marks] === lineComment.at(-1)) marks++;
  return { index, marks, text: line.slice(marks).replace(/^ /, '').trimEnd() };
}

/** How many of the comment lines, from the first on, are one commented-out piece of Lisp. */
function commentedLisp(run: Comment[], from: number): number {
  if (!/^\s*['`]?\(/.test(run[from]?.text ?? '')) return 0;
  const text = run
    .slice(from, from + 400)
    .map((comment) => comment.text)
    .join('\n');
  const [form] = readForms(text, 'emacs', 0, 1).forms;
  const [head] = form?.children ?? [];
  if (!form || !head) return /^\s*\(\w+-[\w-]+|^\s*\((?:setq|def\w+)\s/.test(text) ? 1 : 0;
  const lineEnd = `${text}\n`.indexOf('\n', form.end);
  if (!/^[\s)]*(?:[;(].*)?$/.test(text.slice(form.end, lineEnd))) return 0;
  // "(see the manual)" reads as a form too; code has a head that names a function, or some syntax.
  const hasSyntax = form.children.some(
    (child) => child.kind !== 'atom' || /^[':]/.test(text.charAt(child.start)),
  );
  const name = textOf(text, head);
  const isCode =
    wellKnownHead.test(name) ||
    (/^[a-z(]/.test(name) && !/^(?:see|e\.g|i\.e|or|and|the)\b/.test(name) && hasSyntax);
  return isCode ? text.slice(0, lineEnd).split('\n').length : 0;
}

function commentedStatement(run: Comment[], from: number): number {
  if (!statement.test(run[from]?.text.trim() ?? '') || /(?:\w+ ){5}/.test(run[from]?.text ?? '')) return 0;
  let end = from + 1;
  while (/^\s+\S/.test(run[end]?.text ?? '')) end++;
  return end - from;
}

function headingIn(run: Comment[], position: number, language: Language): Role | undefined {
  const [before, comment, after] = [run[position - 1], run[position], run[position + 1]];
  if (!comment) return undefined;
  const text = comment.text
    .replace(/-\*-.*-\*-/, '')
    .replace(/(?<![\s;#=-])[\s;#=-]+$/, '')
    .trim();
  const header = comment.index < 2 ? /^(\S+\.\w+|\S+(?= ---))(?:\s+-{1,3}(?:\s+(.*))?)?$/.exec(text) : null;
  if (header) return { kind: 'heading', text: header[2] || (header[1] ?? ''), depth: 0 };
  const isRule = (other?: Comment): boolean =>
    other !== undefined && (other.marks > 8 || ruleLine.test(other.text));
  if (isRule(before) && isRule(after)) return { kind: 'heading', text, depth: 1 };
  const isAlike = (other?: Comment): boolean =>
    other?.marks === comment.marks && other.index > 0 && other.text !== '' && !structural.test(other.text);
  // Several lines of `;;;` in a row are a paragraph in an older style.
  const isOutline = language.lineComment === ';' || language.lineComment === '#';
  if (!isOutline || comment.marks < 3 || !/^\S/.test(comment.text) || isAlike(before) || isAlike(after)) {
    return undefined;
  }
  return { kind: 'heading', text: text.replace(/:$/, ''), depth: Math.min(comment.marks - 2, 6) };
}

/** Gives each comment of an unbroken run its role. */
function classifyRun(run: Comment[], language: Language, roles: Role[]): void {
  const paragraphs: Comment[][] = [[]];
  let inVariables = false;
  for (let position = 0; position < run.length; position++) {
    const comment = run[position] as Comment;
    const { index, text } = comment;
    inVariables ||=
      /^local variables:$/i.test(text) && run.slice(position).some((later) => /^end:$/i.test(later.text));
    const codeLines = inVariables ? 0 : (language.lisp ? commentedLisp : commentedStatement)(run, position);
    if (codeLines > 0) {
      for (const each of run.slice(position, position + codeLines)) roles[each.index] = { kind: 'code' };
      position += codeLines - 1;
    } else if (
      inVariables ||
      !text ||
      structural.test(text) ||
      ruleLine.test(text) ||
      /^licen[cs]e:?$/i.test(text)
    ) {
      roles[index] = { kind: 'boilerplate' };
    } else {
      roles[index] = headingIn(run, position, language) ?? {
        kind: 'prose',
        text: text.replace(/^\s*-\*-.*-\*-/, ''),
      };
    }
    if (/^end:$/i.test(text)) inVariables = false;
    if (roles[index]?.kind === 'prose') paragraphs.at(-1)?.push(comment);
    else paragraphs.push([]);
  }
  for (const paragraph of paragraphs) {
    if (!licence.test(paragraph.map(({ text }) => text.trim()).join(' '))) continue;
    for (const { index } of paragraph) roles[index] = { kind: 'boilerplate' };
  }
}

/** Outside Lisp, a comment stands inside a definition if the code before it opens one, or the code after it goes on with one. */
function interruptsCode({ lines }: Source, first: number, after: number): boolean {
  let [previous, next] = [first - 1, after];
  while (lines[previous]?.trim() === '') previous--;
  while (lines[next]?.trim() === '') next++;
  return (
    /^@|^\w.*\s(?:in|then|do)$|;;$/.test(lines[previous] ?? '') ||
    /^(?:[ \t]|(?:else|elif|except|finally|end|fi|done|esac)\b)/.test(lines[next] ?? '')
  );
}

/** The role of each line. Only comments between top-level forms can be anything but code. */
export const rolesOf = perSource((source): Role[] => {
  const language = languageOf(source);
  if (language.lisp) formsOf(source);
  const markers = markersOf(source).byLine;
  const roles = source.lines.map((text, index): Role => {
    if (markers.has(index + 1)) return { kind: 'boilerplate' };
    return { kind: text.trim() || linesInForms(source).has(index + 1) ? 'code' : 'blank' };
  });
  let run: Comment[] = [];
  for (let index = 0; index <= source.lines.length; index++) {
    const comment = markers.has(index + 1) ? undefined : commentAt(source, index, language);
    // An indented comment right under code carries on that line's own comment.
    const trails =
      run.length === 0 && /^[ \t]/.test(source.lines[index] ?? '') && roles[index - 1]?.kind === 'code';
    if (comment && !trails) run.push(comment);
    else if (run.length > 0) {
      if (language.lisp || !interruptsCode(source, index - run.length, index)) {
        classifyRun(run, language, roles);
      }
      run = [];
    }
  }
  return roles;
});
