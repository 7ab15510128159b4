// The names in a piece of code, in any language. Outside Lisp they go by the shapes that most languages share.
import { perSource, type Source } from '../../../base/files/source.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { codeLinesOf, linesInStrings } from '../../../syntax/code/lines.js';
import { readingOf } from '../../../syntax/code/lisp.js';
import { formsByLine } from '../forms.js';
import { type Declaration, lispDeclarations, lispNames } from './lisp-names.js';

/** Each run of characters that could be a Lisp symbol, and each of its parts that could be a name elsewhere. */
export function wordsIn(text: string): string[] {
  return [/[^\s()[\]"'`,;#]+/g, /[\p{L}\p{N}_-]+/gu, /[\p{L}\p{N}_]+/gu].flatMap(
    (word) => text.match(word) ?? [],
  );
}

const identifier = String.raw`(?<name>[\p{L}_][\p{L}\p{N}_-]*)`;
const modifiers = '(?:(?:export|default|pub|async|static|local) +){0,3}';
const shape = (pattern: string): RegExp => new RegExp(pattern, 'u');

const anywhere = shape(
  String.raw`^\s*${modifiers}(?<head>def|class|function!?|fn|func|struct|enum|trait|interface|alias|export(?= +\w+=)) +(?:\w+[.:])?${identifier}`,
);
/** An indented variable is most likely a local one. */
const atMargin = [
  shape(`^${modifiers}(?<head>const|let|var|local|type|readonly|#define) +${identifier}`),
  shape(String.raw`^${identifier} *(?<head>\(\)) *(?:\{|$)`),
  shape(String.raw`^(?:\w+\.)*${identifier} *(?<head>[:?]?=)(?!=)`),
];
const setting = shape(String.raw`^\s*"?${identifier}"? *(?<head>[:=])`);

function otherDeclarations(source: Source): Declaration[] {
  const { name: language, comment } = languageOf(source);
  const isSettings = /^(?:yaml|toml|json|ini|conf.*)$/.test(language);
  const shapes = isSettings ? [setting] : comment ? [anywhere, ...atMargin] : [];
  return source.lines.flatMap((text, index) => {
    const line = index + 1;
    if (!codeLinesOf(source)[index] || linesInStrings(source).has(line)) return [];
    const { name, head = '' } = shapes.map((each) => each.exec(text)).find(Boolean)?.groups ?? {};
    if (!name) return [];
    const content = formsByLine(source).at(line)?.content ?? text;
    return [{ name, head, line, body: content.slice(content.indexOf(name) + name.length) }];
  });
}

/** What the code defines, declares or sets. It fails for Lisp that cannot be read. */
export const declarationsOf = perSource((source): Declaration[] =>
  (languageOf(source).lisp ? lispDeclarations(source) : otherDeclarations(source)).sort(
    (a, b) => a.line - b.line,
  ),
);

/** Every name that the code has, outside its comments. */
export const namesOf = perSource((source): ReadonlySet<string> => {
  const { lisp, lineComment } = languageOf(source);
  if (lisp && !readingOf(source).fault) return new Set(lispNames(source));
  const lessComment = (line: string): string =>
    lineComment ? (line.split(` ${lineComment} `)[0] ?? '') : line;
  return new Set(
    source.lines.flatMap((line, index) => (codeLinesOf(source)[index] ? wordsIn(lessComment(line)) : [])),
  );
});
