// This module works out which files and regions a woven document's directives show, and which they hide.

import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import type { Region } from '../../base/files/source.js';
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { parseDirective } from '../../syntax/directive/parse.js';
import { DirectiveFileCoverageTracker } from '../modules/taken.js';
import { readLinkedSources } from '../select/sources.js';
import type { WovenDocument } from './woven.js';

type DirectiveRecords = Omit<WovenDocument, 'lines'>;

/**
 * Return the files named by directives that are disabled, either with `:disable-auto` or by a heading's tag.
 */
export function filesNamedByDisabledDirectives({ unfollowed }: DirectiveRecords, files: Files): string[] {
  return unfollowed.flatMap((line) => {
    const name = /#\+include/i.test(line.text) ? 'include' : 'transclude';
    const directive = undefinedOnExpectedError(() => parseDirective({ name, line }));
    if (!directive || directive.modules || directive.index) return [];
    // A disabled directive may name a file that cannot be read, such as one that git ignores. Fall back on the
    // path that the directive gives.
    const named = undefinedOnExpectedError(() =>
      readLinkedSources(directive, files).map((source) => source.path),
    );
    return named ?? resolveRelativeToFile(line.file, directive.target.value);
  });
}

export const regionsShownBy = ({ references }: DirectiveRecords): Region[] =>
  references.flatMap(({ directive, selections }) =>
    directive.index ? [] : selections.map(({ region }) => region),
  );

const hidesItsCode = ({ rest = '', line }: Directive): boolean =>
  parseHeaderArguments({ value: rest, line }).some(
    ({ name, value }) => name === 'exports' && /^(?:none|results)$/.test(value),
  );

/**
 * A directive can hide its code with `:exports none` or `:exports results`. If `isHidden` is true, keep the
 * directives that hide their code. If it is false, keep those that show their code.
 */
export const filterDirectivesByCodeVisibility = (
  woven: DirectiveRecords,
  isHidden: boolean,
): DirectiveRecords => ({
  ...woven,
  references: woven.references.filter(({ directive }) => hidesItsCode(directive) === isHidden),
});

/**
 * Return the files that appear only in disabled directives. The author has chosen to keep these files off the
 * page.
 */
export function filesOnlyInDisabledDirectives(woven: DirectiveRecords, files: Files): Set<string> {
  const shown = new Set(regionsShownBy(woven).map(({ source }) => source.path));
  return new Set(filesNamedByDisabledDirectives(woven, files).filter((file) => !shown.has(file)));
}

/**
 * Collect the regions and files that directives already show or hide, so that `:modules` can skip them. A whole
 * file counts as hidden if its directive is disabled or has, for example, `:exports none`.
 */
export function collectShownOrHiddenFiles(woven: DirectiveRecords, files: Files): DirectiveFileCoverageTracker {
  const taken = new DirectiveFileCoverageTracker();
  for (const region of regionsShownBy(woven)) taken.recordShown(region);
  const hidden = regionsShownBy(filterDirectivesByCodeVisibility(woven, true)).map(({ source }) => source.path);
  for (const file of [...filesNamedByDisabledDirectives(woven, files), ...hidden]) taken.claimWhole(file);
  return taken;
}
