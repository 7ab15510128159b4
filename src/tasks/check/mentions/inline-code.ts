// This module finds the names that a document mentions in its published inline code, such as `=my-function=`.

import {
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type SourceLine,
} from '../../../base/diagnostics/diagnostic.js';
import type { Files } from '../../../base/files/files.js';
import { isMarkdownFile } from '../../../base/files/paths.js';
import { type Source, sourceLineAt } from '../../../base/files/source.js';
import type { InlineCodeWithSourceLine } from '../../../pipeline/export/context.js';
import type { ExportedDocument } from '../../../pipeline/project/documents.js';
import { sourceWithBlocksBlanked } from '../../../syntax/markdown/blocks.js';
import { firstLineOfNode, flattenMarkdownTree, markdownTreeOf } from '../../../syntax/markdown/parse.js';
import { escapeRegExp } from '../../../syntax/org/regexp.js';

export interface NameMentionedInProse {
  name: string;
  /** This is the full text of the inline code that contains the name. */
  value: string;
  line: SourceLine;
}

const callPattern = /^['`#]*\(|^(?:M-x|C-h [fvo]) /;
const identifierPattern = /\w[-_/]+\w|[a-z][A-Z]/;

/**
 * Return the words in a piece of inline code that could be names from the source code. Plain words in a phrase
 * such as `git status` or `C-c a` are not treated as names.
 */
function namesIn(value: string): string[] {
  const words = value.match(/[^\s()[\]"'`,;#]+/g) ?? [];
  const isAllNames = words.length === 1 || callPattern.test(value);
  // Extract the name from the non-Lisp forms `$NAME`, `${NAME}`, `NAME=1` and `name(arguments)`.
  const nonLispName = /^\$\{?(\w+)\}?$|^(\w+)(?: ?=|\()/.exec(value)?.slice(1).find(Boolean);
  // In `vim.opt.number` or `M.setup()`, the declared name is the last part, so extract that. Leave `init.lua`
  // whole, because it is probably a file name.
  const field = /^(?:\w+\.){2,}(\w+)(?: ?=|$)|^(?:\w+[.:])+(\w+)(?: ?=|\()/.exec(value)?.slice(1).find(Boolean);
  const names = words.filter((word) => isAllNames || identifierPattern.test(word));
  return [...new Set([...names, nonLispName, field])].filter((name) => name !== undefined);
}

/**
 * Return the inline code in a Markdown document's prose. That prose bypasses the Org export, which collects all
 * other inline code.
 */
function markdownInlineCodeIn(source: Source): InlineCodeWithSourceLine[] {
  return flattenMarkdownTree(markdownTreeOf(sourceWithBlocksBlanked(source))).flatMap((node) =>
    node.type === 'inlineCode'
      ? [{ value: node.value, line: sourceLineAt(source, firstLineOfNode(node)) }]
      : [],
  );
}

export function inlineCodeIn(files: Files, { exported }: ExportedDocument): InlineCodeWithSourceLine[] {
  return [
    ...(isMarkdownFile(exported.path) ? markdownInlineCodeIn(files.read(exported.path)) : []),
    ...exported.inlineCode,
  ];
}

export const namesMentionedInInlineCode = ({ value, line }: InlineCodeWithSourceLine): NameMentionedInProse[] =>
  namesIn(value).map((name) => ({ name, value, line }));

const indexOfWholeWord = (text: string, part: string): number =>
  text.search(new RegExp(`${escapeRegExp(part)}(?![\\w-])`));

/**
 * Find the line and columns at which a name is written in the document. Search the following lines too, because
 * inline code can wrap or be inside a multi-line comment.
 */
export function placeWhereMentionIsWritten(
  files: Files,
  { name, value, line }: NameMentionedInProse,
): DiagnosticPlace {
  const source = files.read(line.file);
  const openings = ['=', '~', '`', '‘', '{'].map((mark) => mark + value);
  for (const texts of [openings, [name]]) {
    for (let number = line.number; source.lines[number - 1]?.trim(); number++) {
      const written = sourceLineAt(source, number);
      const from = texts.map((text) => indexOfWholeWord(written.text, text)).find((index) => index >= 0);
      if (from === undefined) continue;
      const start = written.text.indexOf(name, from);
      return diagnosticPlaceInLine(written, { start, end: start + name.length });
    }
  }
  return diagnosticPlaceInLine(sourceLineAt(source, line.number));
}
