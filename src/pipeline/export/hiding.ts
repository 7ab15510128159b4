// Keeps what stands inside an HTML comment off the page.
import { at, type Line } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import { tagPattern } from './safe-html.js';

/** Other tags are matched too, to pass over what their attributes hold. */
const opening = new RegExp(String.raw`(<!(?=--)|<(script|style)(?![^\s/>]))|${tagPattern}`, 'gi');

/**
 * Follows the comments, scripts and styles of raw HTML. One may open in one piece of it and close in a later one,
 * and then the Org between the two is hidden as well, in the formats that read HTML.
 */
export class Hiding {
  private open: { closing: RegExp; name: string; line: Line } | undefined;

  /** Whether something that opened was ever left open by its own piece of HTML. */
  hasHidden = false;

  constructor(private readonly hidesOrg = true) {}

  get isOn(): boolean {
    return this.hidesOrg && this.open !== undefined;
  }

  /** What shows of the next piece of HTML, and the scripts and styles that start in it. */
  read(html: string, line: Line): { shown: string; scripts: string[] } {
    const scripts: string[] = [];
    let [shown, offset] = ['', 0];
    for (;;) {
      const pattern = this.open?.closing ?? opening;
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

  /** At the end of the text. */
  close(report: Report): void {
    if (!this.open || !this.hidesOrg) return;
    const message = `this ${this.open.name} is never closed, so nothing after it is published`;
    report.add(at(this.open.line), { code: 'unclosed-block', message });
    this.open = undefined;
  }
}
