import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { quietly } from '../../../base/diagnostics/report.js';
import { lineOf } from '../../../base/files/source.js';
import { mendsFor } from '../../check/mend.js';
import { type Action, type Cursor, change } from '../cursor.js';
import { isProse } from '../directives.js';
import type { Checked } from '../workspace/checked.js';
import { showActions } from './show.js';
import { suggestionsFor } from './suggestions.js';

/** What `check --fix` would do about these problems of one file. */
function mendActions({ project, references }: Checked, problems: Diagnostic[], { source }: Cursor): Action[] {
  const errorOn = (line: number): Diagnostic | undefined =>
    problems.find((each) => each.line === line && each.severity === 'error');
  const broken = references.filter(
    ({ directive: { line } }) => line.file === source.path && errorOn(line.number),
  );
  const mends = project && broken.length > 0 ? (quietly(() => mendsFor(project, broken))?.mends ?? []) : [];
  return mends.map(({ number, after }) => {
    const line = lineOf(source, number);
    return {
      title: `Mend: ${after.replace(/^.*?#\+\w+:/, '').trim()}`,
      changes: [change(line, { start: 0, end: line.text.length }, after)],
      mends: errorOn(number),
      isCertain: true,
    };
  });
}

/** What can be done for the lines from the cursor's to `lastLine`. */
export function actions(cursor: Cursor, lastLine: number, checked: Checked): Action[] {
  const { source } = cursor;
  const problems = checked.diagnostics.filter(
    ({ file, line }) => file === source.path && cursor.line <= line && line <= lastLine,
  );
  const isSource = !isProse(source.path) && !checked.documents.includes(source.path);
  const unused = problems.find(({ code }) => code === 'unused-marker');
  const shows = isSource ? showActions(cursor, lastLine, checked.documents, checked.references) : [];
  return [
    ...mendActions(checked, problems, cursor),
    ...problems.flatMap((problem) => suggestionsFor(problem, cursor)),
    // With no markers to add, the pair is there already.
    ...shows.map((action) => (action.changes.length === 1 ? { ...action, mends: unused } : action)),
  ];
}
