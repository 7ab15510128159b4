// Times whole processes side by side. Needs emacs, pandoc, git and GNU time. See docs/performance.md.
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { writeWorkload } from './workload.js';

const scratch = mkdtempSync(path.join(tmpdir(), 'orgweave-bench-'));
const node = process.execPath;
const orgweave = [node, path.resolve('dist/cli/orgweave.cjs')];
// That variable alone adds tens of milliseconds to every start of Node.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

function run(cwd, [command, ...words]) {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command} ${words.join(' ')}: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

/** Median milliseconds. The contenders take turns, so that a busy moment hurts them alike. */
function race(cwd, rounds, contenders) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, { command, before, most = rounds }] of Object.entries(contenders)) {
      if (round >= most) continue;
      before?.(round);
      const start = performance.now();
      run(cwd, command);
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[all.length >> 1]]),
  );
}

/** Every timed build starts without its output, and so has to write it. */
const building = (folder, program = orgweave) => ({
  command: [...program, 'build'],
  before: () => rmSync(path.join(folder, 'README.md'), { force: true }),
});

function compare(label, folder, rounds, emacsRounds) {
  run(folder, ['git', 'init']);
  run(folder, [...orgweave, 'build', '--format', 'org', '-o', 'woven.org']);
  const times = race(folder, rounds, {
    ours: building(folder),
    emacs: {
      command: ['emacs', '-Q', '--batch', 'include.org', '-l', 'ox-md', '-f', 'org-md-export-to-markdown'],
      most: emacsRounds,
    },
    pandoc: { command: ['pandoc', 'woven.org', '-t', 'gfm', '-o', 'pandoc.md'] },
    node: { command: [node, '-e', '0'] },
  });
  const megabytes =
    Number(
      run(folder, ['time', '-f', '%M', ...orgweave, 'build'])
        .stderr.trim()
        .split('\n')
        .at(-1),
    ) / 1024;
  const cell = (time) =>
    time === undefined ? 'not run' : `${time.toFixed(0)} ms (${(time / times.ours).toFixed(1)}×)`;
  console.log(
    `| ${label} | ${times.ours.toFixed(0)} ms | ${megabytes.toFixed(0)} MB | ${cell(times.emacs)} | ${cell(times.pandoc)} | ${times.node.toFixed(0)} ms |`,
  );
  return times.ours;
}

function regions(count, isFlat, rounds, emacsRounds) {
  const folder = path.join(scratch, `${count}${isFlat ? '-flat' : ''}`);
  writeWorkload(folder, count, isFlat);
  return compare(`${count} regions${isFlat ? ', one heading' : ''}`, folder, rounds, emacsRounds);
}

function news() {
  const folder = mkdtempSync(path.join(scratch, 'news-'));
  const file = run(folder, [
    'emacs',
    '-Q',
    '--batch',
    '--eval',
    '(princ (expand-file-name "ORG-NEWS" data-directory))',
  ]).stdout;
  for (const name of ['config.org', 'include.org']) copyFileSync(file, path.join(folder, name));
  compare('ORG-NEWS', folder, 7, 3);
}

function hookAndBytecode() {
  const folder = path.join(scratch, '40');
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
  const copy = path.join(scratch, 'cli');
  cpSync('dist/cli', copy, { recursive: true });
  for (const name of readdirSync(copy)) if (name.endsWith('.bytecode')) rmSync(path.join(copy, name));
  const edit = (round) =>
    writeFileSync(source, readFileSync(source, 'utf8').replace(/value \d+/, `value ${round + 100}`));
  const times = race(folder, 21, {
    commit: { command: commit, before: edit },
    build: building(folder),
    flagged: { ...building(folder), command: [...orgweave, 'build', '--format', 'md'] },
    cold: building(folder, [node, path.join(copy, 'orgweave.cjs')]),
  });
  console.log(
    `A commit through the hook, 40 regions: ${times.commit.toFixed(0)} ms, ${(times.commit / times.build).toFixed(2)}× a build`,
  );
  const [plain, flagged, cold] = [times.build, times.flagged, times.cold].map(Math.round);
  console.log(`40 regions: ${plain} ms; with a flag, ${flagged} ms; without bytecode, ${cold} ms`);
}

try {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log(
    '| input | orgweave | its memory | Emacs | pandoc | bare `node` |\n| --- | --- | --- | --- | --- | --- |',
  );
  regions(40, false, 21, 21);
  // Emacs takes minutes on the flat input and on the largest, so it sits those out.
  const growth = [false, true].map((isFlat) => {
    const small = regions(400, isFlat, 11, isFlat ? 0 : 5);
    return (regions(4000, isFlat, 3, 0) / small).toFixed(1);
  });
  news();
  console.log(`\n400 to 4,000 regions: ${growth[0]}× the time; under one heading, ${growth[1]}×`);
  hookAndBytecode();
} finally {
  rmSync(scratch, { recursive: true });
}
