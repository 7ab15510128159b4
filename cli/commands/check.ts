import type { FixResult } from '../../src/tasks/check/fix.js';
import { command } from '../command.js';
import { documentNames, oneOf, publishFlags, publishOptions, text, toggle } from '../options.js';
import { setExitCode, showDiagnostics, showFiles } from '../outcome.js';
import { githubReport } from '../reporters/github.js';
import { jsonReport } from '../reporters/json.js';
import { summary } from '../reporters/text.js';
import { print, say } from '../terminal.js';

function showFixes({ fixes = [], outputs = [] }: Partial<FixResult>): void {
  for (const { file, line, before, after } of fixes) {
    for (const each of [`fixed ${file}:${line}`, `  - ${before.trim()}`, `  + ${after.trim()}`]) say(each);
  }
  showFiles(outputs.filter(({ written }) => written));
}

export const checkCommand = command({
  name: 'check',
  describe: 'Find stale markers, line numbers, mentions and outputs',
  positional: documentNames,
  flags: {
    strict: toggle('Fail on warnings too'),
    reporter: oneOf('How to report', ['text', 'json', 'github']),
    since: text('The revision to compare line numbers and names with (default: HEAD)'),
    fix: toggle('Mend the directives that have one clear mend, then rebuild'),
    ...publishFlags,
    output: { alias: 'o', ...text('The output file to compare') },
  },
  examples: [
    ['$0 check', 'report every problem; write nothing'],
    ['$0 check --fix', 'follow moved lines and renamed markers'],
    ['$0 check --since origin/main', 'check all that a branch changed'],
  ],
  async run(words, flags) {
    const options = { ...publishOptions(words, flags), since: flags.since };
    const result: Pick<FixResult, 'diagnostics'> & Partial<FixResult> = flags.fix
      ? await (await import('../../src/tasks/check/fix.js')).fix(options)
      : await (await import('../../src/tasks/check/check.js')).check(options);
    const { diagnostics, fixes } = result;
    setExitCode(diagnostics, flags.strict);
    if (flags.reporter === 'json') return print('stdout', jsonReport({ diagnostics, fixes }));
    showFixes(result);
    if (flags.reporter === 'github') return print('stdout', githubReport(diagnostics));
    showDiagnostics(diagnostics);
    say(summary(diagnostics));
  },
});
