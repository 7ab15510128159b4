import path from 'node:path';
import { groupBy } from '../../src/base/collections/group.js';
import { quoteForShellIfNeeded } from '../../src/base/git/shell.js';
import type { InitResult } from '../../src/tasks/adopt/init.js';
import { defineCommand } from '../command.js';
import { allowPathFlag, defineBooleanFlag, outputInsteadOfReadmeFlag } from '../options.js';
import { showDiagnosticsAndSetExitCode, showWriteResults } from '../outcome.js';
import { printLine } from '../terminal.js';

const maxNamesPerFolder = 5;

/** Print the files that `init` left out, on one line for each reason. */
function showLeftOut(leftOut: InitResult['leftOut']): void {
  for (const [reason, group] of groupBy(leftOut, (each) => each.reason)) {
    const byFolder = groupBy(group, ({ file }) => (path.dirname(file) === '.' ? file : file.split('/', 1)[0]));
    const names = [...byFolder].flatMap(([folder, files]) =>
      files.length > maxNamesPerFolder ? `${files.length} in ${folder}/` : files.map(({ file }) => file),
    );
    printLine(`left out ${names.join(', ')}: ${reason}`);
  }
}

export const initCommand = defineCommand({
  name: 'init',
  describe: 'Write a first config.org for existing code, and build it',
  positional: {
    name: 'files',
    describe: 'Source files or globs (default: every config file that is loaded or tracked)',
  },
  flags: {
    mark: defineBooleanFlag('Insert markers, and write directives that org-transclusion knows too'),
    output: outputInsteadOfReadmeFlag,
    unignore: defineBooleanFlag('Add exceptions to .gitignore for the new files'),
    allow: allowPathFlag,
  },
  examples: [
    ['$0 init', 'find the config files; prose from the comments'],
    ['$0 init init.el "lisp/*.el"', 'only these files'],
    ['$0 init -o CONFIG.md', 'leave the README alone'],
    ['$0 init --mark', 'a marker pair for each section or package'],
  ],
  async run(sources, flags) {
    const { init } = await import('../../src/tasks/adopt/init.js');
    const { written, leftOut, isInRepository, linkToAdd, largeReadme, diagnostics } = await init({
      sources,
      mark: flags.mark,
      output: flags.output,
      unignore: flags.unignore,
      allow: flags.allow,
    });
    showDiagnosticsAndSetExitCode(diagnostics);
    showLeftOut(leftOut);
    showWriteResults(written.map((file) => ({ file, written: true })));
    if (written.length === 0) return;
    if (linkToAdd) printLine(`add this link to ${linkToAdd.readme}: ${linkToAdd.link}`);
    if (largeReadme) {
      const { file, size, intro } = largeReadme;
      const undo = `mv ${quoteForShellIfNeeded(intro)} ${quoteForShellIfNeeded(file)} && rm config.org`;
      printLine(
        `${file} has ${Math.round(size / 1000)} kB now; for a page of its own, run: ${undo} && orgweave init -o CONFIG.md`,
      );
    }
    printLine(
      `next, run ${isInRepository ? '' : '"git init" and '}"orgweave hook install", and commit these files`,
    );
  },
});
