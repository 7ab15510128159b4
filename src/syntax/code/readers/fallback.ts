// Reads the languages that have no grammar, by brackets, indentation and the shapes that most of them share.

import { lazy } from '../../../base/collections/memoized.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { withinTime } from '../../../base/diagnostics/limits.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../../base/files/source.js';
import { escapeRegExp } from '../../org/regexp.js';
import type { CommentSyntax } from '../language.js';
import {
  blanked,
  type Definition,
  descend,
  type Form,
  linesWithin,
  nested,
  type Reader,
  type Tokens,
} from '../reader.js';

/** What a language without a parser tells the fallback. The patterns that are strings are parts of one regular expression. */
export interface Habits extends CommentSyntax {
  /** In the place of the pattern that its comment syntax gives. */
  commentPattern?: string;
  /** What runs over several lines like a string. */
  longString?: string;
  /** The lines around a function that goes on to its closing word, however it is indented. `open` captures `name`. */
  functions?: { open: RegExp; close: RegExp; aliasesOf(name: string): string[] };
  /** Whether its lines are settings, and not statements. */
  hasSettings?: boolean;
  /** Whether a bracket may be a key, as in `nmap [a`. That is so wherever lines are settings. */
  hasKeys?: boolean;
}

function tokenPattern({ lineComment, blockComment, commentPattern, longString }: Habits): RegExp {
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

/** The tokens, and the outermost pairs of brackets. */
type Scan = Tokens & { brackets: Span[] };

function scan(source: Source, habits: Habits): Scan {
  const found = { comments: [] as Span[], strings: [] as Span[], brackets: [] as Span[], doubts: [] };
  if (!habits.comment) return found;
  const open: number[] = [];
  const { text } = source;
  // Where brackets may be keys, only one that opens at the end of a line or closes at its start holds lines together.
  const isKey = (bracket: string, start: number): boolean => {
    if (!habits.hasKeys && !habits.hasSettings) return false;
    const line = lineAtOffset(source, start);
    const rest = '([{'.includes(bracket)
      ? text.slice(start + 1, offsetOfLine(source, line + 1))
      : text.slice(offsetOfLine(source, line), start);
    return /\S/.test(rest);
  };
  withinTime(`the code of ${source.name}`, () => {
    for (const { 0: token, index: start, groups } of source.text.matchAll(tokenPattern(habits))) {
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

/** A line that belongs to the form before it, although it is indented no further. */
const continuation =
  /^(?:[)\]}\\]|<\/|\{$|(?:end(?:if|for|while|try|f\w*)?|fi|done|esac|then|do)(?![\w.-]|\s*[:=(])|(?:else|elif|elsif|elseif|except|finally|catch|rescue)(?![\w-]|\s*=))/;

/** A form is a line with its decorators, and all that is indented under it or closes it. */
function formsIn(source: Source, { comments, strings, brackets }: Scan, { functions }: Habits): Form[] {
  const [inString, inBrackets] = [linesWithin(source, strings), linesWithin(source, brackets)];
  const code = blanked(source.text, comments).split('\n');
  const all: Form[] = [];
  const open: { form: Form; column: number; isFunction: boolean }[] = [];
  let isDecorated = false;
  source.lines.forEach((text, index) => {
    const column = code[index]?.search(/\S/) ?? -1;
    if (column < 0) return;
    const start = offsetOfLine(source, index + 1);
    if (!inString.has(index + 1)) {
      const continues = isDecorated || continuation.test(text.trim());
      const kept = Math.max(
        inBrackets.has(index + 1) ? 1 : 0,
        open.findLastIndex((each) => each.isFunction) + 1,
      );
      while (open.length > kept && (open.at(-1)?.column ?? 0) >= column + Number(continues)) open.pop();
      if (functions?.close.test(text)) {
        open.length = kept;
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
  return nested(all);
}

const identifier = String.raw`(?<name>[\p{L}_][\p{L}\p{N}_-]*)`;
const modifiers = '(?:(?:export|default|pub|async|static|local) +){0,3}';
const shape = (pattern: string): RegExp => new RegExp(pattern, 'u');

const programShapes = lazy(() => [
  shape(
    String.raw`^\s*${modifiers}(?<head>def|class|function|fn|func|struct|enum|trait|interface) +(?:\w+[.:])?${identifier}`,
  ),
  // An indented variable is most likely a local one.
  shape(`^${modifiers}(?<head>const|let|var|local|type|readonly|#define) +${identifier}`),
  shape(String.raw`^${identifier} *(?<head>\(\)) *(?:\{|$)`),
  shape(String.raw`^(?:\w+\.)*${identifier} *(?<head>[:?]?=)(?!=)`),
]);
const settingShapes = lazy(() => [shape(String.raw`^\s*"?${identifier}"? *(?<head>[:=])`)]);

/** Only a function with a closing word is certain. The others are likely enough to tell that a name has left the code. */
function definitionsIn(
  source: Source,
  forms: Form[],
  { comment, functions, hasSettings }: Habits,
): Definition[] {
  const shapes = hasSettings ? settingShapes() : comment ? programShapes() : [];
  return descend(forms).flatMap((form): Definition[] => {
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

export function fallbackReader(habits: Habits): Reader {
  const tokens = perSource((source) => scan(source, habits));
  const forms = perSource((source) => formsIn(source, tokens(source), habits));
  const definitions = (source: Source): Definition[] => definitionsIn(source, forms(source), habits);
  return { isExact: false, hasNames: habits.functions !== undefined, tokens, forms, definitions };
}
