import type { CoverageResult } from '../../src/tasks/check/coverage.js';
import { command } from '../command.js';
import { allow, numberUpTo, oneOf } from '../options.js';
import { conclude, exitFor } from '../outcome.js';
import { jsonReport } from '../reporters/json.js';
import { print, say } from '../terminal.js';

function showCoverage({ files, total }: CoverageResult): void {
  const width = files.reduce((most, { file }) => Math.max(most, file.length), 'total'.length);
  for (const { file, percent, shownLines, codeLines, missing } of [
    ...files,
    { ...total, file: 'total', missing: [] },
  ]) {
    say(`${file.padEnd(width)}  ${percent.toFixed(1).padStart(5)}%  ${shownLines} of ${codeLines} code lines`);
    for (const { first, last, name } of missing) {
      say(`  ${(first === last ? `${first}` : `${first}-${last}`).padEnd(11)} ${name}`);
    }
  }
}

export const coverageCommand = command({
  name: 'coverage',
  describe: 'Show how much of the code the documents show',
  positional: { name: 'globs', describe: 'Files to count besides those that the documents read' },
  flags: {
    min: numberUpTo(100, '--min', 'Fail below this percentage of all code lines'),
    reporter: oneOf('How to report', ['text', 'json']),
    allow,
  },
  examples: [['$0 coverage "lisp/*.el" --min 90', 'count undocumented modules too']],
  async run(include, flags) {
    const { coverage } = await import('../../src/tasks/check/coverage.js');
    const result = await coverage({ include, min: flags.min, allow: flags.allow });
    if (flags.reporter === 'json') {
      print('stdout', jsonReport(result));
      return exitFor(result.diagnostics);
    }
    if (result.files.length > 0 || result.diagnostics.length === 0) showCoverage(result);
    conclude(result.diagnostics);
  },
});
