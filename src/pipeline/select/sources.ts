// This module finds the files that a directive's link refers to. The link may be a path, a glob, an Org id, or
// a name in the directive's own file.

import path from 'node:path';
import { at } from '../../base/diagnostics/diagnostic.js';
import { Failure, withPlace } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob, needsMatching } from '../../base/files/glob.js';
import { resolveFrom } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { checkLinkType } from '../../syntax/directive/transclude.js';
import { modulesFor } from '../modules/module-sources.js';
import { fileWithId, hasTarget, targetAdvice } from './org.js';

/**
 * Return whether a link such as `[[setup]]` refers to a named place in the directive's own file. If a file
 * called `setup` exists, the file takes precedence.
 */
function isNameInOwnFile({ mayBeName, line, target }: Directive, files: Files): boolean {
  if (!mayBeName || files.kind(resolveFrom(line.file, target.value)) === 'file') return false;
  return hasTarget(files.read(line.file), target.value);
}

/**
 * Check a bare link that matches no name in the directive's own file. Throw if it looks like a misspelt name,
 * or if it has an unsupported type such as `https:`.
 */
function rejectMisspeltName(directive: Directive, files: Files): void {
  const { line, target } = directive;
  const isMissing = files.kind(resolveFrom(line.file, target.value)) === 'missing';
  const advice = isMissing && !/[./]/.test(target.value) && targetAdvice(files.read(line.file), target.value);
  if (advice) throw new Failure('missing-file', `there is no file or name "${target.value}"`, advice);
  checkLinkType(directive);
}

export function hasGlob(directive: Directive, files: Files): boolean {
  const { keyword, byId, line, target } = directive;
  if (keyword !== 'transclude' || byId || isNameInOwnFile(directive, files)) return false;
  return needsMatching(files, path.dirname(line.file), target.value);
}

/** Read and return the files that a directive's link refers to. */
export function sourcesOf(directive: Directive, files: Files): Source[] {
  const { line, target } = directive;
  return withPlace(at(line, target), () => {
    if (directive.byId) return [fileWithId(files, target.value, line.file)];
    if (directive.modules) {
      const { modules, leftOut } = modulesFor(directive, files);
      if (modules.length === 0) {
        const hint = leftOut[0] && `${files.name(leftOut[0].path)} is left out: ${leftOut[0].reason}`;
        throw new Failure('missing-file', `no module of a config matches ${target.value}`, { hint });
      }
      return [...new Set(modules.map((file) => files.read(file)))];
    }
    if (isNameInOwnFile(directive, files)) return [files.read(line.file)];
    if (directive.mayBeName) rejectMisspeltName(directive, files);
    if (!hasGlob(directive, files)) {
      return [files.read(target.value ? resolveFrom(line.file, target.value) : line.file)];
    }
    const sources = matchGlob(files, path.dirname(line.file), target.value)
      .map((file) => files.read(file))
      .filter((source) => source.path !== line.file && !isGenerated(source.text));
    if (sources.length === 0) throw new Failure('missing-file', `no file matches ${target.value}`);
    return [...new Set(sources)];
  });
}
