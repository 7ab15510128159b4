// What each start-up trick is worth: a build without it, as a share of one with it. One under 5% is not kept.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { race, run } from './measure.js';
import { commandWith } from './variants.js';
import { writeWorkload } from './workload.js';

const tricks = {
  'cached code': { env: { NODE_DISABLE_COMPILE_CACHE: '1' } },
  "V8's flags": { edit: { file: 'cli/launcher.ts', from: 'if (flags)', to: 'if (!flags)' } },
  'the bundle without yargs': { edit: { file: 'cli/bundles.ts', from: 'isUsual &&', to: 'false &&' } },
  "the serialiser's shortcuts": {
    edit: {
      file: 'src/pipeline/render/markdown/markdown.ts',
      from: ', shortcuts]',
      to: ', shortcuts].slice(0, 1)',
    },
    regions: 400,
  },
  'yargs without width tables': {
    edit: { file: 'scripts/build.js', from: 'plugins: [plainWidth, ', to: 'plugins: [' },
    flags: ['--format', 'md'],
  },
};

export function benchTricks(scratch, { latest, oldest }) {
  const whole = commandWith(scratch, 'whole');
  console.log('| Without | Regions | Node 24 | Node 20 |\n| --- | --- | --- | --- |');
  for (const [name, { edit, env, flags = [], regions = 40 }] of Object.entries(tricks)) {
    const folder = path.join(scratch, `tricks-${regions}`);
    writeWorkload(folder, regions);
    run(folder, ['git', 'init']);
    const before = () => rmSync(path.join(folder, 'README.md'), { force: true });
    const plain = edit ? commandWith(scratch, name, edit) : whole;
    const cells = [latest, oldest].map(([node]) => {
      const times = race(folder, 41, {
        with: { command: [node, whole, 'build', ...flags], before },
        without: { command: [node, plain, 'build', ...flags], before, env },
      });
      return (times.without / times.with).toFixed(2);
    });
    console.log(`| ${name} | ${regions} | ${cells.join(' | ')} |`);
  }
}
