// This module makes random edits and commits through the real git hook, and checks each commit against a build
// in a fresh clone.

import fs from 'node:fs';
import { expect } from 'vitest';
import { chooser } from './chooser.js';
import { committed, hooked, tryCommit } from './hooked.js';
import { marked, sandbox, showing } from './sandbox.js';

const start = {
  'config.org': `* Start\n${showing('a')}#+transclude: [[./numbered.el]] :lines 2-2 :src emacs-lisp\n#+transclude: [[./lisp/*.el]]\n`,
  'init.el': `(before)\n${marked('a', '(one)')}`,
  'numbered.el': '(first)\n(chosen by number)\n(last)\n',
  'lisp/a.el': '(module a)\n',
  'lisp/stays.el': '(module stays)\n',
  notes: 'Notes.\n',
};

function stepsFor(project, choose) {
  let count = 0;
  const fresh = () => `n${++count}`;
  const module = () =>
    `lisp/${choose(
      fs
        .readdirSync(project.path('lisp'))
        .filter((name) => name !== 'stays.el')
        .sort(),
    )}`;
  const anyFile = () => choose(['config.org', 'init.el', 'numbered.el', 'notes', module()]);
  const change = (file, make) => project.write({ [file]: make(project.read(file)) });
  const editRegion = () => change('init.el', (text) => text.replace(';a_end', `(${fresh()})\n;a_end`));
  const append = (file) => change(file, (text) => `${text}(${fresh()})\n`);
  const changes = {
    'edit a region': editRegion,
    'edit a file': () => append(anyFile()),
    'move lines down': () => change(choose(['init.el', 'numbered.el']), (text) => `(${fresh()})\n${text}`),
    'add a module': () => project.write({ [`lisp/${fresh()}.el`]: `(${fresh()})\n` }),
    'rename a module': () => fs.renameSync(project.path(module()), project.path(`lisp/${fresh()}.el`)),
    'stage a file': () => project.git('add', anyFile()),
    'stage in part': () => {
      editRegion().git('add', 'init.el');
      editRegion();
    },
    build: () => project.run('build'),
    fix: () => project.run('check', '--fix'),
  };
  const commits = {
    staged: () => [],
    all: () => ['-a'],
    amend: () => ['--amend'],
    only: () => ['--only', choose(['config.org', 'init.el', 'notes'])],
    include: () => ['--include', choose(['numbered.el', 'init.el'])],
    everything: () => {
      project.git('add', '-A');
      return [];
    },
  };
  return { changes, commits };
}

function expectCommitMatchesBuild(project, story) {
  const checkout = sandbox();
  checkout.git('clone', '--quiet', project.folder, '.');
  const readme = committed(project);
  expect(readme, story).toBe(checkout.ok('build', '-o', '-'));
  expect(readme, story).toContain('(chosen by number)');
  expect(project.git('diff', '--cached', '--name-only', 'README.md'), story).toBe('');
}

/**
 * Run `rounds` rounds of random edits, each followed by a commit, and return how many commits succeeded. The
 * hook may reject a commit only for `line-drift`.
 */
export function playHistory(seed, rounds) {
  const choose = chooser(seed);
  const project = hooked(start);
  const { changes, commits } = stepsFor(project, choose);
  const stepsTaken = [`seed ${seed}`];
  const play = (steps, name = choose(Object.keys(steps))) => {
    stepsTaken.push(name);
    return steps[name]();
  };
  const sources = () => ({ ...project.snapshot(), 'README.md': undefined });
  let made = 0;
  for (let round = 0; round < rounds; round++) {
    for (let left = choose([2, 3, 4]); left > 0; left--) play(changes);
    const words = play(commits);
    const before = sources();
    const { status, stderr } = tryCommit(project, '--allow-empty', ...words);
    const story = `${stepsTaken.join(', ')}\n${stderr}`;
    expect(sources(), story).toEqual(before);
    if (status === 0) {
      expectCommitMatchesBuild(project, story);
      made++;
    } else {
      expect(stderr, story).toContain('error[line-drift]');
      play(changes, 'fix');
    }
  }
  return made;
}
