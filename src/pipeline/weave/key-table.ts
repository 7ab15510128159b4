// `:index keys`: a table of the keys that some files bind.

import { groupBy } from '../../base/collections/group.js';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import {
  type Bindings,
  bindingsIn,
  documentationOf,
  ownDefinitionsOf,
  tokensOf,
} from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { readAs } from '../select/form.js';
import { type Cell, codeCell, codeLink, docstringCell, tableOf, textCell } from './generated-markdown.js';
import { markdownBlock, type WovenLine } from './woven.js';

/** The first sentence of each function's docstring, by the function's name. */
function docstringsIn(sources: readonly Source[]): Map<string, string> {
  const entries = sources
    .filter((source) => languageOf(source).documentationOf)
    .flatMap((source) =>
      ownDefinitionsOf(source)
        .filter(({ kind, role }) => kind === 'function' && role === 'definition')
        .map((each): [string, string] => [each.name, documentationOf(source, each)?.firstSentence ?? '']),
    );
  return new Map(entries);
}

/** Says what the table lacks, so that it never looks complete when it is not. */
function notesOn(all: readonly Bindings[], nameOf: (source: Source) => string): string[] {
  const computed = all.flatMap(({ source, doubts }) => doubts.map(() => nameOf(source)));
  const count = computed.length === 1 ? '1 binding' : `${computed.length} bindings`;
  const unread = all.filter(({ source }) => languageOf(source).keys && tokensOf(source).doubts.length > 0);
  return [
    ...(computed.length > 0
      ? [`Not listed: ${count} with a computed key, in ${[...new Set(computed)].join(', ')}.`]
      : []),
    ...unread.map(({ source }) => `Keys may be missing: ${nameOf(source)} has a syntax error.`),
  ];
}

/** The bindings and the doubts that lie within the regions. */
function bindingsWithin(regions: readonly Region[]): Bindings[] {
  const bySource = groupBy(regions, ({ source }) => readAs(source, {}));
  return bindingsIn([...bySource.keys()]).map(({ source, found, doubts }) => {
    const isWithin = (offset: number): boolean => {
      const line = lineAtOffset(source, offset);
      return Boolean(bySource.get(source)?.some(({ first, last }) => first <= line && line <= last));
    };
    return {
      source,
      found: found.filter(({ at }) => isWithin(at)),
      doubts: doubts.filter(({ start }) => isWithin(start)),
    };
  });
}

export function keyTable(
  line: Line,
  regions: readonly Region[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const all = bindingsWithin(regions);
  const docstrings = docstringsIn(all.map(({ source }) => source));
  const rows = all
    .flatMap(({ found }) => found)
    .map(({ key, command, keymap, description, source, at }): Cell[] => [
      codeCell(key),
      [codeLink(line.file, source.path, command, lineAtOffset(source, at))],
      textCell(keymap),
      description ? textCell(description.replace(/\s+/g, ' ')) : docstringCell(docstrings.get(command) ?? ''),
    ]);
  return [
    ...(rows.length > 0 ? markdownBlock(line, tableOf(['Key', 'Command', 'Keymap', 'Description'], rows)) : []),
    ...notesOn(all, nameOf).flatMap((note) =>
      markdownBlock(line, { type: 'paragraph', children: textCell(note) }),
    ),
  ];
}
