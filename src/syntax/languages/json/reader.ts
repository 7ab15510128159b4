// This module parses JSON as editors parse their settings files, allowing comments and trailing commas.

import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { memoizePerSource } from '../../../base/files/source.js';
import {
  type CodeReader,
  type CommentsAndStrings,
  type Definition,
  type Form,
  flattenForms,
  ParserLimitFailure,
  shorterSpellingsOfQualifiedName,
} from '../../code/reader.js';

interface JsonItem extends Form {
  children: JsonItem[];
  /**
   * `key` holds a property's dotted path and the span of its name. It is undefined for anything inside an
   * array.
   */
  key?: { path: string; name: TextSpan };
}

const spanOf = (offset: number, length: number): TextSpan => ({ start: offset, end: offset + length });

/**
 * Return the properties or array items in a JSON value. `pathPrefix` is the value's path with a trailing dot,
 * such as `editor.`, or undefined inside an array.
 */
function itemsIn(value: Jsonc.Node | undefined, pathPrefix: string | undefined): JsonItem[] {
  return (value?.children ?? []).map((node) => {
    const span = spanOf(node.offset, node.length);
    const [name, inner] = node.children ?? [];
    if (node.type !== 'property' || !name) return { ...span, children: itemsIn(node, undefined) };
    if (pathPrefix === undefined) return { ...span, children: itemsIn(inner, undefined) };
    const path = pathPrefix + name.value;
    return {
      ...span,
      key: { path, name: spanOf(name.offset, name.length) },
      children: itemsIn(inner, `${path}.`),
    };
  });
}

const parseJson = memoizePerSource((source): { tokens: CommentsAndStrings; items: JsonItem[] } => {
  const { parseTree, visit, printParseErrorCode }: typeof Jsonc = createRequire(import.meta.url)(
    'jsonc-parser',
  );
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const tokens: CommentsAndStrings = { comments: [], strings: [], doubts: [] };
  const onString = (value: unknown, offset: number, length: number): void => {
    if (typeof value === 'string') tokens.strings.push(spanOf(offset, length));
  };
  const visitor: Jsonc.JSONVisitor = {
    onComment: (offset, length) => tokens.comments.push(spanOf(offset, length)),
    onObjectProperty: onString,
    onLiteralValue: onString,
    onError: (code, offset, length) =>
      tokens.doubts.push({
        ...spanOf(offset, length),
        cause: `the parser reports: ${printParseErrorCode(code)}`,
      }),
  };
  try {
    visit(source.text, visitor, options);
    return { tokens, items: itemsIn(parseTree(source.text, [], options), '') };
  } catch (error) {
    throw error instanceof RangeError
      ? new ParserLimitFailure(source, 'is nested too deeply for its parser')
      : error;
  }
});

function definitionOf({ start, end, key }: JsonItem): Definition[] {
  if (!key) return [];
  const { path, name } = key;
  const place = { form: { start, end }, at: name.start, body: { start: name.end, end } };
  return [
    {
      name: path,
      aliases: shorterSpellingsOfQualifiedName(path),
      head: 'key',
      kind: 'key',
      role: 'definition',
      ...place,
    },
  ];
}

export const jsonReader: CodeReader = {
  isExact: true,
  hasNames: true,
  tokens: (source) => parseJson(source).tokens,
  forms: (source) => parseJson(source).items,
  definitions: (source) => flattenForms(parseJson(source).items).flatMap(definitionOf),
};
