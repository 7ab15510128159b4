// Reads JSON as editors read their settings: with comments, and with a comma after the last item.

import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { perSource } from '../../../base/files/source.js';
import {
  aliasesOf,
  BeyondParser,
  type Definition,
  descend,
  type Form,
  type Reader,
  type Tokens,
} from '../../code/reader.js';

interface Item extends Form {
  children: Item[];
  /** A key's path and the place of its name. Undefined inside a list. */
  key?: { path: string; name: Span };
}

const spanOf = (offset: number, length: number): Span => ({ start: offset, end: offset + length });

/** `above` is the path that leads to the value, with its dot. */
function itemsIn(value: Jsonc.Node | undefined, above: string | undefined): Item[] {
  return (value?.children ?? []).map((node) => {
    const span = spanOf(node.offset, node.length);
    const [name, inner] = node.children ?? [];
    if (node.type !== 'property' || !name) return { ...span, children: itemsIn(node, undefined) };
    if (above === undefined) return { ...span, children: itemsIn(inner, undefined) };
    const path = above + name.value;
    return {
      ...span,
      key: { path, name: spanOf(name.offset, name.length) },
      children: itemsIn(inner, `${path}.`),
    };
  });
}

const readingOf = perSource((source): { tokens: Tokens; items: Item[] } => {
  const { parseTree, visit, printParseErrorCode }: typeof Jsonc = createRequire(import.meta.url)(
    'jsonc-parser',
  );
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const tokens: Tokens = { comments: [], strings: [], doubts: [] };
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
    throw error instanceof RangeError ? new BeyondParser(source, 'is nested too deeply for its parser') : error;
  }
});

function definitionOf({ start, end, key }: Item): Definition[] {
  if (!key) return [];
  const { path, name } = key;
  const place = { form: { start, end }, at: name.start, body: { start: name.end, end } };
  return [{ name: path, aliases: aliasesOf(path), head: 'key', kind: 'key', role: 'definition', ...place }];
}

export const jsonReader: Reader = {
  isExact: true,
  hasNames: true,
  tokens: (source) => readingOf(source).tokens,
  forms: (source) => readingOf(source).items,
  definitions: (source) => descend(readingOf(source).items).flatMap(definitionOf),
};
