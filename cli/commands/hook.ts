import { realpathSync } from 'node:fs';
import { command, type Group } from '../command.js';
import { allow, documentNames, text, toggle } from '../options.js';
import { reportAndSetExit } from '../outcome.js';
import { say } from '../terminal.js';

const installCommand = command({
  name: 'install',
  describe: 'Rebuild on every commit; an existing hook keeps working',
  positional: documentNames,
  flags: { allow },
  examples: [['$0 hook install', 'once in each clone']],
  async run(documents, flags) {
    const { install } = await import('../../src/tasks/hook/install.js');
    const launcher = { node: process.execPath, program: realpathSync(process.argv[1] ?? '') };
    const { hooks, sharedFolder, diagnostics } = await install({ documents, allow: flags.allow }, launcher);
    for (const { file, changed } of hooks) say(changed ? `installed ${file}` : `${file} is installed already`);
    if (sharedFolder) {
      say(
        `${sharedFolder} serves other repositories too; orgweave acts only in those that have run "hook install"`,
      );
    }
    reportAndSetExit(diagnostics);
  },
});

const uninstallCommand = command({
  name: 'uninstall',
  describe: 'Remove the hooks and restore what was there',
  flags: {},
  examples: [['$0 hook uninstall', 'stop rebuilding on commit']],
  async run() {
    const { uninstall } = await import('../../src/tasks/hook/install.js');
    const { hooks, diagnostics } = await uninstall({});
    for (const { file, changed } of hooks) say(changed ? `uninstalled ${file}` : `${file} was not installed`);
    reportAndSetExit(diagnostics);
  },
});

const runCommand = command({
  name: 'run',
  describe: 'Build from what is staged, and stage the outputs',
  positional: documentNames,
  flags: {
    allow,
    merge: toggle('For pre-merge-commit: fail if an output had to change'),
    force: toggle('Replace an output even if git does not hold its content'),
    folder: text('Work as if in this folder of the work tree'),
  },
  examples: [['$0 hook run', 'from husky, lefthook or your own hook']],
  async run(documents, flags) {
    const { runHook } = await import('../../src/tasks/hook/run.js');
    const { staged, diagnostics } = await runHook({ documents, ...flags });
    for (const file of staged) say(`orgweave: rebuilt ${file}`);
    reportAndSetExit(diagnostics);
  },
});

export const hookCommand: Group = {
  name: 'hook',
  describe: 'Install, uninstall or run the commit hook',
  commands: [installCommand, uninstallCommand, runCommand],
};
