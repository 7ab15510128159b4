// The names that a document's published inline code could mean.

import { at, type Line, type Place } from '../../../base/diagnostics/diagnostic.js';
import type { Files } from '../../../base/files/files.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import { lineOf, type Source } from '../../../base/files/source.js';
import type { InlineCode } from '../../../pipeline/export/context.js';
import type { Document } from '../../../pipeline/project/documents.js';
import { authored } from '../../../syntax/markdown/blocks.js';
import { firstLine, markdownOf, nodesIn } from '../../../syntax/markdown/parse.js';
import { escapeRegExp } from '../../../syntax/org/regexp.js';

export interface Mention {
  name: string;
  /** All of the inline code that it stands in. */
  value: string;
  line: Line;
}

const isCall = /^['`#]*\(|^(?:M-x|C-h [fvo]) /;
const looksLikeCode = /\w[-_/]+\w|[a-z][A-Z]/;

/** In `git status` or `C-c a`, a plain word is not taken for a name in the code. */
function namesIn(value: string): string[] {
  const words = value.match(/[^\s()[\]"'`,;#]+/g) ?? [];
  const isAllNames = words.length === 1 || isCall.test(value);
  // `$NAME`, `${NAME}`, `NAME=1` and `name(arguments)`, as other languages write them.
  const elsewhere = /^\$\{?(\w+)\}?$|^(\w+)(?: ?=|\()/.exec(value)?.slice(1).find(Boolean);
  // `vim.opt.number` and `M.setup()` are declared by their last parts. `init.lua` is more likely a file.
  const field = /^(?:\w+\.){2,}(\w+)(?: ?=|$)|^(?:\w+[.:])+(\w+)(?: ?=|\()/.exec(value)?.slice(1).find(Boolean);
  const names = words.filter((word) => isAllNames || looksLikeCode.test(word));
  return [...new Set([...names, elsewhere, field])].filter((name) => name !== undefined);
}

/** A Markdown document's own text goes to the page as it is, so the export has not seen it. */
function markdownCode(source: Source): InlineCode[] {
  return nodesIn(markdownOf(authored(source))).flatMap((node) =>
    node.type === 'inlineCode' ? [{ value: node.value, line: lineOf(source, firstLine(node)) }] : [],
  );
}

export function inlineCodeIn(files: Files, { exported }: Document): InlineCode[] {
  return [
    ...(isMarkdownFile(exported.path) ? markdownCode(files.read(exported.path)) : []),
    ...exported.inlineCode,
  ];
}

export const mentionsIn = ({ value, line }: InlineCode): Mention[] =>
  namesIn(value).map((name) => ({ name, value, line }));

const wholeIndexOf = (text: string, part: string): number =>
  text.search(new RegExp(`${escapeRegExp(part)}(?![\\w-])`));

/** Where the name is written. That is further down if the code wraps, or stands in a paragraph of comment. */
export function placeOf(files: Files, { name, value, line }: Mention): Place {
  const source = files.read(line.file);
  const openings = ['=', '~', '`', '‘', '{'].map((mark) => mark + value);
  for (const texts of [openings, [name]]) {
    for (let number = line.number; source.lines[number - 1]?.trim(); number++) {
      const written = lineOf(source, number);
      const from = texts.map((text) => wholeIndexOf(written.text, text)).find((index) => index >= 0);
      if (from === undefined) continue;
      const start = written.text.indexOf(name, from);
      return at(written, { start, end: start + name.length });
    }
  }
  return at(lineOf(source, line.number));
}
