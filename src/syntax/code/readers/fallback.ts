// This module reads the languages that have no grammar. It relies on brackets, indentation, and patterns that
// most languages share.

import { computeOnce } from '../../../base/collections/memoized.js';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { runWithTimeLimit } from '../../../base/diagnostics/limits.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../../base/files/source.js';
import { escapeRegExp } from '../../org/regexp.js';
import type { CommentSyntax } from '../language.js';
import {
  blankOutSpans,
  buildFormTree,
  type CodeReader,
  type CommentsAndStrings,
  continuationLineNumbersOfSpans,
  type Definition,
  type Form,
  flattenForms,
} from '../reader.js';

/**
 * `SyntaxRulesWithoutParser` describes a language that has no parser, so that its forms can be guessed. The
 * patterns are strings because they are joined into one regular expression.
 */
export interface SyntaxRulesWithoutParser extends CommentSyntax {
  /**
   * Set `commentPattern` to match comments with a custom pattern, instead of one built from the language's
   * comment delimiters.
   */
  commentPattern?: string;
  /** This pattern matches multi-line text that is treated as a string, such as a here-document. */
  longString?: string;
  /**
   * Set `functions` if the language ends a function with a keyword such as `endfunction`. `open` matches a
   * function's first line, and must capture a group called `name`. `close` matches the function's last line.
   */
  functions?: { open: RegExp; close: RegExp; aliasesOf(name: string): string[] };
  /** `hasSettings` is true if the language's lines are settings, such as `key = value`, and not statements. */
  hasSettings?: boolean;
  /**
   * `hasKeys` is true if a bracket may be a keyboard key, as in `nmap [a`, and so need not be closed. Setting
   * `hasSettings` implies `hasKeys`.
   */
  hasKeys?: boolean;
}

function tokenPattern({
  lineComment,
  blockComment,
  commentPattern,
  longString,
}: SyntaxRulesWithoutParser): RegExp {
  const block =
    blockComment && `${escapeRegExp(blockComment[0])}[^]*?(?:${escapeRegExp(blockComment[1])}|(?![^]))`;
  const line = lineComment && String.raw`(?<![^\s;])${escapeRegExp(lineComment)}.*`;
  const quoted = String.raw`"""[^]*?"""|'{3}[^]*?'{3}|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\n]|(?<=\\)\n)*'|\\[^]`;
  const any = (patterns: unknown[]): string => patterns.filter(Boolean).join('|') || '(?!)';
  return new RegExp(
    `(?<comment>${commentPattern ?? any([block, line])})|(?<string>${any([longString, quoted])})|[()[\\]{}]`,
    'gm',
  );
}

/** A `Scan` holds a source's comments and strings, and the spans of its outermost pairs of brackets. */
type Scan = CommentsAndStrings & { brackets: TextSpan[] };

function scan(source: Source, syntax: SyntaxRulesWithoutParser): Scan {
  const found = {
    comments: [] as TextSpan[],
    strings: [] as TextSpan[],
    brackets: [] as TextSpan[],
    doubts: [],
  };
  if (!syntax.comment) return found;
  const open: number[] = [];
  const { text } = source;
  // In some languages a bracket may be a keyboard key, as in `nmap [a`. In those languages, an opening bracket
  // counts only at the end of a line, and a closing bracket only at the start of a line.
  const isKey = (bracket: string, start: number): boolean => {
    if (!syntax.hasKeys && !syntax.hasSettings) return false;
    const line = lineAtOffset(source, start);
    const rest = '([{'.includes(bracket)
      ? text.slice(start + 1, offsetOfLine(source, line + 1))
      : text.slice(offsetOfLine(source, line), start);
    return /\S/.test(rest);
  };
  runWithTimeLimit(`the code of ${source.name}`, () => {
    for (const { 0: token, index: start, groups } of source.text.matchAll(tokenPattern(syntax))) {
      const end = start + token.length;
      if (groups?.comment) found.comments.push({ start, end });
      else if (groups?.string) found.strings.push({ start, end });
      else if (isKey(token, start)) continue;
      else if ('([{'.includes(token)) open.push(start);
      else if (open.length === 1) found.brackets.push({ start: open.pop() ?? start, end });
      else open.pop();
    }
  });
  return found;
}

/**
 * This pattern matches a line such as `else` or `}`, which belongs to the previous form without being indented
 * under it.
 */
const continuation =
  /^(?:[)\]}\\]|<\/|\{$|(?:end(?:if|for|while|try|f\w*)?|fi|done|esac|then|do)(?![\w.-]|\s*[:=(])|(?:else|elif|elsif|elseif|except|finally|catch|rescue)(?![\w-]|\s*=))/;

/**
 * Split a source into forms by indentation. A form is a line together with its decorators, the lines indented
 * under it, and the line that closes it.
 */
function formsIn(
  source: Source,
  { comments, strings, brackets }: Scan,
  { functions }: SyntaxRulesWithoutParser,
): Form[] {
  const [inString, inBrackets] = [
    continuationLineNumbersOfSpans(source, strings),
    continuationLineNumbersOfSpans(source, brackets),
  ];
  const code = blankOutSpans(source.text, comments).split('\n');
  const all: Form[] = [];
  const open: { form: Form; column: number; isFunction: boolean }[] = [];
  let isDecorated = false;
  source.lines.forEach((text, index) => {
    const column = code[index]?.search(/\S/) ?? -1;
    if (column < 0) return;
    const start = offsetOfLine(source, index + 1);
    if (!inString.has(index + 1)) {
      const continues = isDecorated || continuation.test(text.trim());
      const minOpenForms = Math.max(
        inBrackets.has(index + 1) ? 1 : 0,
        open.findLastIndex((each) => each.isFunction) + 1,
      );
      while (open.length > minOpenForms && (open.at(-1)?.column ?? 0) >= column + Number(continues)) open.pop();
      if (functions?.close.test(text)) {
        open.length = minOpenForms;
        Object.assign(open.at(-1) ?? {}, { isFunction: false });
      } else if (!continues || open.length === 0) {
        const form = { start: start + column, end: 0, children: [] };
        all.push(form);
        open.push({ form, column, isFunction: Boolean(functions?.open.test(text)) });
      } else if (isDecorated) Object.assign(open.at(-1)?.form ?? {}, { afterDecorators: start + column });
      isDecorated = /^\s*@[A-Z][\w.]*(?:\(.*\))?\s*$/.test(text);
    }
    for (const { form } of open) form.end = start + text.trimEnd().length;
  });
  return buildFormTree(all);
}

const identifier = String.raw`(?<name>[\p{L}_][\p{L}\p{N}_-]*)`;
const modifiers = '(?:(?:export|default|pub|async|static|local) +){0,3}';
const unicodeRegExp = (pattern: string): RegExp => new RegExp(pattern, 'u');

const codeDefinitionPatterns = computeOnce(() => [
  unicodeRegExp(
    String.raw`^\s*${modifiers}(?<head>def|class|function|fn|func|struct|enum|trait|interface) +(?:\w+[.:])?${identifier}`,
  ),
  // Match variables only at the start of a line, because an indented variable is most likely local.
  unicodeRegExp(`^${modifiers}(?<head>const|let|var|local|type|readonly|#define) +${identifier}`),
  unicodeRegExp(String.raw`^${identifier} *(?<head>\(\)) *(?:\{|$)`),
  unicodeRegExp(String.raw`^(?:\w+\.)*${identifier} *(?<head>[:?]?=)(?!=)`),
]);
const settingPatterns = computeOnce(() => [unicodeRegExp(String.raw`^\s*"?${identifier}"? *(?<head>[:=])`)]);

/**
 * Find definitions by matching patterns against each form's first line. Most results are marked as guesses,
 * which is still enough to notice that a name was removed. Only a function that ends in a keyword such as
 * `endfunction` is certain.
 */
function definitionsIn(
  source: Source,
  forms: Form[],
  { comment, functions, hasSettings }: SyntaxRulesWithoutParser,
): Definition[] {
  const shapes = hasSettings ? settingPatterns() : comment ? codeDefinitionPatterns() : [];
  return flattenForms(forms).flatMap((form): Definition[] => {
    const line = lineAtOffset(source, form.afterDecorators ?? form.start);
    const text = source.lines[line - 1] ?? '';
    const certain = functions?.open.exec(text);
    const match = certain ?? shapes.map((each) => each.exec(text)).find(Boolean);
    const { name, head = 'function' } = match?.groups ?? {};
    if (!name) return [];
    const at = offsetOfLine(source, line) + (match?.[0].lastIndexOf(name) ?? 0);
    const place = { form, at, body: { start: at + name.length, end: form.end } };
    return certain
      ? [
          {
            name,
            aliases: functions?.aliasesOf(name),
            head,
            kind: 'function',
            role: 'definition',
            ...place,
          },
        ]
      : [{ name, head, kind: 'other', role: 'setting', isGuess: true, ...place }];
  });
}

export function createFallbackReader(syntax: SyntaxRulesWithoutParser): CodeReader {
  const tokens = memoizePerSource((source) => scan(source, syntax));
  const forms = memoizePerSource((source) => formsIn(source, tokens(source), syntax));
  const definitions = (source: Source): Definition[] => definitionsIn(source, forms(source), syntax);
  return { isExact: false, hasNames: syntax.functions !== undefined, tokens, forms, definitions };
}
