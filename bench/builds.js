// This benchmark times builds against Emacs and pandoc. It also measures how much time the git hook and a
// command-line flag add.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { peakMegabytes, runCommand, timeCommands } from './measure.js';
import { writeWorkload } from './workload.js';

const formats = {
  Markdown: { output: 'README.md', flags: [], pandoc: ['-t', 'gfm'] },
  HTML: { output: 'README.html', flags: ['--format', 'html'], pandoc: ['--standalone', '-t', 'html'] },
};

const emacsExport = ['emacs', '-Q', '--batch', 'include.org', '-l', 'ox-md', '-f', 'org-md-export-to-markdown'];
const formatMilliseconds = (time) => `${Math.round(time).toLocaleString('en')} ms`;

/**
 * Describe a build for `timeCommands`. The output is deleted before each run, so that every build has to write
 * it.
 */
const timedBuild = (folder, orgweave, { output, flags } = formats.Markdown) => ({
  command: [...orgweave, 'build', ...flags],
  before: () => rmSync(path.join(folder, output), { force: true }),
});

function printComparisonRow({ label, folder }, format, rounds, emacsRounds, { latest, oldest }) {
  const [ours, oursOnOldest] = [latest, oldest].map((orgweave) =>
    timedBuild(folder, orgweave, formats[format]),
  );
  // Run each command once before timing it, to fill Node's compile cache.
  for (const { command } of [ours, oursOnOldest]) runCommand(folder, command);
  const times = timeCommands(folder, rounds, {
    ours,
    oursOnOldest,
    pandoc: { command: ['pandoc', 'woven.org', ...formats[format].pandoc, '-o', 'pandoc.out'] },
    emacs: { command: emacsExport, maxRounds: emacsRounds },
  });
  const ratios = (time) =>
    [times.ours, times.oursOnOldest].map((each) => `${(time / each).toFixed(2)}×`).join(', ');
  const other = (time) => (time === undefined ? 'not run' : `${formatMilliseconds(time)} (${ratios(time)})`);
  const memory = `${Math.round(peakMegabytes(folder, ours.command))} MB`;
  const cells = [
    `${format}, ${label}`,
    formatMilliseconds(times.ours),
    memory,
    formatMilliseconds(times.oursOnOldest),
  ];
  console.log(`| ${[...cells, other(times.pandoc), other(times.emacs)].join(' | ')} |`);
}

/**
 * Print the size and build time of a split site for each input. The workload has one chapter per eight regions.
 */
function benchSplitSite(inputs, orgweave) {
  const figures = inputs.map(({ label, folder }) => {
    const site = path.join(folder, 'site');
    const command = [...orgweave, 'build', '--out-dir', 'site', '--split'];
    const times = timeCommands(folder, 3, {
      split: { command, before: () => rmSync(site, { recursive: true, force: true }) },
    });
    const bytes = readdirSync(site, { recursive: true }).reduce(
      (sum, name) => sum + statSync(path.join(site, name)).size,
      0,
    );
    rmSync(site, { recursive: true });
    return `${label}, ${Math.round(bytes / 1000)} kB in ${formatMilliseconds(times.split)}`;
  });
  console.log(`\nA split site: ${figures.join('; ')}`);
}

function benchHookAndFlag(folder, orgweave) {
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
  runCommand(folder, [...orgweave, 'hook', 'install']);
  runCommand(folder, ['git', 'add', '.']);
  runCommand(folder, commit);
  const edit = (round) =>
    writeFileSync(source, readFileSync(source, 'utf8').replace(/value \d+/, `value ${round + 100}`));
  const build = timedBuild(folder, orgweave);
  const times = timeCommands(folder, 21, {
    'a commit through the hook': { command: commit, before: edit },
    'a build': build,
    'with a flag': { ...build, command: [...build.command, '--format', 'md'] },
    'Node alone': { command: [orgweave[0], '/dev/null'] },
  });
  const figures = Object.entries(times).map(([name, time]) => `${name}, ${formatMilliseconds(time)}`);
  console.log(`\n40 regions: ${figures.join('; ')}`);
}

/**
 * Run the build benchmarks. `commands.latest` starts orgweave under the latest Node, and `commands.oldest`
 * under the oldest supported Node.
 */
export function benchBuilds(scratch, commands) {
  const input = (label, write) => {
    const folder = path.join(scratch, label.replace(/\W/g, ''));
    mkdirSync(folder);
    write(folder);
    runCommand(folder, ['git', 'init']);
    runCommand(folder, [...commands.latest, 'build', '--format', 'org', '-o', 'woven.org']);
    return { label, folder };
  };
  const [small, medium, large] = [40, 400, 4000].map((count) =>
    input(`${count.toLocaleString('en')} regions`, (folder) => writeWorkload(folder, count)),
  );
  const flat = input('4,000 under one heading', (folder) => writeWorkload(folder, 4000, true));
  const news = input('`ORG-NEWS`', (folder) => {
    const locate = ['emacs', '-Q', '--batch', '--eval', '(princ (expand-file-name "ORG-NEWS" data-directory))'];
    for (const name of ['config.org', 'include.org'])
      copyFileSync(runCommand(folder, locate).stdout, path.join(folder, name));
  });
  console.log(`| Output and input | Node 24 | Its memory | Node 20 | pandoc | Emacs |\n${'| --- '.repeat(6)}|`);
  printComparisonRow(small, 'Markdown', 31, 11, commands);
  printComparisonRow(medium, 'Markdown', 15, 3, commands);
  // Skip Emacs for the two largest inputs, because it takes minutes on them.
  printComparisonRow(large, 'Markdown', 3, 0, commands);
  printComparisonRow(flat, 'Markdown', 3, 0, commands);
  printComparisonRow(news, 'Markdown', 7, 3, commands);
  printComparisonRow(small, 'HTML', 15, 0, commands);
  printComparisonRow(medium, 'HTML', 7, 0, commands);
  benchSplitSite([small, medium, large], commands.latest);
  benchHookAndFlag(small.folder, commands.latest);
}
