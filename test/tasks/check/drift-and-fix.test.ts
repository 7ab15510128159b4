import { describe, expect, test } from 'vitest';
import { builtAndCommitted, inMemory } from '../../support/memory.js';
import { prepared } from '../../support/prepared.js';
import { fence, marked, repository, sandbox, showing } from '../../support/sandbox.js';

const code = '(setq first 1)\n(setq second 2)\n(setq third 3)\n(setq fourth 4)\n(setq fifth 5)\n';
const middle = '#+transclude: [[./init.el]] :lines 2-4 :src emacs-lisp';
const inserted = `(new)\n${code}`;

const committed = prepared((org, files = { 'init.el': code }) => {
  const project = repository({ 'config.org': `${org}\n`, ...files });
  project.ok('build');
  return project.commit();
});

const committedInMemory = (org, files = { 'init.el': code }) =>
  builtAndCommitted({ 'config.org': `${org}\n`, ...files });

async function expectMendedInMemory(project, org) {
  expect(await project.fix()).not.toEqual([]);
  expect(project.read('config.org')).toBe(`${org}\n`);
  expect((await project.diagnostics()).filter(({ severity }) => severity === 'error')).toEqual([]);
}

async function expectLeftAloneInMemory(project, code) {
  const before = new Map(project.files);
  expect(await project.fix()).toEqual([]);
  expect(await project.codes()).toContain(code);
  expect(project.files).toEqual(before);
}

function expectMended(project, org) {
  const { status, output } = project.run('check', '--fix');
  expect(project.read('config.org')).toBe(`${org}\n`);
  expect([status, output]).toEqual([0, expect.stringContaining('fixed config.org:')]);
  project.ok('check');
}

function expectLeftAlone(project, code) {
  const before = project.snapshot();
  const { status, stderr } = project.run('check', '--fix');
  expect([status, stderr]).toEqual([1, expect.stringContaining(`error[${code}]`)]);
  expect(project.snapshot()).toEqual(before);
}

describe('line-drift', () => {
  test.each([
    ['a line above', middle, inserted, middle.replace('2-4', '3-5')],
    ['a line inside', middle, code.replace('(setq third', '(new)\n$&'), middle.replace('2-4', '2-5')],
    ['its last line deleted', middle, code.replace('(setq fourth 4)\n', ''), middle.replace('2-4', '2-3')],
    [
      'a range pushed past the end',
      middle,
      code.replace(/.*first.*\n|.*fifth.*\n/g, ''),
      middle.replace('2-4', '1-3'),
    ],
    [
      'a line above and its first edited',
      middle,
      code.replace('(setq second 2)', '(new)\n(setq second 22)'),
      middle.replace('2-4', '3-5'),
    ],
    [
      'an open end',
      '#+TRANSCLUDE:  [[file:init.el]]  :lines "4-" :src c',
      inserted,
      '#+TRANSCLUDE:  [[file:init.el]]  :lines "5-" :src c',
    ],
    [
      'a line number in the link',
      '#+transclude: [[./init.el::3]] :thingatpt sexp :src c',
      inserted,
      '#+transclude: [[./init.el::4]] :thingatpt sexp :src c',
    ],
    [
      'a count from a search',
      '#+transclude: [[./init.el::second]] :lines 1-2 :src c',
      code.replace('(setq third', '(new)\n$&'),
      '#+transclude: [[./init.el::second]] :lines 1-3 :src c',
    ],
    [
      'an include',
      '#+include: "init.el" src c :lines "2-4"',
      inserted,
      '#+include: "init.el" src c :lines "3-5"',
    ],
  ])('%s is found and mended', async (_, org, edited, mended) => {
    const project = inMemory({ 'config.org': `${org}\n`, 'init.el': code })
      .commit()
      .write({ 'init.el': edited });
    expect(await project.codes()).toContain('line-drift');
    await expectMendedInMemory(project, mended);
  });

  test('is mended in each of several documents', () => {
    const inBoth = (file, text) => ({ [`a/${file}`]: text, [`b/${file}`]: text });
    const project = repository({ ...inBoth('config.org', middle), ...inBoth('init.el', code) }).commit();
    const output = project.write(inBoth('init.el', inserted)).ok('check', '--fix', '*/config.org');
    expect(output).toMatch(/fixed a.config.org:.*fixed b.config.org:/s);
    expect(project.read('b/config.org')).toBe(middle.replace('2-4', '3-5'));
  });

  test.each([
    ['an edit inside', middle, code.replace('third 3', 'third 33')],
    ['edits to both ends', middle, code.replace('second 2', 'second').replace('fourth 4', 'fourth 0')],
    ['a line below', middle, `${code}(new)\n`],
    ['a line above a search', '#+transclude: [[./init.el::second]] :lines 1-2 :src c', inserted],
    [
      'a line right after a marker',
      '#+transclude: [[./init.el::first]] :lines 2- :src c :end "fifth"',
      code.replace('(setq second', '(new)\n$&'),
    ],
  ])('is not found after %s', async (_, org, edited) => {
    const project = inMemory({ 'config.org': org, 'init.el': code }).commit().write({ 'init.el': edited });
    expect([await project.build(), await project.codes()]).toEqual([[], []]);
  });

  test('an edited directive confirms its numbers', async () => {
    const project = (await committedInMemory(middle))
      .write({ 'init.el': inserted })
      .edit('config.org', '2-4', '2-3');
    expect(await project.codes()).toEqual(['stale-output']);
  });

  test('neighbours that take over one another’s numbers are mended once', async () => {
    const ranges = (...all) => all.map((range) => middle.replace('2-4', range)).join('\n');
    const project = await committedInMemory(ranges('1-1', '2-2'));
    await expectMendedInMemory(project.write({ 'init.el': inserted }), ranges('2-2', '3-3'));
  });

  test('is found when the document is renamed too', async () => {
    const project = await committedInMemory(middle);
    project.write({ 'init.el': inserted, 'config.org': null, 'README.org': `${middle}\n` });
    expect(await project.codes()).toEqual(['line-drift']);
  });

  test('--since finds what is already committed', () => {
    const project = committed(middle).write({ 'init.el': inserted });
    project.ok('build');
    project.commit().ok('check');
    expect(project.codes('--since', 'HEAD~1')).toEqual(['line-drift']);
    expect(project.run('check', '--since=--output=x').status).toBe(2);
  });

  test.each([
    ['outside the repository', () => sandbox().folder],
    ['that git ignores', () => 'ignored'],
    ['that is not committed', () => 'site'],
  ])('--since finds drift after the build of a site %s', (_, chooseFolder) => {
    const project = repository({ 'config.org': `${middle}\n`, 'init.el': code, '.gitignore': 'ignored\n' });
    project.commit().write({ 'init.el': inserted }).commit();
    const folder = chooseFolder();
    const flags = ['--out-dir', folder, '--allow', folder];
    project.ok('build', ...flags);
    expect(project.diagnostics(...flags, '--since', 'HEAD~1')).toMatchObject([
      { code: 'line-drift', hint: expect.stringContaining("check --fix --since 'HEAD~1'") },
    ]);
  });

  test('an ignored output that was built from an edit which is since undone gives no drift', () => {
    const project = repository({ 'config.org': `${middle}\n`, 'init.el': code, '.gitignore': 'README.md\n' });
    project.commit().write({ 'init.el': inserted });
    expect(project.run('build').stderr).toContain('warning[line-drift]');
    project.write({ 'init.el': code }).ok('build');
    expect(project.read('README.md')).toContain('(setq second 2)\n(setq third 3)\n(setq fourth 4)');
    expect(project.codes()).not.toContain('line-drift');
  });

  test('--since says so where it cannot read the base', () => {
    const origin = committed(middle).write({ 'init.el': inserted });
    origin.ok('build');
    origin.commit().git('config', 'uploadpack.allowFilter', 'true');
    const clone = sandbox();
    clone.git('clone', '--filter=blob:none', `file://${origin.folder}`, '.');
    expect(clone.diagnostics('--since', 'HEAD~1')).toMatchObject([
      { code: 'git-failed', line: 1, message: expect.stringMatching(/could not check.*init\.el/) },
    ]);
    clone.remove('.git');
    expect(clone.codes('--since', 'HEAD~1')).toEqual(['not-checked']);
  });

  test('a mend keeps the marks of a Markdown list', async () => {
    const project = inMemory({ 'page.md': `> - ${middle}\n`, 'init.el': code }).commit();
    await project.write({ 'init.el': inserted }).fix({ documents: ['page.md'], output: 'out.md' });
    expect(project.read('page.md')).toBe(`> - ${middle.replace('2-4', '3-5')}\n`);
  });

  test('is not looked for outside git, or before the first commit', () => {
    for (const project of [sandbox(), repository()]) {
      expect(project.write({ 'config.org': middle, 'init.el': code }).codes()).toEqual(['stale-output']);
    }
  });

  test.each([
    ['gone', code.replace('(setq second 2)\n', '')],
    ['there twice', `${inserted}(setq second 2)\n`],
  ])('lines that are %s are not guessed at', async (_, edited) => {
    const project = await committedInMemory(middle.replace('2-4', '2-2'));
    await expectLeftAloneInMemory(project.write({ 'init.el': edited }), 'line-drift');
  });
});

describe('check --fix', () => {
  const files = { 'init.el': marked('a', '(a)\n(aa)') + marked('b', '(b)') };
  const org = showing('a').trim();

  test.each([
    ['a renamed pair', { 'init.el': marked('b', '(b)') + marked('z', '(a)\n(aa)') }, showing('z')],
    [
      'a region in another file',
      { 'init.el': marked('b', '(b)'), 'lisp/a.el': marked('a', '(a)\n(aa)') },
      showing('a', './lisp/a.el'),
    ],
    ['a region moved and edited', { 'init.el': '', 'x.el': marked('a', '(new)') }, showing('a', './x.el')],
    ['a region moved and renamed', { 'init.el': '', 'x.el': marked('z', '(a)\n(aa)') }, showing('z', './x.el')],
  ])('follows %s', async (_, after, mended) => {
    await expectMendedInMemory((await committedInMemory(org, files)).write(after), mended.trim());
  });

  test('follows a renamed :region in another spelling', async () => {
    const project = await committedInMemory('#+transclude: [[./a.rs]] :region old', {
      'a.rs': '// ANCHOR: old\nx\n// ANCHOR_END: old\n',
    });
    await expectMendedInMemory(
      project.write({ 'a.rs': '// tag::new[]\nx\n// end::new[]\n' }),
      '#+transclude: [[./a.rs]] :region new',
    );
  });

  test('follows a moved file, and lines that moved to another file', () => {
    const project = committed(middle);
    project.git('mv', 'init.el', 'early.el');
    expectMended(project, middle.replace('init', 'early'));
    project.commit().write({
      'early.el': '(setq first 1)\n(setq fifth 5)\n',
      'late.el': code.split('\n').slice(1, 4).join('\n'),
    });
    expectMended(project, middle.replace('init', 'late').replace('2-4', '1-3'));
  });

  test('finds a move that is already committed, by its name or its file’s', () => {
    const whole = '#+transclude: [[./a.sh]] :src sh';
    const project = repository({
      'config.org': `${org}\n${whole}\n`,
      'init.el': '',
      'lisp/x.el': marked('A', '(a)'),
      'bin/a.sh': 'true\n',
    }).commit();
    expectMended(project, showing('a', './lisp/x.el') + whole.replace('./', './bin/'));
  });

  test('finds a move among more new files than it would read', () => {
    const packages = Array.from({ length: 310 }, (_, index) => [`elpa/p${index}.el`, '(p)\n']);
    const after = { 'init.el': '', 'x.el': marked('z', '(a)\n(aa)'), ...Object.fromEntries(packages) };
    expectMended(committed(org, files).write(after), showing('z', './x.el').trim());
  });

  test('prints each change, and rebuilds', () => {
    const project = committed(org, files)
      .write({ 'init.el': marked('z', '(a)\n(aa)') })
      .edit('config.org', '#+', 'New.\n#+');
    expect(project.ok('check', '--fix')).toBe(
      `fixed config.org:2\n  - ${org}\n  + ${showing('z')}wrote README.md\nno problems\n`,
    );
    expect(project.read('README.md')).toContain(`New.\n\n${fence('(a)\n(aa)')}`);
  });

  test('leaves it where there are two candidates', async () => {
    await expectLeftAloneInMemory(
      (await committedInMemory(org, files)).write({
        'init.el': marked('y', '(a)\n(aa)') + marked('z', '(a)\n(aa)'),
      }),
      'missing-begin',
    );
  });

  test('does not point elsewhere when only the end is lost, or the file is refused', () => {
    const elsewhere = { 'config.org': org, 'other.el': marked('a', '(unrelated)') };
    expectLeftAlone(repository({ ...elsewhere, 'init.el': ';a_begin\n(a)' }), 'missing-end');
    expectLeftAlone(repository({ ...elsewhere, ...files, '.gitignore': 'init.el' }), 'ignored-file');
  });

  test('does not take an old look-alike for what was deleted', () => {
    const project = committed(org, { ...files, 'other.el': marked('a', '(unrelated)') });
    expectLeftAlone(project.write({ 'init.el': '' }), 'missing-begin');
  });
});
