import path from 'node:path';
import { groupBy } from '../../src/base/collections/group.js';
import { shellWord } from '../../src/base/git/shell.js';
import type { InitResult } from '../../src/tasks/adopt/init.js';
import { command } from '../command.js';
import { allow, pageName, toggle } from '../options.js';
import { reportAndSetExit, showFiles } from '../outcome.js';
import { say } from '../terminal.js';

const maxNamesPerFolder = 5;

/** Print the files that `init` left out, on one line for each reason. */
function showLeftOut(leftOut: InitResult['leftOut']): void {
  for (const [reason, group] of groupBy(leftOut, (each) => each.reason)) {
    const byFolder = groupBy(group, ({ file }) => (path.dirname(file) === '.' ? file : file.split('/', 1)[0]));
    const names = [...byFolder].flatMap(([folder, files]) =>
      files.length > maxNamesPerFolder ? `${files.length} in ${folder}/` : files.map(({ file }) => file),
    );
    say(`left out ${names.join(', ')}: ${reason}`);
  }
}

export const initCommand = command({
  name: 'init',
  describe: 'Write a first config.org for existing code, and build it',
  positional: {
    name: 'files',
    describe: 'Source files or globs (default: every config file that is loaded or tracked)',
  },
  flags: {
    mark: toggle('Insert markers, and write directives that org-transclusion knows too'),
    output: pageName,
    unignore: toggle('Add exceptions to .gitignore for the new files'),
    allow,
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
    reportAndSetExit(diagnostics);
    showLeftOut(leftOut);
    showFiles(written.map((file) => ({ file, written: true })));
    if (written.length === 0) return;
    if (linkToAdd) say(`add this link to ${linkToAdd.readme}: ${linkToAdd.link}`);
    if (largeReadme) {
      const { file, size, intro } = largeReadme;
      const undo = `mv ${shellWord(intro)} ${shellWord(file)} && rm config.org`;
      say(
        `${file} has ${Math.round(size / 1000)} kB now; for a page of its own, run: ${undo} && orgweave init -o CONFIG.md`,
      );
    }
    say(`next, run ${isInRepository ? '' : '"git init" and '}"orgweave hook install", and commit these files`);
  },
});
