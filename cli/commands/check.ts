import type { FixResult } from '../../src/tasks/check/fix.js';
import { defineCommand } from '../command.js';
import {
  buildOutputFlags,
  defineBooleanFlag,
  defineFlagWithChoices,
  defineStringFlag,
  documentsArgument,
  publishOptionsFromFlags,
} from '../options.js';
import { setExitCode, showDiagnostics, showWriteResults } from '../outcome.js';
import { formatGitHubAnnotations } from '../reporters/github.js';
import { formatJsonReport } from '../reporters/json.js';
import { summariseDiagnostics } from '../reporters/text.js';
import { print, printLine } from '../terminal.js';

function showFixes({ fixes = [], outputs = [] }: Partial<FixResult>): void {
  for (const { file, line, before, after } of fixes) {
    for (const each of [`fixed ${file}:${line}`, `  - ${before.trim()}`, `  + ${after.trim()}`])
      printLine(each);
  }
  showWriteResults(outputs.filter(({ written }) => written));
}

export const checkCommand = defineCommand({
  name: 'check',
  describe: 'Find stale markers, line numbers, mentions and outputs',
  positional: documentsArgument,
  flags: {
    strict: defineBooleanFlag('Fail on warnings too'),
    reporter: defineFlagWithChoices('How to report', ['text', 'json', 'github']),
    since: defineStringFlag('The revision to compare line numbers and names with (default: HEAD)'),
    fix: defineBooleanFlag('Mend the directives that have one clear mend, then rebuild'),
    ...buildOutputFlags,
    output: { alias: 'o', ...defineStringFlag('The output file to compare') },
  },
  examples: [
    ['$0 check', 'report every problem; write nothing'],
    ['$0 check --fix', 'follow moved lines and renamed markers'],
    ['$0 check --since origin/main', 'check all that a branch changed'],
  ],
  async run(words, flags) {
    const options = { ...publishOptionsFromFlags(words, flags), since: flags.since };
    const result: Pick<FixResult, 'diagnostics'> & Partial<FixResult> = flags.fix
      ? await (await import('../../src/tasks/check/fix.js')).checkAndFix(options)
      : await (await import('../../src/tasks/check/check.js')).runCheckCommand(options);
    const { diagnostics, fixes } = result;
    setExitCode(diagnostics, flags.strict);
    if (flags.reporter === 'json') return print('stdout', formatJsonReport({ diagnostics, fixes }));
    showFixes(result);
    if (flags.reporter === 'github') return print('stdout', formatGitHubAnnotations(diagnostics));
    showDiagnostics(diagnostics);
    printLine(summariseDiagnostics(diagnostics));
  },
});
