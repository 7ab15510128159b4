// `:index`: a table of the packages or the options that some files declare.

import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import { definitionsAmong, documentationOf } from '../../syntax/code/facts.js';
import type { Definition } from '../../syntax/code/reader.js';
import { isDeclaredPackage } from '../../syntax/code/reader.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { readAs } from '../select/form.js';
import type { Cell } from './generated-markdown.js';
import { codeCell, codeLink, docstringCell, tableOf, textCell } from './generated-markdown.js';
import { generatedLine, markdownBlock, type WovenLine } from './woven.js';

interface Entry extends Definition {
  source: Source;
  line: number;
}

interface Index {
  header: string[];
  lists(definition: Definition, source: Source): boolean;
  /** The cells after the name. */
  cells(entry: Entry, fileName: string): Cell[];
}

const indexes: Record<'packages' | 'options', Index> = {
  packages: {
    header: ['Package', 'Declared with', 'File'],
    lists: isDeclaredPackage,
    cells: ({ head }, fileName) => [codeCell(head), textCell(fileName)],
  },
  options: {
    header: ['Option', 'Default', 'Description'],
    lists: (definition, source) => documentationOf(source, definition)?.optionDefault !== undefined,
    cells(entry) {
      const { optionDefault = '', summary = '' } = documentationOf(entry.source, entry) ?? {};
      return [codeCell(optionDefault), docstringCell(summary)];
    },
  },
};

/** The keyword that puts a definition in the index of a Texinfo manual. Other formats show nothing for it. */
export function indexKeywords({ name, role, kind }: Definition): string[] {
  if (role !== 'definition' || kind === 'other' || kind === 'package') return [];
  return [`#+${kind === 'function' ? 'findex' : 'vindex'}: ${name.replace(/\s+/g, ' ')}`];
}

/** Each name once. The form that configures a package says more than one that only installs it. */
function entriesIn(regions: readonly Region[], index: Index): Entry[] {
  const definitionsIn = definitionsAmong([...new Set(regions.map(({ source }) => readAs(source, {})))]);
  const entries = new Map<string, Entry>();
  for (const { source: shown, first, last } of regions) {
    const source = readAs(shown, {});
    for (const definition of definitionsIn(source).filter((each) => index.lists(each, source))) {
      const line = lineAtOffset(source, definition.form.start);
      const known = entries.get(definition.name);
      const isBetter = !known || (known.role === 'install' && definition.role !== 'install');
      if (isBetter && line >= first && line <= last)
        entries.set(definition.name, { ...definition, source, line });
    }
  }
  return [...entries.values()];
}

/** Each name links to its line; the export turns that into its place on the page. */
export function indexTable(
  { line }: Directive,
  kind: keyof typeof indexes,
  regions: readonly Region[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const index = indexes[kind];
  const entries = entriesIn(regions, index);
  if (entries.length === 0) return [];
  const rows = entries.map((entry): Cell[] => [
    [codeLink(line.file, entry.source.path, entry.name, entry.line)],
    ...index.cells(entry, nameOf(entry.source)),
  ]);
  return [
    ...entries.flatMap(indexKeywords).map((text) => generatedLine(line, text)),
    ...markdownBlock(line, tableOf(index.header, rows)),
  ];
}
