// This module classifies each line of a commented source file as a heading, prose, code or boilerplate.

import path from 'node:path';
import { memoizePerSource, type Source } from '../../base/files/source.js';
import { findBoilerplateComments } from './boilerplate.js';
import {
  findAsciiDrawings,
  findUnderlinedOrBoxedTitles,
  horizontalRulePattern,
  parseDecoratedTitle,
} from './comment-shapes.js';
import { commentedOutStatementLength } from './commented-out.js';
import { commentsAndStringsOf } from './facts.js';
import type { CommentPositionInFile, Language, WholeLineComment } from './language.js';
import { languageOf } from './languages.js';
import { installedDotfileName, isDotfileTemplate } from './managed-names.js';
import { markerIndexOf } from './markers.js';
import { linesStartingInsideForms, throwUnlessParsedToEnd, whichLinesHaveCode } from './outline.js';
import { isLinterOrToolPragma } from './tool-comments.js';

/**
 * A `ProseOrCodeRole` says how one line of a source file is treated when the file is shown as prose and code.
 */
export type ProseOrCodeRole =
  | { kind: 'code' | 'blank' | 'boilerplate' }
  /** `isDrawn` marks a line of an ASCII drawing, whose layout must be preserved. */
  | { kind: 'prose'; text: string; isDrawn?: boolean }
  /** A heading has depth 0 if it is the file's own title, such as `Summary` in `;;; init.el --- Summary`. */
  | { kind: 'heading'; text: string; depth: number };

/**
 * This pattern matches a comment that holds only punctuation, such as `;;; _`. Authors use such comments to end
 * a section.
 */
const onlyPunctuation = /^[ -/:-@[-`{-~]*$/;
/**
 * Emacs's allout-mode writes a heading as `;;;_ + Title`, with more spaces before the bullet at deeper levels.
 */
const alloutBullet = /^_( *)[^\w\s] +/;
/** A header line has the form `init.el --- Summary`, or holds only the file's name. */
const headerLine = /^([\w.+-]+\.\w+|[\w.+/-]+(?= ---))(?:\s+-{1,3}(?:\s+(.*))?)?$/;
/**
 * A comment opens a Vim-style fold with `{{{ Title`, `Title {{{` or `Title {{{2`. Variants with two braces are
 * accepted too.
 */
const foldStart = /^\{{2,3}(\d)?(?![{\d])\s*([^{}]*)$|^([^{}]*?)\s*\{{3}(\d)?$|^([^{}]*?)\s+\{\{$/;
const foldEnd = /^\}{2,3}\d?$/;

/**
 * Replace tabs with spaces. Pass the whole line, including its comment characters, because tab stops are
 * counted from the start of the line.
 */
function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, offset: number) => {
    const width = 8 - ((offset + added) % 8);
    added += width - 1;
    return ' '.repeat(width);
  });
}

function commentAt(source: Source, index: number, language: Language): WholeLineComment | undefined {
  const { lineComment = '', blockComment, prose } = language;
  const written = (source.lines[index] ?? '').replace(/^\f+/, '');
  const line = prose?.allowsIndentation ? written.trimStart() : written;
  if (!lineComment || !line.startsWith(lineComment) || linesStartingInsideForms(source).has(index + 1))
    return undefined;
  if (blockComment && line.startsWith(blockComment[0])) return undefined;
  let marks = lineComment.length;
  while (line[marks] === lineComment.at(-1)) marks++;
  // Rust writes `//!` for a comment on the file itself.
  if (lineComment === '//' && line[marks] === '!') marks++;
  const rest = expandTabs(line).slice(marks).trimEnd();
  return { index, marks, text: rest.replace(/^ /, ''), isSpaced: rest.startsWith(' ') };
}

/**
 * Return the file's title from a header comment such as `;;; init.el --- Summary`. The header is normally the
 * first line. It may also come second, after a line such as `#!/bin/sh`.
 */
function headerTitleOf({ index, text }: WholeLineComment, { lines, path: file }: Source): string | undefined {
  const isAtTop = index === 0 || (index === 1 && /^#!|-\*-|^\s*$|^\W+$/.test(lines[0] ?? ''));
  const [, name, summary] =
    (isAtTop && headerLine.exec(trimTitleDecoration(text.replace(/-\*-.*-\*-/, '')))) || [];
  return summary || (name === path.basename(file) || text.includes(' ---') ? name : undefined);
}

/** Remove the decoration at the end of a title, such as the dashes in `Keys -----`. */
const trimTitleDecoration = (text: string): string =>
  text.replace(/(?<!\s)\s+[;#=-][\s;#=-]*$|(?<!;);+$/, '').trim();

/**
 * Check whether a title is just the name of its own file, such as `~/.zshrc` in a file stored as `dot_zshrc`.
 */
function isOwnFileName(title: string, source: Source): boolean {
  const plain = (name: string): string => path.posix.basename(name).replace(/^\./, '');
  return !/\s/.test(title) && plain(title) === plain(installedDotfileName(path.basename(source.path), true));
}

const isSeparator = ({ text, marks }: WholeLineComment): boolean =>
  !text || horizontalRulePattern.test(text) || (marks > 2 && onlyPunctuation.test(text));

/**
 * Collect the first word of each line of code in a file. A comment that starts with one of these words, such as
 * `bind`, may be a commented-out setting.
 */
const openingWordsOf = memoizePerSource(
  (source) =>
    new Set(
      source.lines.flatMap(
        (line, index) => (whichLinesHaveCode(source)[index] && /^\s*([a-z][\w.-]*)\s/.exec(line)?.[1]) || [],
      ),
    ),
);

class CommentClassifier {
  /**
   * `outlineDepth` is the depth of the latest heading outside any Vim-style `{{{` fold. `foldDepth` counts the
   * folds that are open.
   */
  private outlineDepth = 0;
  private foldDepth = 0;

  constructor(
    private readonly source: Source,
    private readonly language: Language,
    private readonly roles: ProseOrCodeRole[],
  ) {}

  /** Assign a role to each comment in a run of consecutive comment lines and blank lines. */
  classify(run: WholeLineComment[], place: CommentPositionInFile): void {
    const { language, roles } = this;
    const boilerplate = findBoilerplateComments(run, language, place);
    const texts = run.map((comment) => (boilerplate.has(comment) ? '' : comment.text));
    const countCodeLines = (position: number): number =>
      language.prose?.commentedOut?.(texts, position) ??
      commentedOutStatementLength(
        texts,
        position,
        run[position]?.isSpaced ?? true,
        openingWordsOf(this.source),
      );
    const { lineComment = '' } = language;
    const isCode = (comment: WholeLineComment): boolean =>
      countCodeLines(comment.index - (run[0]?.index ?? 0)) > 0;
    const drawn = findAsciiDrawings(run, isCode, lineComment.slice(-1));
    const titles = findUnderlinedOrBoxedTitles(
      run,
      (comment) => boilerplate.has(comment) || drawn.has(comment),
    );
    const knownRole = (comment: WholeLineComment): ProseOrCodeRole | undefined => {
      if (boilerplate.has(comment)) return { kind: 'boilerplate' };
      if (isLinterOrToolPragma(comment, lineComment)) return { kind: 'code' };
      const text = drawn.get(comment);
      return (
        this.structuralRole(comment) ??
        (text === undefined ? undefined : { kind: 'prose', text, isDrawn: true })
      );
    };
    for (let position = 0; position < run.length; ) {
      const comment = run[position] as WholeLineComment;
      const known = knownRole(comment);
      const code = known ? 0 : countCodeLines(position);
      const role =
        known ??
        (code ? { kind: 'code' } : this.proseOrHeadingRole(run, position, boilerplate, titles.has(comment)));
      for (const { index, marks } of run.slice(position, position + (code || 1)))
        if (marks > 0) roles[index] = role;
      position += code || 1;
    }
    for (const { index, text, marks } of run) {
      const isBetweenCode = marks > 0 && !text && [-1, 1].every((step) => roles[index + step]?.kind === 'code');
      if (isBetweenCode) roles[index] = { kind: 'code' };
    }
  }

  /**
   * Return the role of a file's header line, a fold marker such as `{{{`, or an autoload cookie. Return
   * undefined for any other comment.
   */
  private structuralRole(comment: WholeLineComment): ProseOrCodeRole | undefined {
    const header = headerTitleOf(comment, this.source);
    if (header) return { kind: 'heading', text: header, depth: 0 };
    const text = comment.text.trim();
    if (/^###\S*autoload\b/.test(text)) return { kind: 'code' };
    if (foldEnd.test(text)) {
      this.foldDepth = Math.max(0, this.foldDepth - 1);
      return { kind: 'boilerplate' };
    }
    const [fold, level, title, titleBefore, levelAfter, titleBeforeTwo] = foldStart.exec(text) ?? [];
    const words = trimTitleDecoration(title ?? titleBefore ?? titleBeforeTwo ?? '');
    // Accept `Title {{` as a fold only if the title starts with a capital letter. A comment such as
    // `vim.cmd {{` is commented-out code.
    if (!fold || (titleBeforeTwo !== undefined && !/^\p{Lu}/u.test(words))) return undefined;
    this.foldDepth = Number(level ?? levelAfter ?? this.foldDepth + 1);
    return words
      ? { kind: 'heading', text: words, depth: Math.min(this.outlineDepth + this.foldDepth, 6) }
      : { kind: 'boilerplate' };
  }

  private proseOrHeadingRole(
    run: WholeLineComment[],
    position: number,
    boilerplate: ReadonlySet<WholeLineComment>,
    isRuled: boolean,
  ): ProseOrCodeRole {
    const [before, comment, after] = [run[position - 1], run[position] as WholeLineComment, run[position + 1]];
    if (isSeparator(comment)) return { kind: 'boilerplate' };
    const text = comment.index < 2 ? comment.text.replace(/\s*-\*-.*-\*-/, '') : comment.text;
    const heading = (title: string, depth: number): ProseOrCodeRole => {
      if (this.foldDepth === 0) this.outlineDepth = depth;
      return { kind: 'heading', text: title, depth: Math.min(depth + this.foldDepth, 6) };
    };
    const decorated = parseDecoratedTitle(text);
    // A banner near the top of a file often just repeats the file's name. Drop that banner, since the page
    // already has a heading for the file.
    if (isRuled && comment.index < 8 && isOwnFileName(trimTitleDecoration(text), this.source))
      return { kind: 'boilerplate' };
    if (isRuled) return heading(decorated ?? trimTitleDecoration(text), 1);
    // A title written as `=== Title ===` gets depth 2. That nests it under titles that are underlined or boxed
    // with `-----` lines, which get depth 1.
    if (decorated && !(this.language.lineComment === ';' && comment.marks >= 3)) return heading(decorated, 2);
    const isAlike = (other?: WholeLineComment): boolean =>
      other?.marks === comment.marks &&
      other.index > 0 &&
      !onlyPunctuation.test(other.text) &&
      !boilerplate.has(other);
    const hasOutlineMarks =
      /^[;#]$/.test(this.language.lineComment ?? '') && comment.marks >= 3 && /^\S/.test(text);
    const [bullet = '', indentation = ''] = alloutBullet.exec(text) ?? [];
    // A single `;;;` line is a heading. Several in a row are a paragraph, written in an older commenting style.
    if (!hasOutlineMarks || (!bullet && (isAlike(before) || isAlike(after)))) return { kind: 'prose', text };
    return heading(
      trimTitleDecoration(text.slice(bullet.length)).replace(/:$/, ''),
      comment.marks - 2 + indentation.length,
    );
  }
}

/**
 * Give a line its initial role: code, blank or boilerplate. A comment starts out as code, and may be
 * reclassified later. A line with only a form feed is boilerplate, which keeps it off the page.
 */
function initialRole(source: Source, index: number): ProseOrCodeRole {
  const text = source.lines[index] ?? '';
  if (markerIndexOf(source).byLine.has(index + 1)) return { kind: 'boilerplate' };
  if (text.trim() || linesStartingInsideForms(source).has(index + 1)) return { kind: 'code' };
  return { kind: text.includes('\f') ? 'boilerplate' : 'blank' };
}

/**
 * Return the role of each line of a source. Only comments between top-level forms can become prose or headings;
 * a comment inside a form counts as code.
 */
export const classifyLinesAsProseOrCode = memoizePerSource((source): ProseOrCodeRole[] => {
  const language = languageOf(source);
  const roles = source.lines.map((_, index) => initialRole(source, index));
  // If a dotfile template has syntax errors, we cannot tell real comments from text inside a string or a form.
  // Leave all of the template's comments as code.
  if (isDotfileTemplate(source.path) && commentsAndStringsOf(source).doubts.length > 0) return roles;
  throwUnlessParsedToEnd(source);
  const firstCode = whichLinesHaveCode(source).concat(true).indexOf(true);
  const lastCode = whichLinesHaveCode(source).lastIndexOf(true);
  const classifier = new CommentClassifier(source, language, roles);
  let run: WholeLineComment[] = [];
  for (let index = 0; index <= source.lines.length; index++) {
    const isCodeOrEnd = index === source.lines.length || roles[index]?.kind === 'code';
    const comment = isCodeOrEnd
      ? commentAt(source, index, language)
      : { index, marks: 0, text: '', isSpaced: false };
    // A comment at the end of a line of code often continues, indented, on the next line. So keep an indented
    // comment with the code directly above it.
    const continuesTrailingComment =
      run.length === 0 && /^[ \t]/.test(source.lines[index] ?? '') && roles[index - 1]?.kind === 'code';
    if (comment && !continuesTrailingComment) run.push(comment);
    else if (run.length > 0) {
      classifier.classify(run, { isBeforeCode: index <= firstCode, isAfterCode: index > lastCode });
      run = [];
    }
  }
  return roles;
});
