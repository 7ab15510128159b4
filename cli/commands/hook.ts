import { realpathSync } from 'node:fs';
import type { CommandModule } from 'yargs';
import { allow, command, documentsHelp, toggle } from '../options.js';
import { conclude } from '../outcome.js';
import { say } from '../terminal.js';

const installCommand = command({
  usage: 'install [documents..]',
  describe: 'Rebuild on every commit; an existing hook keeps working',
  positional: documentsHelp,
  flags: { allow },
  examples: [['$0 hook install', 'once in each clone']],
  async run(documents, flags) {
    const { install } = await import('../../src/hook/install.js');
    const launcher = { node: process.execPath, program: realpathSync(process.argv[1] ?? '') };
    const { hooks, diagnostics } = await install({ documents, allow: flags.allow }, launcher);
    for (const { file, changed } of hooks) say(changed ? `installed ${file}` : `${file} is installed already`);
    conclude(diagnostics);
  },
});

const uninstallCommand = command({
  usage: 'uninstall',
  describe: 'Remove the hooks and restore what was there',
  flags: {},
  examples: [['$0 hook uninstall', 'stop rebuilding on commit']],
  async run() {
    const { uninstall } = await import('../../src/hook/install.js');
    const { hooks, diagnostics } = await uninstall({});
    for (const { file, changed } of hooks) say(changed ? `uninstalled ${file}` : `${file} was not installed`);
    conclude(diagnostics);
  },
});

const runCommand = command({
  usage: 'run [documents..]',
  describe: 'Build from what is staged, and stage the outputs',
  positional: documentsHelp,
  flags: { allow, merge: toggle('For pre-merge-commit: fail if an output had to change') },
  examples: [['$0 hook run', 'from husky, lefthook or your own hook']],
  async run(documents, flags) {
    const { runHook } = await import('../../src/hook/run.js');
    const { staged, diagnostics } = await runHook({ documents, allow: flags.allow, merge: flags.merge });
    for (const file of staged) say(`orgweave: rebuilt ${file}`);
    conclude(diagnostics);
  },
});

export const hookCommand: CommandModule = {
  command: 'hook',
  describe: 'Install, uninstall or run the commit hook',
  builder: (yargs) =>
    yargs
      .command([installCommand, uninstallCommand, runCommand])
      .demandCommand(1, 'say which: hook install, hook uninstall or hook run')
      .example('$0 hook install', 'rebuild on every commit'),
  handler: () => undefined,
};
