// Which lines of a source are code, and which stand inside a form, a string or a comment.
import type { Span } from '../../base/diagnostics/diagnostic.js';
import { withinTime } from '../../base/diagnostics/limits.js';
import { lineAtOffset, perSource, type Source } from '../../base/files/source.js';
import { escapeRegExp } from '../org/regexp.js';
import { type Language, languageOf } from './languages.js';
import { descend, readingOf } from './lisp.js';

/**
 * Outside Lisp there is no grammar to go by. These are the shapes in which the common languages let a
 * string run past the end of its line, and the comments and short strings that could hide their openers.
 */
function tokenPattern({ name, lineComment, blockComment }: Language): RegExp {
  const isShell = /sh$/.test(name);
  const within = isShell ? '' : '\\n';
  const comments = [
    blockComment &&
      `(?<block>${escapeRegExp(blockComment[0])}[^]*?(?:${escapeRegExp(blockComment[1])}|(?![^])))`,
    lineComment && `(?<![^\\s;])${escapeRegExp(lineComment)}.*`,
  ];
  const strings = [
    `"""[^]*?"""|'''[^]*?'''`,
    /^(?:html|xml|markdown)$/.test(name) && '<[A-Za-z][^<>]*>|^```[^]*?^```',
    name === 'nix' && `''[^]*?''`,
    name === 'lua' && '\\[(?<level>=*)\\[[^]*?\\]\\k<level>\\]',
    (isShell || /^(?:ruby|perl|php|dockerfile)$/.test(name)) &&
      `(?<!<)<<[-~]? *["']?(?<word>[A-Za-z_]\\w*)[^]*?(?:^[ \\t]*\\k<word>$|(?![^]))`,
    name === 'vim' &&
      '^[ \\t]*(?:lua|py\\w*|ruby|perl|let .*=) *<<(?: *(?:trim|eval))* *(?<word>\\S+)$[^]*?^[ \\t]*\\k<word>$',
    name === 'makefile' && '^(?:\\w+ )?define [^]*?^endef',
    name === 'latex' && '\\\\begin\\{(?<word>[vV]erbatim|lstlisting|minted)\\}[^]*?\\\\end\\{\\k<word>\\}',
    name === 'yaml' && '^(?<indent> *)\\S.* [|>][-+]?$(?:\\n*\\n\\k<indent> .*)+',
    `"(?:[^"\\\\${within}]|\\\\[^])*"|'[^'${within}]*'`,
    /^(?:js|typescript|go)$/.test(name) && '`(?:[^`\\\\]|\\\\[^])*`',
    '\\\\[^]',
  ];
  const any = (patterns: unknown[]): string => patterns.filter(Boolean).join('|') || '(?!)';
  return new RegExp(`(?<comment>${any(comments)})|(?<string>${any(strings)})|[()[\\]{}]`, 'gm');
}

interface Layout {
  /** Lines that start inside a string. */
  inString: Set<number>;
  /** Lines that start inside a form, a bracket or a string. */
  inForm: Set<number>;
  /** Lines that hold nothing but part of a block comment. */
  inComment: Set<number>;
}

/** Adds the lines that start within the span. */
function addLines(lines: Set<number>, source: Source, { start, end }: Span): void {
  const last = lineAtOffset(source, end);
  for (let line = lineAtOffset(source, start) + 1; line <= last; line++) lines.add(line);
}

function otherLayout(source: Source, language: Language, layout: Layout): void {
  const open: number[] = [];
  for (const { 0: token, index: start, groups } of source.text.matchAll(tokenPattern(language))) {
    const span = { start, end: start + token.length };
    if (groups?.block) {
      addLines(layout.inComment, source, span);
      const [first, last] = [lineAtOffset(source, start), lineAtOffset(source, span.end)];
      if (source.lines[first - 1]?.trimStart().startsWith(token.split('\n', 1)[0] ?? '')) {
        layout.inComment.add(first);
      }
      if (!source.lines[last - 1]?.trimEnd().endsWith(language.blockComment?.[1] ?? '')) {
        layout.inComment.delete(last);
      }
    }
    if (groups?.string) addLines(layout.inString, source, span);
    if (groups?.string || groups?.block) addLines(layout.inForm, source, span);
    else if ('([{'.includes(token)) open.push(start);
    else if (open.length > 0 && ')]}'.includes(token)) {
      const opener = open.pop() ?? start;
      if (open.length === 0) addLines(layout.inForm, source, { start: opener, end: start });
    }
  }
}

const layoutOf = perSource((source): Layout => {
  const layout: Layout = { inString: new Set(), inForm: new Set(), inComment: new Set() };
  const language = languageOf(source);
  if (language.lisp) {
    const { forms, comments } = readingOf(source);
    for (const comment of comments) {
      addLines(layout.inComment, source, { ...comment, start: comment.start - 1 });
    }
    for (const form of [...forms, ...comments]) addLines(layout.inForm, source, form);
    for (const form of descend(forms)) if (form.kind === 'string') addLines(layout.inString, source, form);
  } else if (language.comment) {
    withinTime(`the code of ${source.name}`, () => otherLayout(source, language, layout));
  }
  return layout;
});

export const linesInStrings = (source: Source): ReadonlySet<number> => layoutOf(source).inString;

export const linesInForms = (source: Source): ReadonlySet<number> => layoutOf(source).inForm;

/** For each line, whether it holds code: it is neither blank nor only a comment. */
export const codeLinesOf = perSource((source): boolean[] => {
  const { lineComment } = languageOf(source);
  const { inString, inComment } = layoutOf(source);
  return source.lines.map((line, index) => {
    const text = line.trim();
    if (!text || inComment.has(index + 1)) return false;
    return inString.has(index + 1) || !lineComment || !text.startsWith(lineComment);
  });
});

/** Outside Lisp: whether a line of code belongs to what stands above it, being indented, a closer or a further branch. */
export function continuesCode(line: string): boolean {
  const closer = /^(?:end(?:if|for|while|func\w*)?|fi|done|esac|then|do)(?![\w-]|\s*[:=(])/;
  const branch = /^(?:else|el(?:se)?if|elsif|except|finally|catch|rescue|ensure)(?![\w-]|\s*=)/;
  return /^[\s{})\]]|^end[)}]/.test(line) || closer.test(line) || branch.test(line);
}
