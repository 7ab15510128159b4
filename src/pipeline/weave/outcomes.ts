// This module finds the keys that regions of a config bind and the packages that they declare, for `:index`
// tables.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import type { SourceAndOffset } from '../../syntax/code/binding.js';
import { createHookOrFunctionGuard, type GuardDescription, type Guards } from '../../syntax/code/guards.js';
import { createMayRunAnyTimeGuards, type KeysAndPackages, keysAndPackagesOf } from '../../syntax/code/setup.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { modulesInFolder } from '../modules/module-sources.js';
import { sourceWithInferredLanguage } from '../select/form.js';
import { type IndexTableCell, inlineCodeTableCell, plainTextTableCell } from './generated-markdown.js';

export interface KeysAndPackagesOfEditor extends KeysAndPackages {
  /**
   * `program` names the editor that the files configure, such as Neovim. It is empty if the page covers only
   * one program, or if the files belong to no known config.
   */
  program: string;
  sources: Source[];
}

/**
 * Return the key bindings and packages in the regions, grouped by program. Programs are analysed separately:
 * Vim and Neovim share languages, but not bindings. The analysis reads whole files, because a line outside a
 * region may, for example, unbind a key that the region binds.
 */
export function keysAndPackagesIn(
  regions: readonly Region[],
  { line, modules }: Directive,
  files: Files,
): KeysAndPackagesOfEditor[] {
  const bySource = groupBy(regions, ({ source }) => sourceWithInferredLanguage(source, {}));
  const found = undefinedOnExpectedError(() => modulesInFolder(files, path.dirname(line.file), modules));
  const owners = new Map(
    found?.configs
      .filter(({ kind, entries }) => kind.isEditor && entries.length > 0)
      .reverse()
      .flatMap(({ kind, entries, candidates }) =>
        [...entries, ...candidates].map((file) => [file, kind.program]),
      ),
  );
  const startOf = (source: Source): Guards => {
    const isUnloaded = owners.has(source.path) && !found?.loaded.has(source.path);
    return (
      found?.starts.get(source.path) ??
      (isUnloaded
        ? [createHookOrFunctionGuard('nothing is seen to load its file')]
        : createMayRunAnyTimeGuards(source))
    );
  };
  const order = new Map(found?.modules.map((file, index) => [file, index]));
  const rank = ({ path: file }: Source): number => order.get(file) ?? order.size;
  const isWithin = ({ source, at }: SourceAndOffset): boolean => {
    const number = lineAtOffset(source, at);
    return Boolean(bySource.get(source)?.some(({ first, last }) => first <= number && number <= last));
  };
  const programOf = ({ path: file }: Source): string =>
    found?.places?.get(file)?.program ?? owners.get(file) ?? '';
  const sorted = [...bySource.keys()].sort((a, b) => rank(a) - rank(b));
  const programs = new Set([
    ...sorted.map(programOf),
    ...Array.from(found?.places?.values() ?? [], (place) => place.program),
  ]);
  return Array.from(groupBy(sorted, programOf), ([program, sources]) => {
    const { bindings, unread, packages } = keysAndPackagesOf(sources, startOf);
    const places = new Map(sources.map((source, index) => [source, index]));
    const inPageOrder = (a: SourceAndOffset, b: SourceAndOffset): number =>
      (places.get(a.source) ?? 0) - (places.get(b.source) ?? 0) || a.at - b.at;
    return {
      program: programs.size > 1 ? program : '',
      sources,
      bindings: bindings.filter(isWithin),
      unread: unread.filter(isWithin).sort(inPageOrder),
      packages: packages.filter(isWithin).sort(inPageOrder),
    };
  });
}

export const tableCellForConditions = (conditions: readonly GuardDescription[]): IndexTableCell =>
  conditions.flatMap(({ words = '', code = '' }, index) => {
    const lead = (index > 0 ? ', ' : '') + words + (words && code && ' ');
    return [...(lead ? plainTextTableCell(lead) : []), ...inlineCodeTableCell(code)];
  });
