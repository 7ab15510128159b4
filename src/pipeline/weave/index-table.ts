// This module builds the `:index` tables of the packages or options that a set of files declares.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import type { DeclaredPackage } from '../../syntax/code/binding.js';
import { definitionsExceptPackageInstalls, docstringsOfDefinitions } from '../../syntax/code/facts.js';
import { guardLabelsOf } from '../../syntax/code/guards.js';
import type { Definition } from '../../syntax/code/reader.js';
import { sourceWithInferredLanguage } from '../select/form.js';
import {
  buildIndexTable,
  createLinkToSourceFile,
  docstringSummaryToTableCell,
  type IndexTableCell,
  inlineCodeTableCell,
  plainTextTableCell,
} from './generated-markdown.js';
import { texinfoIndexKeywordsFor } from './index-keywords.js';
import { type KeysAndPackagesOfEditor, tableCellForConditions } from './outcomes.js';
import { createGeneratedOrgLine, type WovenLine, weaveMarkdownNode } from './woven.js';

/**
 * A package may be declared several times, so keep only its best declaration. An unconditional declaration is
 * best. To break a tie, prefer a declaration that configures the package instead of only installing it.
 */
function bestDeclarations(packages: readonly DeclaredPackage[]): DeclaredPackage[] {
  const rank = ({ guards, isMinor }: DeclaredPackage): number =>
    (guardLabelsOf(guards).length > 0 ? 2 : 0) + Number(isMinor);
  const best = new Map<string, DeclaredPackage>();
  for (const each of packages) {
    const known = best.get(each.name);
    if (!known || rank(each) < rank(known)) best.set(each.name, each);
  }
  return [...best.values()];
}

/**
 * Build the table for `:index packages`. Each package's name links to the place on the page that shows its
 * declaration.
 */
export function weavePackageIndexTable(
  line: SourceLine,
  outcomes: readonly KeysAndPackagesOfEditor[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const rows = outcomes
    .flatMap(({ packages }) => bestDeclarations(packages))
    .map(({ name, head, source, at, guards }): IndexTableCell[] => [
      [createLinkToSourceFile(line.file, source.path, name, lineAtOffset(source, at))],
      inlineCodeTableCell(head),
      plainTextTableCell(nameOf(source)),
      tableCellForConditions(guardLabelsOf(guards)),
    ]);
  return rows.length > 0
    ? weaveMarkdownNode(line, buildIndexTable(['Package', 'Declared with', 'File', 'When'], rows))
    : [];
}

export function weaveTableOfUserOptions(line: SourceLine, regions: readonly Region[]): WovenLine[] {
  const options = new Map<string, { definition: Definition; cells: IndexTableCell[] }>();
  for (const { source: shown, first, last } of regions) {
    const source = sourceWithInferredLanguage(shown, {});
    for (const definition of definitionsExceptPackageInstalls(source)) {
      const { optionDefault, summary = '' } = docstringsOfDefinitions(source, definition) ?? {};
      const { name, form } = definition;
      const number = lineAtOffset(source, form.start);
      if (optionDefault === undefined || options.has(name) || number < first || number > last) continue;
      options.set(name, {
        definition,
        cells: [
          [createLinkToSourceFile(line.file, source.path, name, number)],
          inlineCodeTableCell(optionDefault),
          docstringSummaryToTableCell(summary),
        ],
      });
    }
  }
  const all = [...options.values()];
  if (all.length === 0) return [];
  return [
    ...all
      .flatMap(({ definition }) => texinfoIndexKeywordsFor(definition))
      .map((text) => createGeneratedOrgLine(line, text)),
    ...weaveMarkdownNode(
      line,
      buildIndexTable(
        ['Option', 'Default', 'Description'],
        all.map(({ cells }) => cells),
      ),
    ),
  ];
}
