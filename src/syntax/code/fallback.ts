// Reads the languages that have no grammar, by brackets, indentation and the shapes that most of them share.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { withinTime } from '../../base/diagnostics/limits.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../base/files/source.js';
import { escapeRegExp } from '../org/regexp.js';
import { type Language, languageOf } from './languages.js';
import {
  blanked,
  type Definition,
  descend,
  type Form,
  linesWithin,
  nested,
  type Reader,
  type Tokens,
} from './reader.js';

const hereDocument = String.raw`(?<!<)<<[-~]?["']?(?<word>[A-Za-z_]\w*)[^]*?^[ \t]*\k<word>$`;
const tag = '<[A-Za-z][^<>]*>|^```[^]*?^```';

/** What runs over several lines like a string, by language. */
const longStrings: Record<string, string> = {
  perl: hereDocument,
  php: hereDocument,
  dockerfile: hereDocument,
  html: tag,
  xml: tag,
  markdown: tag,
  vim: String.raw`^[ \t]*(?:lua|py\w*|ruby|perl|let .*=) *<<(?: *(?:trim|eval))* *(?<word>\S+)$[^]*?^[ \t]*\k<word>$`,
  makefile: String.raw`^(?:\w+ )?define [^]*?^endef`,
  latex: String.raw`\\begin\{(?<word>[vV]erbatim|lstlisting|minted)\}[^]*?\\end\{\k<word>\}`,
};

const vimFunction = {
  open: /^\s*(?:export )?(?:fu(?:n(?:ction|ctio|cti|ct|c)?)?|def)(?:!\s*|\s+)(?<name>[\w:#.<>]+)\s*\(/,
  close: /^\s*(?:endf(?:u(?:n(?:ction|ctio|cti|ct|c)?)?)?|enddef)\b/,
};

function tokenPattern({ name, lineComment, blockComment }: Language): RegExp {
  const block =
    blockComment && `${escapeRegExp(blockComment[0])}[^]*?(?:${escapeRegExp(blockComment[1])}|(?![^]))`;
  const line = lineComment && String.raw`(?<![^\s;])${escapeRegExp(lineComment)}.*`;
  const quoted = String.raw`"""[^]*?"""|'{3}[^]*?'{3}|"(?:[^"\\\n]|\\[^])*"|'[^'\n]*'|\\[^]`;
  // In Vim, a quote starts a comment at the start of a line, or where nothing closes it.
  const comments = name === 'vim' ? [String.raw`(?<=^[ \t]*)".*|(?<=\s)"[^"\n]*$`] : [block, line];
  const any = (patterns: unknown[]): string => patterns.filter(Boolean).join('|') || '(?!)';
  return new RegExp(
    `(?<comment>${any(comments)})|(?<string>${any([longStrings[name], quoted])})|[()[\\]{}]`,
    'gm',
  );
}

/** Also the outermost pairs of brackets. */
const scan = perSource((source): Tokens & { brackets: Span[] } => {
  const found = { comments: [] as Span[], strings: [] as Span[], brackets: [] as Span[], faults: [] };
  const language = languageOf(source);
  if (!language.comment) return found;
  const open: number[] = [];
  withinTime(`the code of ${source.name}`, () => {
    for (const { 0: token, index: start, groups } of source.text.matchAll(tokenPattern(language))) {
      const end = start + token.length;
      if (groups?.comment) found.comments.push({ start, end });
      else if (groups?.string) found.strings.push({ start, end });
      else if ('([{'.includes(token)) open.push(start);
      else if (open.length === 1) found.brackets.push({ start: open.pop() ?? start, end });
      else open.pop();
    }
  });
  return found;
});

/** A line that belongs to the form before it, although it is indented no further. */
const continuation =
  /^(?:[)\]}\\]|<\/|\{$|(?:end(?:if|for|while|try|f\w*)?|fi|done|esac|then|do)(?![\w.-]|\s*[:=(])|(?:else|elif|elsif|elseif|except|finally|catch|rescue)(?![\w-]|\s*=))/;

/** A form is a line with its decorators, and all that is indented under it or closes it. */
const formsIn = perSource((source): Form[] => {
  const { comments, strings, brackets } = scan(source);
  const [inString, inBrackets] = [linesWithin(source, strings), linesWithin(source, brackets)];
  const code = blanked(source.text, comments).split('\n');
  const isVim = languageOf(source).name === 'vim';
  const all: Form[] = [];
  const open: { form: Form; column: number; isFunction: boolean }[] = [];
  let isDecorated = false;
  source.lines.forEach((text, index) => {
    const column = code[index]?.search(/\S/) ?? -1;
    if (column < 0) return;
    const start = offsetOfLine(source, index + 1);
    if (!inString.has(index + 1)) {
      const continues = isDecorated || continuation.test(text.trim());
      // A Vim function goes on to its `endfunction`, however it is indented.
      const kept = Math.max(
        inBrackets.has(index + 1) ? 1 : 0,
        open.findLastIndex((each) => each.isFunction) + 1,
      );
      while (open.length > kept && (open.at(-1)?.column ?? 0) >= column + Number(continues)) open.pop();
      if (isVim && vimFunction.close.test(text)) {
        open.length = kept;
        Object.assign(open.at(-1) ?? {}, { isFunction: false });
      } else if (!continues || open.length === 0) {
        const form = { start: start + column, end: 0, children: [] };
        all.push(form);
        open.push({ form, column, isFunction: isVim && vimFunction.open.test(text) });
      } else if (isDecorated) Object.assign(open.at(-1)?.form ?? {}, { afterDecorators: start + column });
      isDecorated = /^\s*@[A-Z][\w.]*(?:\(.*\))?\s*$/.test(text);
    }
    for (const { form } of open) form.end = start + text.trimEnd().length;
  });
  return nested(all);
});

const identifier = String.raw`(?<name>[\p{L}_][\p{L}\p{N}_-]*)`;
const modifiers = '(?:(?:export|default|pub|async|static|local) +){0,3}';
const shape = (pattern: string): RegExp => new RegExp(pattern, 'u');

const programShapes = [
  shape(
    String.raw`^\s*${modifiers}(?<head>def|class|function|fn|func|struct|enum|trait|interface) +(?:\w+[.:])?${identifier}`,
  ),
  // An indented variable is most likely a local one.
  shape(`^${modifiers}(?<head>const|let|var|local|type|readonly|#define) +${identifier}`),
  shape(String.raw`^${identifier} *(?<head>\(\)) *(?:\{|$)`),
  shape(String.raw`^(?:\w+\.)*${identifier} *(?<head>[:?]?=)(?!=)`),
];
const settingShape = shape(String.raw`^\s*"?${identifier}"? *(?<head>[:=])`);

/** Only a Vim function is certain. The others are likely enough to tell that a name has left the code. */
function definitionsIn(source: Source): Definition[] {
  const { name: language, comment } = languageOf(source);
  const shapes = /^(?:ini|conf.*)$/.test(language) ? [settingShape] : comment ? programShapes : [];
  return descend(formsIn(source)).flatMap((form): Definition[] => {
    const line = lineAtOffset(source, form.afterDecorators ?? form.start);
    const text = source.lines[line - 1] ?? '';
    const certain = language === 'vim' ? vimFunction.open.exec(text) : null;
    const match = certain ?? shapes.map((each) => each.exec(text)).find(Boolean);
    const { name, head = 'function' } = match?.groups ?? {};
    if (!name) return [];
    const at = offsetOfLine(source, line) + (match?.[0].lastIndexOf(name) ?? 0);
    const place = { form, at, body: { start: at + name.length, end: form.end } };
    return certain
      ? [
          {
            name,
            aliases: [name.replace(/^(?:\w:|<SID>)/i, '')],
            head,
            kind: 'function',
            role: 'definition',
            ...place,
          },
        ]
      : [{ name, head, kind: 'other', role: 'setting', ...place }];
  });
}

export function fallbackReader({ name }: Language): Reader {
  return { hasNames: name === 'vim', tokens: scan, forms: formsIn, definitions: definitionsIn };
}
