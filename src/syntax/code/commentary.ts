// Classifies each line of a commented source file as a heading, prose, code or boilerplate.

import path from 'node:path';
import { perSource, type Source } from '../../base/files/source.js';
import { boilerplateIn } from './boilerplate.js';
import { decoratedTitle, drawingsIn, ruledTitles, ruleLine } from './comment-shapes.js';
import { commentedStatement } from './commented-out.js';
import { tokensOf } from './facts.js';
import type { Comment, Language, Position } from './language.js';
import { languageOf } from './languages.js';
import { isTemplate, meantName } from './managed-names.js';
import { markersOf } from './markers.js';
import { codeLinesOf, linesInForms, requireReadable } from './outline.js';
import { isForTools } from './tool-comments.js';

/** The role of one line in a commented source file. */
export type Role =
  | { kind: 'code' | 'blank' | 'boilerplate' }
  /** The lines of a drawing keep their layout. */
  | { kind: 'prose'; text: string; isDrawn?: boolean }
  /** Depth 0 is the file's header line. */
  | { kind: 'heading'; text: string; depth: number };

/** As in `;;; _`, which only ends the section before it. */
const onlyPunctuation = /^[ -/:-@[-`{-~]*$/;
/** allout-mode writes `;;;_ + Title`, indented by its depth. */
const alloutBullet = /^_( *)[^\w\s] +/;
/** `init.el --- Summary`, or the name alone. */
const headerLine = /^([\w.+-]+\.\w+|[\w.+/-]+(?= ---))(?:\s+-{1,3}(?:\s+(.*))?)?$/;
/** `{{{ Title`, `Title {{{` or `Title {{{2`, also with two braces. */
const foldStart = /^\{{2,3}(\d)?(?![{\d])\s*([^{}]*)$|^([^{}]*?)\s*\{{3}(\d)?$|^([^{}]*?)\s+\{\{$/;
const foldEnd = /^\}{2,3}\d?$/;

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
  const { lineComment = '', blockComment, prose } = language;
  const written = (source.lines[index] ?? '').replace(/^\f+/, '');
  const line = prose?.allowsIndentation ? written.trimStart() : written;
  if (!lineComment || !line.startsWith(lineComment) || linesInForms(source).has(index + 1)) return undefined;
  if (blockComment && line.startsWith(blockComment[0])) return undefined;
  let marks = lineComment.length;
  while (line[marks] === lineComment.at(-1)) marks++;
  // Rust writes `//!` for a comment on the file itself.
  if (lineComment === '//' && line[marks] === '!') marks++;
  const rest = withoutTabs(line).slice(marks).trimEnd();
  return { index, marks, text: rest.replace(/^ /, ''), isSpaced: rest.startsWith(' ') };
}

/** The title on a file's first line, or on its second below one that must come first. */
function headerIn({ index, text }: Comment, { lines, path: file }: Source): string | undefined {
  const isAtTop = index === 0 || (index === 1 && /^#!|-\*-|^\s*$|^\W+$/.test(lines[0] ?? ''));
  const [, name, summary] = (isAtTop && headerLine.exec(titleIn(text.replace(/-\*-.*-\*-/, '')))) || [];
  return summary || (name === path.basename(file) || text.includes(' ---') ? name : undefined);
}

/** Without the marks that pad it on the right. */
const titleIn = (text: string): string => text.replace(/(?<!\s)\s+[;#=-][\s;#=-]*$|(?<!;);+$/, '').trim();

/** `~/.zshrc`, in a file that is stored as `dot_zshrc`. */
function namesFile(title: string, source: Source): boolean {
  const plain = (name: string): string => path.posix.basename(name).replace(/^\./, '');
  return !/\s/.test(title) && plain(title) === plain(meantName(path.basename(source.path), true));
}

const isSeparator = ({ text, marks }: Comment): boolean =>
  !text || ruleLine.test(text) || (marks > 2 && onlyPunctuation.test(text));

/** The words that the file's own lines of code start with. */
const openingWordsOf = perSource(
  (source) =>
    new Set(
      source.lines.flatMap(
        (line, index) => (codeLinesOf(source)[index] && /^\s*([a-z][\w.-]*)\s/.exec(line)?.[1]) || [],
      ),
    ),
);

class Classifier {
  /** The depth of the last heading that is no fold, and of the innermost fold. */
  private outlineDepth = 0;
  private foldDepth = 0;

  constructor(
    private readonly source: Source,
    private readonly language: Language,
    private readonly roles: Role[],
  ) {}

  /** Gives each comment between two pieces of code its role. */
  classify(run: Comment[], place: Position): void {
    const { language, roles } = this;
    const boilerplate = boilerplateIn(run, language, place);
    const texts = run.map((comment) => (boilerplate.has(comment) ? '' : comment.text));
    const commentedOut = (position: number): number =>
      language.prose?.commentedOut?.(texts, position) ??
      commentedStatement(texts, position, run[position]?.isSpaced ?? true, openingWordsOf(this.source));
    const { lineComment = '' } = language;
    const isCode = (comment: Comment): boolean => commentedOut(comment.index - (run[0]?.index ?? 0)) > 0;
    const drawn = drawingsIn(run, isCode, lineComment.slice(-1));
    const titles = ruledTitles(run, (comment) => boilerplate.has(comment) || drawn.has(comment));
    const knownRole = (comment: Comment): Role | undefined => {
      if (boilerplate.has(comment)) return { kind: 'boilerplate' };
      if (isForTools(comment, lineComment)) return { kind: 'code' };
      const text = drawn.get(comment);
      return (
        this.outlineRole(comment) ?? (text === undefined ? undefined : { kind: 'prose', text, isDrawn: true })
      );
    };
    for (let position = 0; position < run.length; ) {
      const comment = run[position] as Comment;
      const known = knownRole(comment);
      const code = known ? 0 : commentedOut(position);
      const role =
        known ?? (code ? { kind: 'code' } : this.roleOfWords(run, position, boilerplate, titles.has(comment)));
      for (const { index, marks } of run.slice(position, position + (code || 1)))
        if (marks > 0) roles[index] = role;
      position += code || 1;
    }
    for (const { index, text, marks } of run) {
      const partsCode = marks > 0 && !text && [-1, 1].every((step) => roles[index + step]?.kind === 'code');
      if (partsCode) roles[index] = { kind: 'code' };
    }
  }

  /** For the header line, a fold's marks, and an autoload cookie with code after it. */
  private outlineRole(comment: Comment): Role | undefined {
    const header = headerIn(comment, this.source);
    if (header) return { kind: 'heading', text: header, depth: 0 };
    const text = comment.text.trim();
    if (/^###\S*autoload\b/.test(text)) return { kind: 'code' };
    if (foldEnd.test(text)) {
      this.foldDepth = Math.max(0, this.foldDepth - 1);
      return { kind: 'boilerplate' };
    }
    const [fold, level, title, titleBefore, levelAfter, titleBeforeTwo] = foldStart.exec(text) ?? [];
    const words = titleIn(title ?? titleBefore ?? titleBeforeTwo ?? '');
    // `vim.cmd {{` is code that is commented out.
    if (!fold || (titleBeforeTwo !== undefined && !/^\p{Lu}/u.test(words))) return undefined;
    this.foldDepth = Number(level ?? levelAfter ?? this.foldDepth + 1);
    return words
      ? { kind: 'heading', text: words, depth: Math.min(this.outlineDepth + this.foldDepth, 6) }
      : { kind: 'boilerplate' };
  }

  private roleOfWords(
    run: Comment[],
    position: number,
    boilerplate: ReadonlySet<Comment>,
    isRuled: boolean,
  ): Role {
    const [before, comment, after] = [run[position - 1], run[position] as Comment, run[position + 1]];
    if (isSeparator(comment)) return { kind: 'boilerplate' };
    const text = comment.index < 2 ? comment.text.replace(/\s*-\*-.*-\*-/, '') : comment.text;
    const heading = (title: string, depth: number): Role => {
      if (this.foldDepth === 0) this.outlineDepth = depth;
      return { kind: 'heading', text: title, depth: Math.min(depth + this.foldDepth, 6) };
    };
    const decorated = decoratedTitle(text);
    // A banner that only names its file would repeat the file's own heading.
    if (isRuled && comment.index < 8 && namesFile(titleIn(text), this.source)) return { kind: 'boilerplate' };
    if (isRuled) return heading(decorated ?? titleIn(text), 1);
    // Where a file has ruled titles too, these stand below them.
    if (decorated && !(this.language.lineComment === ';' && comment.marks >= 3)) return heading(decorated, 2);
    const isAlike = (other?: Comment): boolean =>
      other?.marks === comment.marks &&
      other.index > 0 &&
      !onlyPunctuation.test(other.text) &&
      !boilerplate.has(other);
    const hasOutlineMarks =
      /^[;#]$/.test(this.language.lineComment ?? '') && comment.marks >= 3 && /^\S/.test(text);
    const [bullet = '', indentation = ''] = alloutBullet.exec(text) ?? [];
    // Several lines of `;;;` in a row are a paragraph in an older style.
    if (!hasOutlineMarks || (!bullet && (isAlike(before) || isAlike(after)))) return { kind: 'prose', text };
    return heading(
      titleIn(text.slice(bullet.length)).replace(/:$/, ''),
      comment.marks - 2 + indentation.length,
    );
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
  const roles = source.lines.map((_, index) => plainRole(source, index));
  // In a template that does not parse, what looks like a comment may be inside anything.
  if (isTemplate(source.path) && tokensOf(source).doubts.length > 0) return roles;
  requireReadable(source);
  const firstCode = codeLinesOf(source).concat(true).indexOf(true);
  const lastCode = codeLinesOf(source).lastIndexOf(true);
  const classifier = new Classifier(source, language, roles);
  let run: Comment[] = [];
  for (let index = 0; index <= source.lines.length; index++) {
    const isWritten = index === source.lines.length || roles[index]?.kind === 'code';
    const comment = isWritten
      ? commentAt(source, index, language)
      : { index, marks: 0, text: '', isSpaced: false };
    // An indented comment right under code carries on that line's own comment.
    const trails =
      run.length === 0 && /^[ \t]/.test(source.lines[index] ?? '') && roles[index - 1]?.kind === 'code';
    if (comment && !trails) run.push(comment);
    else if (run.length > 0) {
      classifier.classify(run, { isBeforeCode: index <= firstCode, isAfterCode: index > lastCode });
      run = [];
    }
  }
  return roles;
});
