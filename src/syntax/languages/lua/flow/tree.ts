// This module copies a Lua file's tree-sitter tree into plain objects. The copy stays valid after the parser's
// memory is freed, so one file can call functions that another file defines.

import type { TextSpan } from '../../../../base/diagnostics/diagnostic.js';
import { memoizePerSource, type Source } from '../../../../base/files/source.js';
import { type TreeSitterNode, withSyntaxTree } from '../../../code/readers/grammar/runtime.js';
import { luaGrammar } from '../grammar.js';

export interface LuaNode extends TextSpan {
  type: string;
  /** `field` is tree-sitter's name for the node's role in its parent, such as `condition`. */
  field: string | null;
  source: Source;
  parent: LuaNode | undefined;
  /** A node's children do not include comments or punctuation. */
  children: LuaNode[];
  /** For a unary or binary expression, `operator` holds its operator, such as `not` or `..`. */
  operator?: string;
}

const leafTypes = new Set(['string', 'identifier', 'number']);

function copyTree(root: TreeSitterNode, source: Source): LuaNode {
  const top: LuaNode = {
    type: 'chunk',
    field: null,
    source,
    parent: undefined,
    start: 0,
    end: source.text.length,
    children: [],
  };
  const cursor = root.walk();
  let parent: LuaNode | undefined = cursor.gotoFirstChild() ? top : undefined;
  while (parent) {
    const type = cursor.nodeType;
    if (!cursor.nodeIsNamed) parent.operator ??= type;
    else if (!luaGrammar.comments.includes(type)) {
      const { currentFieldName: field, startIndex: start, endIndex: end } = cursor;
      const node: LuaNode = { type, field, source, parent, start, end, children: [] };
      parent.children.push(node);
      if (!leafTypes.has(type) && cursor.gotoFirstChild()) {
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

export const luaTreeOf = memoizePerSource((source) =>
  withSyntaxTree(source, luaGrammar, (root) => copyTree(root, source)),
);

export const luaNodeText = ({ source, start, end }: LuaNode): string => source.text.slice(start, end);

export const childByField = (node: LuaNode | undefined, field: string): LuaNode | undefined =>
  node?.children.find((child) => child.field === field);

const escapes: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/**
 * Convert one escape sequence or run of plain text in a Lua string to bytes. `\27` and `\xc3` are one byte
 * each, while `\u{e9}` is a whole UTF-8 character.
 */
function bytesOf([plain, decimal, hex, point, escaped]: RegExpMatchArray): Buffer {
  if (decimal || hex) return Buffer.of(decimal ? Number(decimal) : Number.parseInt(hex ?? '', 16));
  if (point) return Buffer.from(String.fromCodePoint(Math.min(Number.parseInt(point, 16), 0x10ffff)));
  if (plain.startsWith('\\z')) return Buffer.of();
  return Buffer.from(escaped === undefined ? plain : (escapes[escaped] ?? escaped));
}

/** Return the text of a string literal with its escapes decoded, and the offset where its content starts. */
export function parseStringLiteral(node: LuaNode): { text: string; start: number } {
  const written = luaNodeText(node);
  const [opening, level = ''] = /^\[(=*)\[\n?/.exec(written) ?? [];
  if (opening)
    return { text: written.slice(opening.length, -level.length - 2), start: node.start + opening.length };
  const content = written.slice(1, -1);
  const pieces = content.matchAll(/[^\\]+|\\z\s*|\\(\d{1,3})|\\x([\da-fA-F]{2})|\\u\{([\da-fA-F]+)\}|\\(.)/gs);
  const text = content.includes('\\') ? Buffer.concat(Array.from(pieces, bytesOf)).toString() : content;
  return { text, start: node.start + 1 };
}
