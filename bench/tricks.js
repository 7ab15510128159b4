// This benchmark measures each start-up optimisation, by dividing the time of a build without it by the time of
// a build with it. An optimisation that gains less than 5% is not worth keeping.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { runCommand, timeCommands } from './measure.js';
import { buildCliWithEdit } from './variants.js';
import { writeWorkload } from './workload.js';

const optimisations = {
  'cached code': { env: { NODE_DISABLE_COMPILE_CACHE: '1' } },
  "V8's flags": { edit: { file: 'cli/launcher.ts', from: 'if (flags)', to: 'if (!flags)' } },
  'the bundle without yargs': { edit: { file: 'cli/bundles.ts', from: 'isUsual &&', to: 'false &&' } },
  "the serialiser's shortcuts": {
    edit: {
      file: 'src/pipeline/render/markdown/markdown.ts',
      from: ', serialiserFastPaths]',
      to: ', serialiserFastPaths].slice(0, 1)',
    },
    regions: 400,
  },
  'yargs without width tables': {
    edit: { file: 'scripts/build.js', from: 'plugins: [asciiWidthPlugin, ', to: 'plugins: [' },
    flags: ['--format', 'md'],
  },
};

export function benchStartUpOptimisations(scratch, { latest, oldest }) {
  const optimisedCli = buildCliWithEdit(scratch, 'whole');
  console.log('| Without | Regions | Node 24 | Node 20 |\n| --- | --- | --- | --- |');
  for (const [name, { edit, env, flags = [], regions = 40 }] of Object.entries(optimisations)) {
    const folder = path.join(scratch, `tricks-${regions}`);
    writeWorkload(folder, regions);
    runCommand(folder, ['git', 'init']);
    const before = () => rmSync(path.join(folder, 'README.md'), { force: true });
    const unoptimisedCli = edit ? buildCliWithEdit(scratch, name, edit) : optimisedCli;
    const cells = [latest, oldest].map(([node]) => {
      const times = timeCommands(folder, 41, {
        with: { command: [node, optimisedCli, 'build', ...flags], before },
        without: { command: [node, unoptimisedCli, 'build', ...flags], before, env },
      });
      return (times.without / times.with).toFixed(2);
    });
    console.log(`| ${name} | ${regions} | ${cells.join(' | ')} |`);
  }
}
