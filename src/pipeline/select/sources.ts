// This module finds the files that a directive's link refers to. The link may be a path, a glob, an Org id, or
// a name in the directive's own file.

import path from 'node:path';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { Failure, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob, shouldExpandAsGlob } from '../../base/files/glob.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { rejectUnsupportedLinkType } from '../../syntax/directive/transclude.js';
import { modulesForDirective } from '../modules/module-sources.js';
import { findFileWithOrgId, orgSourceMatchesLinkSearch, suggestSimilarTarget } from './org.js';

/**
 * Return whether a link such as `[[setup]]` refers to a named place in the directive's own file. If a file
 * called `setup` exists, the file takes precedence.
 */
function isNameInOwnFile({ mayBeName, line, target }: Directive, files: Files): boolean {
  if (!mayBeName || files.kind(resolveRelativeToFile(line.file, target.value)) === 'file') return false;
  return orgSourceMatchesLinkSearch(files.read(line.file), target.value);
}

/**
 * Throw if a bare link such as `[[setpu]]` looks like a misspelling of a name in the directive's own file. Also
 * throw if the link has an unsupported type, such as `https:`.
 */
function rejectMisspeltName(directive: Directive, files: Files): void {
  const { line, target } = directive;
  const isMissing = files.kind(resolveRelativeToFile(line.file, target.value)) === 'missing';
  const advice =
    isMissing && !/[./]/.test(target.value) && suggestSimilarTarget(files.read(line.file), target.value);
  if (advice) throw new Failure('missing-file', `there is no file or name "${target.value}"`, advice);
  rejectUnsupportedLinkType(directive);
}

export function isLinkTargetGlob(directive: Directive, files: Files): boolean {
  const { keyword, byId, line, target } = directive;
  if (keyword !== 'transclude' || byId || isNameInOwnFile(directive, files)) return false;
  return shouldExpandAsGlob(files, path.dirname(line.file), target.value);
}

/** Read and return the files that a directive's link refers to. */
export function readLinkedSources(directive: Directive, files: Files): Source[] {
  const { line, target } = directive;
  return runWithDefaultErrorLocation(diagnosticPlaceInLine(line, target), () => {
    if (directive.byId) return [findFileWithOrgId(files, target.value, line.file)];
    if (directive.modules) {
      const { modules, leftOut } = modulesForDirective(directive, files);
      if (modules.length === 0) {
        const hint = leftOut[0] && `${files.name(leftOut[0].path)} is left out: ${leftOut[0].reason}`;
        throw new Failure('missing-file', `no module of a config matches ${target.value}`, { hint });
      }
      return [...new Set(modules.map((file) => files.read(file)))];
    }
    if (isNameInOwnFile(directive, files)) return [files.read(line.file)];
    if (directive.mayBeName) rejectMisspeltName(directive, files);
    if (!isLinkTargetGlob(directive, files)) {
      return [files.read(target.value ? resolveRelativeToFile(line.file, target.value) : line.file)];
    }
    const sources = matchGlob(files, path.dirname(line.file), target.value)
      .map((file) => files.read(file))
      .filter((source) => source.path !== line.file && !hasOrgweaveBanner(source.text));
    if (sources.length === 0) throw new Failure('missing-file', `no file matches ${target.value}`);
    return [...new Set(sources)];
  });
}
