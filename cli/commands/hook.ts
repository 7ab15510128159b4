import { realpathSync } from 'node:fs';
import { type CliCommandGroup, defineCommand } from '../command.js';
import { allowPathFlag, defineBooleanFlag, defineStringFlag, documentsArgument } from '../options.js';
import { showDiagnosticsAndSetExitCode } from '../outcome.js';
import { printLine } from '../terminal.js';

const installCommand = defineCommand({
  name: 'install',
  describe: 'Rebuild on every commit; an existing hook keeps working',
  positional: documentsArgument,
  flags: { allow: allowPathFlag },
  examples: [['$0 hook install', 'once in each clone']],
  async run(documents, flags) {
    const { installHooks } = await import('../../src/tasks/hook/install.js');
    const launcher = { node: process.execPath, program: realpathSync(process.argv[1] ?? '') };
    const { hooks, sharedFolder, diagnostics } = await installHooks(
      { documents, allow: flags.allow },
      launcher,
    );
    for (const { file, changed } of hooks)
      printLine(changed ? `installed ${file}` : `${file} is installed already`);
    if (sharedFolder) {
      printLine(
        `${sharedFolder} serves other repositories too; orgweave acts only in those that have run "hook install"`,
      );
    }
    showDiagnosticsAndSetExitCode(diagnostics);
  },
});

const uninstallCommand = defineCommand({
  name: 'uninstall',
  describe: 'Remove the hooks and restore what was there',
  flags: {},
  examples: [['$0 hook uninstall', 'stop rebuilding on commit']],
  async run() {
    const { uninstallHooks } = await import('../../src/tasks/hook/install.js');
    const { hooks, diagnostics } = await uninstallHooks({});
    for (const { file, changed } of hooks)
      printLine(changed ? `uninstalled ${file}` : `${file} was not installed`);
    showDiagnosticsAndSetExitCode(diagnostics);
  },
});

const runCommand = defineCommand({
  name: 'run',
  describe: 'Build from what is staged, and stage the outputs',
  positional: documentsArgument,
  flags: {
    allow: allowPathFlag,
    merge: defineBooleanFlag('For pre-merge-commit: fail if an output had to change'),
    force: defineBooleanFlag('Replace an output even if git does not hold its content'),
    folder: defineStringFlag('Work as if in this folder of the work tree'),
  },
  examples: [['$0 hook run', 'from husky, lefthook or your own hook']],
  async run(documents, flags) {
    const { runHook } = await import('../../src/tasks/hook/run.js');
    const { staged, diagnostics } = await runHook({ documents, ...flags });
    for (const file of staged) printLine(`orgweave: rebuilt ${file}`);
    showDiagnosticsAndSetExitCode(diagnostics);
  },
});

export const hookCommand: CliCommandGroup = {
  name: 'hook',
  describe: 'Install, uninstall or run the commit hook',
  commands: [installCommand, uninstallCommand, runCommand],
};
