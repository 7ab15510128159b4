// This module builds the `:index` tables of the packages or options that a set of files declares.

import type { Line } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import type { Declared } from '../../syntax/code/binding.js';
import { documentationOf, ownDefinitionsOf } from '../../syntax/code/facts.js';
import { conditionsOf } from '../../syntax/code/guards.js';
import type { Definition } from '../../syntax/code/reader.js';
import { readAs } from '../select/form.js';
import { type Cell, codeCell, codeLink, docstringCell, tableOf, textCell } from './generated-markdown.js';
import { indexKeywords } from './index-keywords.js';
import { conditionsCell, type ProgramOutcome } from './outcomes.js';
import { generatedLine, markdownBlock, type WovenLine } from './woven.js';

/**
 * Keep one declaration for each package. Prefer an unconditional declaration to a conditional one, and then a
 * declaration that configures the package to one that only installs it.
 */
function bestDeclarations(packages: readonly Declared[]): Declared[] {
  const rank = ({ guards, isMinor }: Declared): number =>
    (conditionsOf(guards).length > 0 ? 2 : 0) + Number(isMinor);
  const best = new Map<string, Declared>();
  for (const each of packages) {
    const known = best.get(each.name);
    if (!known || rank(each) < rank(known)) best.set(each.name, each);
  }
  return [...best.values()];
}

/**
 * Build the table for `:index packages`. Each name links to the line that declares the package, and the export
 * points that link to where the page shows the line.
 */
export function packageTable(
  line: Line,
  outcomes: readonly ProgramOutcome[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const rows = outcomes
    .flatMap(({ packages }) => bestDeclarations(packages))
    .map(({ name, head, source, at, guards }): Cell[] => [
      [codeLink(line.file, source.path, name, lineAtOffset(source, at))],
      codeCell(head),
      textCell(nameOf(source)),
      conditionsCell(conditionsOf(guards)),
    ]);
  return rows.length > 0
    ? markdownBlock(line, tableOf(['Package', 'Declared with', 'File', 'When'], rows))
    : [];
}

export function optionTable(line: Line, regions: readonly Region[]): WovenLine[] {
  const options = new Map<string, { definition: Definition; cells: Cell[] }>();
  for (const { source: shown, first, last } of regions) {
    const source = readAs(shown, {});
    for (const definition of ownDefinitionsOf(source)) {
      const { optionDefault, summary = '' } = documentationOf(source, definition) ?? {};
      const { name, form } = definition;
      const number = lineAtOffset(source, form.start);
      if (optionDefault === undefined || options.has(name) || number < first || number > last) continue;
      options.set(name, {
        definition,
        cells: [
          [codeLink(line.file, source.path, name, number)],
          codeCell(optionDefault),
          docstringCell(summary),
        ],
      });
    }
  }
  const all = [...options.values()];
  if (all.length === 0) return [];
  return [
    ...all.flatMap(({ definition }) => indexKeywords(definition)).map((text) => generatedLine(line, text)),
    ...markdownBlock(
      line,
      tableOf(
        ['Option', 'Default', 'Description'],
        all.map(({ cells }) => cells),
      ),
    ),
  ];
}
