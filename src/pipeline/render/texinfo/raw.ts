// This module filters an author's raw Texinfo, so that makeinfo does not publish files that have bypassed
// orgweave's access checks. Includes are removed, and other risky commands are reported.
import { diagnosticPlaceInLine, type SourceLine } from '../../../base/diagnostics/diagnostic.js';
import type { Report } from '../../../base/diagnostics/report.js';

const includeCommands = ['include', 'verbatiminclude'];

/**
 * These Texinfo commands can read a file indirectly. A macro or an alias can build an `@include`, raw TeX can
 * run its own include, and `@image` inserts the text of `NAME.txt`.
 */
const indirectIncludeCommands = ['macro', 'rmacro', 'linemacro', 'alias', 'tex', 'latex', 'inlineraw', 'image'];

const commandsIn = (text: string): string[] =>
  [...text.matchAll(/@(?:([a-z][\w-]*)|.)/gis)].flatMap(([, name]) => name ?? []);

/**
 * A document could hide `@include` by splitting it: one snippet ends in `@incl`, and the next starts with
 * `ude`. Check whether the text ends partway through a command that reads files. If so, return the partial name
 * (`incl`).
 */
function unfinishedCommand(text: string): string | undefined {
  const name = /@(\w*)\s*$/.exec(text.replaceAll('@@', ''))?.[1];
  const couldGrow =
    name !== undefined &&
    [...includeCommands, ...indirectIncludeCommands].some((each) => each.startsWith(name));
  return couldGrow ? name : undefined;
}

export function stripIncludesFromRawTexinfo(value: string, line: SourceLine, report: Report): string {
  const lines = value.split('\n');
  const kept = lines.filter((text, index) => {
    const commands = commandsIn(text);
    const include = commands.find((name) => includeCommands.includes(name));
    const isOpenEnded = index === lines.length - 1 || commands.includes('set');
    const suspect =
      commands.find((name) => indirectIncludeCommands.includes(name)) ??
      (isOpenEnded ? unfinishedCommand(text) : undefined);
    if (include) {
      report.add(diagnosticPlaceInLine(line), {
        code: 'unsafe-content',
        message: `"${text.trim()}" is left out: it has makeinfo publish a file that orgweave has not read`,
        hint: 'write #+include: "FILE" export texinfo',
      });
    } else if (suspect !== undefined) {
      report.add(diagnosticPlaceInLine(line), {
        code: 'unsafe-content',
        message: `with @${suspect}, Texinfo can publish a file that orgweave has not read`,
      });
    }
    return !include;
  });
  return kept.join('\n');
}
