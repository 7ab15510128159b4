import { linkPath } from '../../base/files/paths.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import { type Definition, definitionsOf, docstringLine } from '../../syntax/code/definitions.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { compose, table } from '../../syntax/org/compose.js';
import { commentText, inlineCode, literal } from '../../syntax/org/literal.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { generatedLine, type WovenLine } from './woven.js';

interface Index {
  header: string[];
  lists(definition: Definition): boolean;
  /** The cells after the name. */
  cells(definition: Definition, source: Source): string[];
}

/** A bar would end the cell even inside code, so there it is an entity between two pieces of code. */
const codeCell = (text: string): string =>
  text
    .split('|')
    .map((part) => inlineCode(part, '', ''))
    .join('\\vert{}');
const withoutBars = (org: string): string => org.replaceAll('|', '\\vert{}');

const indexes: Record<NonNullable<Directive['index']>, Index> = {
  packages: {
    header: ['Package', 'Declared with', 'File'],
    lists: ({ role }) => role === 'package',
    cells: ({ head }, source) => [codeCell(head), withoutBars(literal(source.name))],
  },
  options: {
    header: ['Option', 'Default', 'Description'],
    lists: ({ head }) => head === 'defcustom',
    cells: (
      {
        form: {
          children: [, , value, docstring],
        },
      },
      source,
    ) => [
      codeCell(value ? source.text.slice(value.start, value.end).replace(/\s*\n\s*/g, ' ') : ''),
      withoutBars(commentText(docstringLine(source, docstring))),
    ],
  },
};

/** A table of what the regions declare. Each name links to its line; the export turns that into its place on the page. */
export function indexTable(
  directive: Directive,
  kind: keyof typeof indexes,
  regions: readonly Region[],
): WovenLine[] {
  const index = indexes[kind];
  const rows = new Map<string, string[]>();
  for (const { source, first, last } of regions) {
    for (const definition of definitionsOf(source).filter(index.lists)) {
      const line = lineAtOffset(source, definition.form.start);
      if (line < first || line > last || rows.has(definition.name)) continue;
      const target = escapeLink(`file:${linkPath(directive.line.file, source.path)}::${line}`);
      rows.set(definition.name, [
        `[[${target}][${codeCell(definition.name)}]]`,
        ...index.cells(definition, source),
      ]);
    }
  }
  if (rows.size === 0) return [];
  const org = compose([table([index.header, ...rows.values()])]);
  return org.split('\n').map((text) => generatedLine(directive.line, text));
}
