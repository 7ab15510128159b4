import { defineCommand } from '../command.js';
import { allowPathFlag, defineBooleanFlag, outputInsteadOfReadmeFlag } from '../options.js';
import { showDiagnosticsAndSetExitCode, showWriteResults } from '../outcome.js';
import { print, printLine, sanitiseLinesForTerminal } from '../terminal.js';

export const ejectCommand = defineCommand({
  name: 'eject',
  describe: 'Stop tangling: move the code out, and transclude it',
  positional: { name: 'document', describe: 'The tangled document (default: config.org, else README.org)' },
  flags: {
    'dry-run': defineBooleanFlag('Print the changes as a diff; write nothing'),
    force: defineBooleanFlag('Replace files even if git does not hold their content'),
    unignore: defineBooleanFlag('Add exceptions to .gitignore for the moved files and the page'),
    output: outputInsteadOfReadmeFlag,
    allow: allowPathFlag,
  },
  examples: [['$0 eject --dry-run', 'see what would change']],
  async run(documents, flags) {
    const { eject } = await import('../../src/tasks/adopt/eject.js');
    const { changes, linkToAdd, diagnostics } = await eject({
      documents,
      dryRun: flags['dry-run'],
      force: flags.force,
      unignore: flags.unignore,
      output: flags.output,
      allow: flags.allow,
    });
    showDiagnosticsAndSetExitCode(diagnostics);
    if (flags['dry-run'])
      return print('stdout', changes.map(({ diff }) => sanitiseLinesForTerminal(diff)).join(''));
    showWriteResults(changes.map(({ file }) => ({ file, written: true })));
    if (linkToAdd) printLine(`add this link to ${linkToAdd.readme}: ${linkToAdd.link}`);
    if (changes.length > 0) {
      printLine('the moved files are the source now, and the document no longer tangles them');
      printLine('next, run "orgweave hook install", and commit these files: that builds the page');
    }
  },
});
