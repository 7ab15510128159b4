// Puts what directives show in the place of their lines.
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { indentationOf, syntax } from '../../syntax/org/syntax.js';
import type { WovenLine } from './woven.js';

/** What takes a directive's place. */
export interface Insertion {
  lines: WovenLine[];
  /** Whether it must not run on into a paragraph before or after it. */
  standsAlone: boolean;
}

const endsInProse = (line?: Line): boolean => /^\s*(?!#\+|\*+ |\|)\S/.test(line?.text ?? '');
const startsAsProse = (line?: Line): boolean => endsInProse(line) && !syntax.bullet.test(line?.text ?? '');
const mustStartLine = ({ text }: Line): boolean =>
  !text || syntax.heading.test(text) || syntax.footnote.test(text);

/** Replaces lines, by their index. What goes in takes their indentation, and so stays in their list item. */
export function splice(lines: readonly Line[], insertions: ReadonlyMap<number, Insertion>): WovenLine[] {
  const woven: WovenLine[] = [];
  lines.forEach((line, index) => {
    const insertion = insertions.get(index);
    if (!insertion) {
      woven.push(line);
      return;
    }
    const separateFrom = (next?: Line): void => {
      if (insertion.standsAlone && endsInProse(woven.at(-1)) && startsAsProse(next)) {
        woven.push({ ...line, text: '' });
      }
    };
    const indentation = indentationOf(line.text);
    separateFrom(insertion.lines[0]);
    for (const each of insertion.lines) {
      woven.push(!indentation || mustStartLine(each) ? each : { ...each, text: indentation + each.text });
    }
    separateFrom(lines[index + 1]);
  });
  return woven;
}
