// Builds against Emacs and pandoc, and what the hook and a flag add.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { megabytes, race, run } from './measure.js';
import { writeWorkload } from './workload.js';

const formats = {
  Markdown: { output: 'README.md', flags: [], pandoc: ['-t', 'gfm'] },
  HTML: { output: 'README.html', flags: ['--format', 'html'], pandoc: ['--standalone', '-t', 'html'] },
};

const emacsExport = ['emacs', '-Q', '--batch', 'include.org', '-l', 'ox-md', '-f', 'org-md-export-to-markdown'];
const milliseconds = (time) => `${Math.round(time).toLocaleString('en')} ms`;

/** Every timed build starts without its output, and so has to write it. */
const building = (folder, orgweave, { output, flags } = formats.Markdown) => ({
  command: [...orgweave, 'build', ...flags],
  before: () => rmSync(path.join(folder, output), { force: true }),
});

function compare({ label, folder }, format, rounds, emacsRounds, { latest, oldest }) {
  const [ours, oursOnOldest] = [latest, oldest].map((orgweave) => building(folder, orgweave, formats[format]));
  // This leaves the compiled code in its cache.
  for (const { command } of [ours, oursOnOldest]) run(folder, command);
  const times = race(folder, rounds, {
    ours,
    oursOnOldest,
    pandoc: { command: ['pandoc', 'woven.org', ...formats[format].pandoc, '-o', 'pandoc.out'] },
    emacs: { command: emacsExport, most: emacsRounds },
  });
  const ratios = (time) =>
    [times.ours, times.oursOnOldest].map((each) => `${(time / each).toFixed(2)}×`).join(', ');
  const other = (time) => (time === undefined ? 'not run' : `${milliseconds(time)} (${ratios(time)})`);
  const memory = `${Math.round(megabytes(folder, ours.command))} MB`;
  const cells = [`${format}, ${label}`, milliseconds(times.ours), memory, milliseconds(times.oursOnOldest)];
  console.log(`| ${[...cells, other(times.pandoc), other(times.emacs)].join(' | ')} |`);
}

/** The workload has a chapter for each eight regions. */
function siteGrowth(inputs, orgweave) {
  const figures = inputs.map(({ label, folder }) => {
    const site = path.join(folder, 'site');
    const command = [...orgweave, 'build', '--out-dir', 'site', '--split'];
    const times = race(folder, 3, {
      split: { command, before: () => rmSync(site, { recursive: true, force: true }) },
    });
    const bytes = readdirSync(site, { recursive: true }).reduce(
      (sum, name) => sum + statSync(path.join(site, name)).size,
      0,
    );
    rmSync(site, { recursive: true });
    return `${label}, ${Math.round(bytes / 1000)} kB in ${milliseconds(times.split)}`;
  });
  console.log(`\nA split site: ${figures.join('; ')}`);
}

function extras(folder, orgweave) {
  const source = path.join(folder, 'init.el');
  const commit = [
    'git',
    '-c',
    'user.name=Bench',
    '-c',
    'user.email=bench@example.org',
    'commit',
    '-qam',
    'Change',
  ];
  run(folder, [...orgweave, 'hook', 'install']);
  run(folder, ['git', 'add', '.']);
  run(folder, commit);
  const edit = (round) =>
    writeFileSync(source, readFileSync(source, 'utf8').replace(/value \d+/, `value ${round + 100}`));
  const build = building(folder, orgweave);
  const times = race(folder, 21, {
    'a commit through the hook': { command: commit, before: edit },
    'a build': build,
    'with a flag': { ...build, command: [...build.command, '--format', 'md'] },
    'Node alone': { command: [orgweave[0], '/dev/null'] },
  });
  const figures = Object.entries(times).map(([name, time]) => `${name}, ${milliseconds(time)}`);
  console.log(`\n40 regions: ${figures.join('; ')}`);
}

/** `commands` start orgweave under the `latest` Node and under the `oldest` that it supports. */
export function benchBuilds(scratch, commands) {
  const input = (label, write) => {
    const folder = path.join(scratch, label.replace(/\W/g, ''));
    mkdirSync(folder);
    write(folder);
    run(folder, ['git', 'init']);
    run(folder, [...commands.latest, 'build', '--format', 'org', '-o', 'woven.org']);
    return { label, folder };
  };
  const [small, medium, large] = [40, 400, 4000].map((count) =>
    input(`${count.toLocaleString('en')} regions`, (folder) => writeWorkload(folder, count)),
  );
  const flat = input('4,000 under one heading', (folder) => writeWorkload(folder, 4000, true));
  const news = input('`ORG-NEWS`', (folder) => {
    const locate = ['emacs', '-Q', '--batch', '--eval', '(princ (expand-file-name "ORG-NEWS" data-directory))'];
    for (const name of ['config.org', 'include.org'])
      copyFileSync(run(folder, locate).stdout, path.join(folder, name));
  });
  console.log(`| Output and input | Node 24 | Its memory | Node 20 | pandoc | Emacs |\n${'| --- '.repeat(6)}|`);
  compare(small, 'Markdown', 31, 11, commands);
  compare(medium, 'Markdown', 15, 3, commands);
  // Emacs takes minutes on these.
  compare(large, 'Markdown', 3, 0, commands);
  compare(flat, 'Markdown', 3, 0, commands);
  compare(news, 'Markdown', 7, 3, commands);
  compare(small, 'HTML', 15, 0, commands);
  compare(medium, 'HTML', 7, 0, commands);
  siteGrowth([small, medium, large], commands.latest);
  extras(small.folder, commands.latest);
}
