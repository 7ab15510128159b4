import type { BuildOptions } from '../../src/api.js';
import { UsageError } from '../../src/base/diagnostics/usage.js';
import { defineCommand } from '../command.js';
import { buildOutputFlags, defineBooleanFlag, documentsArgument, publishOptionsFromFlags } from '../options.js';
import { createDiagnosticsPrinter, showDiagnosticsAndSetExitCode, showWriteResults } from '../outcome.js';
import { print, printLine, sanitiseLinesForTerminal } from '../terminal.js';

async function watch(options: BuildOptions): Promise<void> {
  const { buildProject } = await import('../../src/tasks/publish/build.js');
  const { watchProject } = await import('../../src/tasks/live/watch.js');
  const show = createDiagnosticsPrinter();
  for await (const { outputs, diagnostics } of watchProject(options, { outputs: [] }, (project) =>
    buildProject(project, options),
  )) {
    const hasChanged = show(diagnostics);
    showWriteResults(outputs.filter(({ written }) => written || hasChanged));
    if (hasChanged) printLine('watching for changes');
  }
}

async function buildToStandardOutput(options: BuildOptions): Promise<void> {
  const { runBuildCommand } = await import('../../src/tasks/publish/build.js');
  const { outputs, diagnostics } = await runBuildCommand({
    ...options,
    formats: options.formats ?? ['md'],
    output: undefined,
    write: false,
  });
  if (outputs.length > 1) throw new UsageError('-o - is for one document in one format');
  for (const { text } of outputs) print('stdout', process.stdout.isTTY ? sanitiseLinesForTerminal(text) : text);
  showDiagnosticsAndSetExitCode(diagnostics);
}

export const buildCommand = defineCommand({
  name: 'build',
  describe: 'Build README.md, or other outputs, from Org or Markdown documents',
  positional: documentsArgument,
  flags: {
    ...buildOutputFlags,
    force: defineBooleanFlag('Replace an output even if git does not hold its content'),
    watch: defineBooleanFlag('Rebuild whenever a file that was read changes'),
  },
  examples: [
    ['$0 build', 'config.org to README.md'],
    ['$0 build notes.org -o -', 'print the Markdown'],
    ['$0 build --format md,html --watch', 'keep two formats fresh'],
    ['$0 build --out-dir site --split', 'a site with chapters and a search'],
  ],
  async run(words, flags) {
    const options = { ...publishOptionsFromFlags(words, flags), force: flags.force };
    if (flags.output === '-' && (flags.watch || options.outDir)) {
      throw new UsageError('-o - goes with neither --watch nor --out-dir');
    }
    if (flags.watch) return watch(options);
    if (flags.output === '-') return buildToStandardOutput(options);
    const { runBuildCommand } = await import('../../src/tasks/publish/build.js');
    const { outputs, removed = [], diagnostics } = await runBuildCommand(options);
    showDiagnosticsAndSetExitCode(diagnostics);
    showWriteResults(outputs);
    for (const file of removed) printLine(`removed ${file}`);
  },
});
