import path from 'node:path';
import { at } from '../../base/diagnostics/diagnostic.js';
import { Failure, locating } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { matchGlob, needsMatching } from '../../base/files/glob.js';
import { resolveFrom } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { fileWithId } from './org.js';

export function hasGlob({ keyword, byId, line, target }: Directive, files: Files): boolean {
  return keyword === 'transclude' && !byId && needsMatching(files, path.dirname(line.file), target.value);
}

/** The files that a directive's link names. */
export function sourcesOf(directive: Directive, files: Files): Source[] {
  const { line, target } = directive;
  return locating(at(line, target), () => {
    if (directive.byId) return [fileWithId(files, target.value, line.file)];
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
