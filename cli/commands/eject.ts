import { command } from '../command.js';
import { allow, pageName, toggle } from '../options.js';
import { reportAndSetExit, showFiles } from '../outcome.js';
import { print, printableLines, say } from '../terminal.js';

export const ejectCommand = command({
  name: 'eject',
  describe: 'Stop tangling: move the code out, and transclude it',
  positional: { name: 'document', describe: 'The tangled document (default: config.org, else README.org)' },
  flags: {
    'dry-run': toggle('Print the changes as a diff; write nothing'),
    force: toggle('Replace files even if git does not hold their content'),
    unignore: toggle('Add exceptions to .gitignore for the moved files and the page'),
    output: pageName,
    allow,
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
    reportAndSetExit(diagnostics);
    if (flags['dry-run']) return print('stdout', changes.map(({ diff }) => printableLines(diff)).join(''));
    showFiles(changes.map(({ file }) => ({ file, written: true })));
    if (linkToAdd) say(`add this link to ${linkToAdd.readme}: ${linkToAdd.link}`);
    if (changes.length > 0) {
      say('the moved files are the source now, and the document no longer tangles them');
      say('next, run "orgweave hook install", and commit these files: that builds the page');
    }
  },
});
