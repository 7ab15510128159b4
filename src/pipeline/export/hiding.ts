// This module keeps the text inside HTML comments, scripts and styles off the page.
import { diagnosticPlaceInLine, type SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { htmlTagPattern } from './safe-html.js';

/**
 * This pattern finds the start of an HTML comment, script or style. It matches all other tags too, so that a
 * `<!--` inside an attribute's value is skipped.
 */
const openingPattern = new RegExp(String.raw`(<!(?=--)|<(script|style)(?![^\s/>]))|${htmlTagPattern}`, 'gi');

/**
 * One piece of raw HTML may open a comment with `<!--`, and a later piece may close it. A browser then hides
 * the Org text in between. An `OpenHtmlCommentTracker` records whether such a comment, or a script or style, is
 * currently open.
 */
export class OpenHtmlCommentTracker {
  private open: { closing: RegExp; name: string; line: SourceLine } | undefined;

  /**
   * `hasHidden` is true if Org text may have been hidden. That happens when a piece of raw HTML leaves a
   * comment, script or style open.
   */
  hasHidden = false;

  constructor(private readonly hidesOrg = true) {}

  get isActive(): boolean {
    return this.hidesOrg && this.open !== undefined;
  }

  /**
   * Scan the next piece of raw HTML. Return its visible part, and the `<script>` and `<style>` tags that open
   * in it.
   */
  read(html: string, line: SourceLine): { shown: string; scripts: string[] } {
    const scripts: string[] = [];
    let [shown, offset] = ['', 0];
    for (;;) {
      const pattern = this.open?.closing ?? openingPattern;
      pattern.lastIndex = offset;
      const match = pattern.exec(html);
      this.hasHidden ||= !match && this.open !== undefined;
      if (!match) return { shown: this.open ? shown : shown + html.slice(offset), scripts };
      const [, start, tag] = match;
      if (this.open) this.open = undefined;
      else if (!start) shown += html.slice(offset, pattern.lastIndex);
      else {
        shown += html.slice(offset, match.index);
        const name = tag ? `<${tag.toLowerCase()}>` : 'HTML comment';
        this.open = { closing: tag ? new RegExp(`</${tag}\\s*>`, 'gi') : /--!?>/g, name, line };
        if (tag) scripts.push(name);
      }
      offset = pattern.lastIndex;
    }
  }

  /** Report a comment, script or style that was never closed. Call this method at the end of the text. */
  close(report: Report): void {
    if (!this.open || !this.hidesOrg) return;
    const message = `this ${this.open.name} is never closed, so nothing after it is published`;
    report.add(diagnosticPlaceInLine(this.open.line), { code: 'unclosed-block', message });
    this.open = undefined;
  }
}
