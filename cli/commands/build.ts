import type { BuildOptions } from '../../src/api.js';
import { UsageError } from '../../src/base/diagnostics/usage.js';
import { command } from '../command.js';
import { documentNames, publishFlags, publishOptions, toggle } from '../options.js';
import { changesOnly, reportAndSetExit, showFiles } from '../outcome.js';
import { print, printableLines, say } from '../terminal.js';

async function watch(options: BuildOptions): Promise<void> {
  const { buildProject } = await import('../../src/tasks/publish/build.js');
  const { watchProject } = await import('../../src/tasks/live/watch.js');
  const show = changesOnly();
  for await (const { outputs, diagnostics } of watchProject(options, { outputs: [] }, (project) =>
    buildProject(project, options),
  )) {
    const hasChanged = show(diagnostics);
    showFiles(outputs.filter(({ written }) => written || hasChanged));
    if (hasChanged) say('watching for changes');
  }
}

async function buildToStandardOutput(options: BuildOptions): Promise<void> {
  const { build } = await import('../../src/tasks/publish/build.js');
  const { outputs, diagnostics } = await build({
    ...options,
    formats: options.formats ?? ['md'],
    output: undefined,
    write: false,
  });
  if (outputs.length > 1) throw new UsageError('-o - is for one document in one format');
  for (const { text } of outputs) print('stdout', process.stdout.isTTY ? printableLines(text) : text);
  reportAndSetExit(diagnostics);
}

export const buildCommand = command({
  name: 'build',
  describe: 'Build README.md, or other outputs, from Org or Markdown documents',
  positional: documentNames,
  flags: {
    ...publishFlags,
    force: toggle('Replace an output even if git does not hold its content'),
    watch: toggle('Rebuild whenever a file that was read changes'),
  },
  examples: [
    ['$0 build', 'config.org to README.md'],
    ['$0 build notes.org -o -', 'print the Markdown'],
    ['$0 build --format md,html --watch', 'keep two formats fresh'],
    ['$0 build --out-dir site --split', 'a site with chapters and a search'],
  ],
  async run(words, flags) {
    const options = { ...publishOptions(words, flags), force: flags.force };
    if (flags.output === '-' && (flags.watch || options.outDir)) {
      throw new UsageError('-o - goes with neither --watch nor --out-dir');
    }
    if (flags.watch) return watch(options);
    if (flags.output === '-') return buildToStandardOutput(options);
    const { build } = await import('../../src/tasks/publish/build.js');
    const { outputs, removed = [], diagnostics } = await build(options);
    reportAndSetExit(diagnostics);
    showFiles(outputs);
    for (const file of removed) say(`removed ${file}`);
  },
});
