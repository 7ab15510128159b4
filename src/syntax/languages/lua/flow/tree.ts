// A Lua file's syntax tree as plain objects. Those outlive the parser's memory, so one file can use another's functions.

import type { Span } from '../../../../base/diagnostics/diagnostic.js';
import { perSource, type Source } from '../../../../base/files/source.js';
import { type Node, readTree } from '../../../code/readers/grammar/runtime.js';
import { grammar } from '../grammar.js';

export interface Syntax extends Span {
  type: string;
  /** What it is to its parent, such as `condition`. */
  field: string | null;
  source: Source;
  parent: Syntax | undefined;
  /** Without comments and punctuation. */
  children: Syntax[];
  /** Of a unary or a binary expression. */
  operator?: string;
}

const opaque = new Set(['string', 'identifier', 'number']);

function copied(root: Node, source: Source): Syntax {
  const top: Syntax = {
    type: 'chunk',
    field: null,
    source,
    parent: undefined,
    start: 0,
    end: source.text.length,
    children: [],
  };
  const cursor = root.walk();
  let parent: Syntax | undefined = cursor.gotoFirstChild() ? top : undefined;
  while (parent) {
    const type = cursor.nodeType;
    if (!cursor.nodeIsNamed) parent.operator ??= type;
    else if (!grammar.comments.includes(type)) {
      const { currentFieldName: field, startIndex: start, endIndex: end } = cursor;
      const node: Syntax = { type, field, source, parent, start, end, children: [] };
      parent.children.push(node);
      if (!opaque.has(type) && cursor.gotoFirstChild()) {
        parent = node;
        continue;
      }
    }
    while (parent && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      parent = parent.parent;
    }
  }
  cursor.delete();
  return top;
}

export const syntaxOf = perSource((source) => readTree(source, grammar, (root) => copied(root, source)));

export const textOf = ({ source, start, end }: Syntax): string => source.text.slice(start, end);

export const partOf = (node: Syntax | undefined, field: string): Syntax | undefined =>
  node?.children.find((child) => child.field === field);

const escapes: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** A piece of a string as bytes: `\27` and `\xc3` are one byte each, and `\u{e9}` is a character. */
function bytesOf([plain, decimal, hex, point, escaped]: RegExpMatchArray): Buffer {
  if (decimal || hex) return Buffer.of(decimal ? Number(decimal) : Number.parseInt(hex ?? '', 16));
  if (point) return Buffer.from(String.fromCodePoint(Math.min(Number.parseInt(point, 16), 0x10ffff)));
  if (plain.startsWith('\\z')) return Buffer.of();
  return Buffer.from(escaped === undefined ? plain : (escapes[escaped] ?? escaped));
}

/** What a string literal holds, and where that starts. */
export function stringAt(node: Syntax): { text: string; start: number } {
  const written = textOf(node);
  const [opening, level = ''] = /^\[(=*)\[\n?/.exec(written) ?? [];
  if (opening)
    return { text: written.slice(opening.length, -level.length - 2), start: node.start + opening.length };
  const content = written.slice(1, -1);
  const pieces = content.matchAll(/[^\\]+|\\z\s*|\\(\d{1,3})|\\x([\da-fA-F]{2})|\\u\{([\da-fA-F]+)\}|\\(.)/gs);
  const text = content.includes('\\') ? Buffer.concat(Array.from(pieces, bytesOf)).toString() : content;
  return { text, start: node.start + 1 };
}
