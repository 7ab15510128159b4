// What each directive of a document shows, as Org text, for a program that has its own tree of the document.
import { randomUUID } from 'node:crypto';
import { atFile } from '../../base/diagnostics/diagnostic.js';
import { limits, withinTime } from '../../base/diagnostics/limits.js';
import type { Report } from '../../base/diagnostics/report.js';
import { withPlace } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { orgText } from '../../pipeline/render/org/org.js';
import { weave } from '../../pipeline/weave/weave.js';
import { parseWoven } from '../../pipeline/weave/woven.js';
import { isDirective } from '../../syntax/directive/parse.js';
import { orgOf } from '../../syntax/org/parse.js';
import { readSettings } from '../../syntax/org/settings.js';
import { indentationOf } from '../../syntax/org/syntax.js';
import { tagFilter } from '../../syntax/org/tags.js';

export interface Expansions {
  /** In the order of the document. `value` is what follows the keyword. */
  directives: { value: string; text: string }[];
  /** For the end of the document: footnotes from the other files. */
  appendix: string;
}

/** The document is woven as a whole, as for a build, with a comment on each side of each directive to cut the result at. */
function expand(files: Files, file: string, report: Report): Expansions {
  const source = files.read(file);
  const written = orgOf(source);
  const directives = written.elements.map(({ element }) => element).filter(isDirective);
  const cut = `# ${randomUUID()}`;
  const heads = new Set(directives.map(({ head }) => head));
  const lines = written.lines.flatMap((line, index) => {
    const comment = { ...line, text: indentationOf(line.text) + cut };
    return heads.has(index) ? [comment, line, comment] : line;
  });
  const last = { file: source.path, number: written.lines.length, text: cut };
  const woven = weave(
    parseWoven([...lines, last]),
    files,
    tagFilter(readSettings(written, files, report), {}),
    report,
  );
  const text = orgText({ org: parseWoven(woven.lines), files, document: source.path, output: source.path });
  const pieces = text.split(new RegExp(`^[ \\t]*${cut}\\n`, 'm'));
  return {
    directives: directives.map(({ value, line }, index) => ({
      value,
      text: (pieces[2 * index + 1] ?? '').replace(new RegExp(`^${indentationOf(line.text)}`, 'gm'), ''),
    })),
    appendix: pieces.at(-1) ?? '',
  };
}

export function expansionsOf(files: Files, file: string, report: Report): Expansions {
  return withPlace(atFile(file), () =>
    withinTime('this document', () => expand(files, file, report), limits.documentSeconds),
  );
}
