// What a document's other directives do with a file, which decides what `:modules` leaves to them.

import type { Region } from '../../base/files/source.js';
import { codeLinesOf } from '../../syntax/code/outline.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { partsOf } from '../select/selection.js';

/** Files go by their paths. */
export class Taken {
  /** The last line of the opening comments, where a directive shows those to introduce the page. */
  private readonly openings = new Map<string, number>();
  private readonly parts = new Map<string, Region[]>();
  private readonly whole = new Set<string>();

  show(region: Region): void {
    const { source, first, last } = region;
    const isOpening = first === 1 && !codeLinesOf(source).slice(0, last).includes(true);
    if (isOpening && !this.isNamed(source.path)) this.openings.set(source.path, last);
    else this.parts.set(source.path, [...(this.parts.get(source.path) ?? []), region]);
  }

  /** For a file that is switched off, or that a `:modules` has shown. */
  takeWhole(file: string): void {
    this.whole.add(file);
  }

  endOfOpening(file: string): number | undefined {
    return this.openings.get(file);
  }

  isNamed(file: string): boolean {
    return this.openings.has(file) || this.hasDirective(file);
  }

  /** Whether a directive shows some of the file's code, or switches it off. */
  hasDirective(file: string): boolean {
    return this.whole.has(file) || this.parts.has(file);
  }

  /** Bare `:modules` skips a file of which any part is shown. `:modules all` skips it only if no line of its code is left. */
  isSkippedBy({ modules }: Directive, file: string): boolean {
    if (modules !== 'all' || this.whole.has(file)) return this.hasDirective(file);
    const parts = this.parts.get(file)?.flatMap(partsOf) ?? [];
    if (!parts[0]) return false;
    const isLeft = [...codeLinesOf(parts[0].source)];
    for (const { first, last } of parts) isLeft.fill(false, first - 1, last);
    return !isLeft.includes(true);
  }
}
