// An author's own Texinfo, less what would have makeinfo read a file behind our guards.
import { at, type Line } from '../../../base/diagnostics/diagnostic.js';
import type { Report } from '../../../base/diagnostics/report.js';

const includes = ['include', 'verbatiminclude'];

/** They can spell an include, run TeX's own, or put the text of `NAME.txt` in place of a picture. */
const indirect = ['macro', 'rmacro', 'linemacro', 'alias', 'tex', 'latex', 'inlineraw', 'image'];

const commandsIn = (text: string): string[] =>
  [...text.matchAll(/@(?:([a-z][\w-]*)|.)/gis)].flatMap(([, name]) => name ?? []);

/** What follows a snippet, or the use of a `@set` value, could finish the name. */
function unfinishedCommand(text: string): string | undefined {
  const name = /@(\w*)\s*$/.exec(text.replaceAll('@@', ''))?.[1];
  const couldGrow = name !== undefined && [...includes, ...indirect].some((each) => each.startsWith(name));
  return couldGrow ? name : undefined;
}

export function rawTexinfo(value: string, line: Line, report: Report): string {
  const lines = value.split('\n');
  const kept = lines.filter((text, index) => {
    const commands = commandsIn(text);
    const include = commands.find((name) => includes.includes(name));
    const isOpenEnded = index === lines.length - 1 || commands.includes('set');
    const suspect =
      commands.find((name) => indirect.includes(name)) ?? (isOpenEnded ? unfinishedCommand(text) : undefined);
    if (include) {
      report.add(at(line), {
        code: 'unsafe-content',
        message: `"${text.trim()}" is left out: it has makeinfo publish a file that orgweave has not read`,
        hint: 'write #+include: "FILE" export texinfo',
      });
    } else if (suspect !== undefined) {
      report.add(at(line), {
        code: 'unsafe-content',
        message: `with @${suspect}, Texinfo can publish a file that orgweave has not read`,
      });
    }
    return !include;
  });
  return kept.join('\n');
}
