// This module replaces directive lines with the lines that the directives produce.
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { indentationOf, orgLinePatterns } from '../../syntax/org/syntax.js';
import type { WovenLine } from './woven.js';

/** A `DirectiveReplacement` holds the lines that replace one directive. */
export interface DirectiveReplacement {
  lines: WovenLine[];
  /**
   * If `standsAlone` is true, blank lines are added where the inserted lines would merge with a neighbouring
   * paragraph.
   */
  standsAlone: boolean;
}

const endsInProse = (line?: SourceLine): boolean => /^\s*(?!#\+|\*+ |\|)\S/.test(line?.text ?? '');
const startsAsProse = (line?: SourceLine): boolean =>
  endsInProse(line) && !orgLinePatterns.bullet.test(line?.text ?? '');
const mustStartLine = ({ text }: SourceLine): boolean =>
  !text || orgLinePatterns.heading.test(text) || orgLinePatterns.footnote.test(text);

/**
 * Replace lines with insertions, which are keyed by line index. Inserted lines get the indentation of the line
 * that they replace, so that they stay inside its list item.
 */
export function applyInsertions(
  lines: readonly SourceLine[],
  insertions: ReadonlyMap<number, DirectiveReplacement>,
): WovenLine[] {
  const woven: WovenLine[] = [];
  lines.forEach((line, index) => {
    const insertion = insertions.get(index);
    if (!insertion) {
      woven.push(line);
      return;
    }
    const separateFrom = (next?: SourceLine): void => {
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
