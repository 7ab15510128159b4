// This module records which files a document's directives already show or hide, so that `:modules` can skip
// them.

import type { Region } from '../../base/files/source.js';
import { whichLinesHaveCode } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { splitExcerptIntoRegions } from '../select/selection.js';

/**
 * `DirectiveFileCoverageTracker` tracks, by path, the files and parts of files that directives have shown or
 * hidden.
 */
export class DirectiveFileCoverageTracker {
  /**
   * A directive may show only the comments at the top of a file, as an introduction. `openingEnds` maps the
   * file's path to the number of the last line of that introduction.
   */
  private readonly openingEnds = new Map<string, number>();
  private readonly shownRegions = new Map<string, Region[]>();
  private readonly wholeFiles = new Set<string>();

  recordShown(region: Region): void {
    const { source, first, last } = region;
    const isOpening = first === 1 && !whichLinesHaveCode(source).slice(0, last).includes(true);
    if (isOpening && !this.isNamed(source.path)) this.openingEnds.set(source.path, last);
    else this.shownRegions.set(source.path, [...(this.shownRegions.get(source.path) ?? []), region]);
  }

  /**
   * Make `:modules` skip a whole file. Call this when the author has hidden the file, or when an earlier
   * `:modules` directive has already shown it.
   */
  claimWhole(file: string): void {
    this.wholeFiles.add(file);
  }

  endOfOpening(file: string): number | undefined {
    return this.openingEnds.get(file);
  }

  isNamed(file: string): boolean {
    return this.openingEnds.has(file) || this.hasDirective(file);
  }

  /**
   * Check whether any directive shows or hides a file. Ignore a directive that shows only the comments at the
   * top of the file.
   */
  hasDirective(file: string): boolean {
    return this.wholeFiles.has(file) || this.shownRegions.has(file);
  }

  /**
   * Check whether a `:modules` directive should skip a file. Plain `:modules` skips it if any part is already
   * shown, and `:modules all` skips it only if every line of its code is shown.
   */
  isSkippedBy({ modules }: Directive, file: string): boolean {
    if (modules !== 'all' || this.wholeFiles.has(file)) return this.hasDirective(file);
    const parts = this.shownRegions.get(file)?.flatMap(splitExcerptIntoRegions) ?? [];
    if (!parts[0]) return false;
    const isUnshownCode = [...whichLinesHaveCode(parts[0].source)];
    for (const { first, last } of parts) isUnshownCode.fill(false, first - 1, last);
    return !isUnshownCode.includes(true);
  }
}
