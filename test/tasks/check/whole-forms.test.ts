import { describe, expect, test } from 'vitest';
import { inMemory } from '../../support/memory.js';
import { directive, outcomes, playEdits } from '../../support/ranges.js';
import { repository } from '../../support/sandbox.js';

const when = '(when a\n  (one))\n';
const grown = '(when a\n  (one)\n\n  (two))\n';
const [f, g, h] = ['f', 'g', 'h'].map((name) => `(defun ${name} ()\n  (${name}-body))\n`);

test('a range that showed whole forms still does, or it has drifted', async () => {
  // Each row holds the old text, the old range, the new text, and the range expected after `--fix`. The last
  // value is `stops` if the range cannot be fixed automatically.
  const table = {
    'a form grows': [when + f, '1-2', grown + f, '1-4'],
    'it grows and moves': [when + f, '1-2', f + g + grown, '5-8'],
    'it grows, and another follows it': [when + f, '1-2', `${grown}(new)\n${f}`, '1-4'],
    'it shrinks': [grown + f, '1-4', when + f, '1-2'],
    'it takes in its neighbour': [`${when}(two)\n`, '1-2', '(when a\n  (one)\n  (two))\n', '1-3'],
    'it is split in two': ['(setq a 1\n      b 2)\n', '1-2', '(setq a 1)\n(setq b 2)\n', '1-2'],
    'one line becomes two': [`(setq a 1)\n${f}`, '1', `(setq a\n      1)\n${f}`, '1-2'],
    'it is wrapped': [`(setq a 1)\n${f}`, '1-1', `(when b\n  (setq a 1))\n${f}`, '1-2'],
    'it is wrapped with another': ['(a)\n(b)\n', '2-2', '(progn\n  (a)\n  (b))\n', 'stops'],
    'a neighbour that was not shown takes it in': ['(login "x")\n(b)\n', '2', '(login "x"\n  (b))\n', 'stops'],
    'an inner form grows': ['(progn\n (a\n  1)\n (b))\n', '2-3', '(progn\n (a\n  1\n  2)\n (b))\n', '2-4'],
    'its comment moves with it': [
      `;; On f\n${f}${g}${h}`,
      '1-3',
      `${g}${h};; On f\n${f.replace('body', 'x')}`,
      '5-7',
    ],
    'parentheses in text': [when, '1-2', '(when a\n  (one ?\\) ")") ; )\n  (two))\n', '1-3'],
    'one of two moves away': [f + g + h, '1-4', f + h + g, 'stops'],
    'one of two swaps with a third': [f + g + when + h, '1-4', f + h + when + g, 'stops'],
    'two swap': [f + g + h, '1-4', g + f + h, '1-4'],
    'one of two is deleted': [f + g + h, '1-4', f + h, '1-2'],
    'a twin stays behind': [when + f + when, '1-2', grown + f + when, '1-4'],
    'it is left open': [when + f, '1-2', `(when a\n  (one)\n${f}`, 'stops'],
    'a later one is left open': [when + f, '1-2', `${grown}(oops\n`, '1-4'],
    'the range never was whole': [grown, '1-2', grown.replace('(two)', '(two)\n  (three)'), '1-2'],
    'one line moves': ['(a)\n(b)\n(c)\n', '3', '(new)\n(a)\n(b)\n(c)\n', '4'],
    'two ranges move': [f + g + h, '1-2,5-6', `(new)\n${f}${g}${h}`, '2-3,6-7'],
    'the gap grows': [f + when + h, '1-2,5-6', f + grown + h, '1-2,7-8'],
    'the first of two grows': [when + g + h, '1-2,5-6', grown + g + h, '1-4,7-8'],
    'the gap is edited': [f + g + h, '1-2,5-6', f + when + h, '1-2,5-6'],
    'two ranges swap': [f + g + h, '1-2,5-6', h + g + f, 'stops'],
    'one of two ranges is gone': [f + g + h + when, '1-2,5-6', f + g + when, 'stops'],
    'a Python body grows': [
      'def f():\n  a()\nx = 1\n',
      '1-2',
      'def f():\n  a()\n\n  b()\nx = 1\n',
      '1-4',
      'py',
    ],
    'a Python file grows': ['def f():\n  a()\n', '1-2', 'def f():\n  a()\nx = 1\n', '1-2', 'py'],
    'a YAML list grows': ['a:\n- 1\nb: 2\n', '1-2', 'a:\n- 1\n- 2\nb: 2\n', '1-3', 'yml'],
    'a shell test grows': ['if a; then b; fi\nc\n', '1', 'if a; then\n  b\nfi\nc\n', '1-3', 'sh'],
    'it is deleted, and the next is edited': [
      '(setq a 1)\n(setq b 2)\n(setq c 3)\n',
      '2',
      '(setq a 1)\n(setq c 4)\n',
      'stops',
    ],
    'every head changes': [
      '(setq fill-column 80)\n(setq tab-width 4)\n',
      '2',
      '(setopt new t)\n(setopt fill-column 80)\n(setopt tab-width 4)\n',
      '3',
    ],
    'another hook is added elsewhere': [
      `(add-hook 'prog-mode-hook #'hl-line-mode)\n${f}`,
      '1',
      `${f}(add-hook 'prog-mode-hook #'flymake-mode)\n`,
      'stops',
    ],
    'it is edited between an insertion and a deletion': [
      '(setq fill-column 80)\n(setq b 2)\n',
      '1',
      '(setq user-mail-address "me@example.org")\n(setq fill-column 72)\n',
      '2',
    ],
    'another definition takes its place': ['(setq x 1)\n(y)\n', '1', '(setq password 1)\n(y)\n', 'stops'],
    'an argument changes': [`(load-theme 'wombat t)\n${f}`, '1', `(load-theme 'tango t)\n${f}`, '1'],
    'its comment is reworded': [`;; Old.\n${f}${g}`, '1-3', `;; New words.\n${f}${g}`, '1-3'],
    'a function is renamed': [
      '(defun old (beg end)\n  (align-regexp beg end pattern group))\n',
      '1-2',
      '(defun new (beg end)\n  (align-regexp beg end pattern group))\n',
      '1-2',
    ],
    'it gains a decorator': [
      'x = 1\ndef b():\n  a()\n',
      '2-3',
      'x = 1\n@cache\ndef b():\n  a()\n',
      '2-4',
      'py',
    ],
    'a decorator takes the place of a blank': [
      '\ndef b():\n  a()\n',
      '2-3',
      '@cache\ndef b():\n  a()\n',
      '1-3',
      'py',
    ],
    'its first line gains a decorator': ['def c():\n  a()\n', '1', '@cache\ndef c():\n  a()\n', '1-2', 'py'],
    'its decorator stays left out': [
      '@a\ndef d():\n  a()\n',
      '2-3',
      'y = 1\n@a\ndef d():\n  e()\n',
      '3-4',
      'py',
    ],
    'a line of text is edited and moves': ['One two three.\nb\n', '1', 'c\nOne two four.\nb\n', '2', 'txt'],
    'text has no forms': ['a\n  b\n', '1-2', 'a\n  b\n  c\n', '1-2', 'txt'],
  };
  const rows = Object.entries(table);
  const results = await outcomes(
    rows.map(([, [before, lines, after, , extension]]) => ({ before, lines, after, extension })),
  );
  const summary = ({ drift, isLeft, lines }) => ({ drifts: Boolean(drift), lines: isLeft ? 'stops' : lines });
  expect(Object.fromEntries(rows.map(([name], index) => [name, summary(results[index])]))).toEqual(
    Object.fromEntries(rows.map(([name, [, old, , lines]]) => [name, { drifts: lines !== old, lines }])),
  );
});

test.each([
  ['#+transclude: [[./a.el]] :lines 1-1 :src c', '(setq b 1)\n'],
  ['#+transclude: [[./a.el]] :lines "1-1" :src c', '(setq b 1)\n'],
  ['#+transclude: [[./a.el::1]] :thingatpt sexp :src c', '(setq b 1)\n'],
  ['#+include: "a.el" src c :lines "1-2"', '(setq b 1)\n'],
])('in doubt, %s shows both texts, and the step that accepts the new one', async (line, after) => {
  const project = inMemory({ 'config.org': line, 'a.el': '(setq a 1)\n' }).commit().write({ 'a.el': after });
  const [{ diff, hint }] = await project.diagnostics();
  expect(diff).toContain('-(setq a 1)\n+(setq b 1)');
  await project.write({ 'config.org': /#\+.*/.exec(hint)[0] }).build();
  expect([await project.codes(), project.read('README.md')]).toEqual([
    [],
    expect.stringContaining('(setq b 1)'),
  ]);
});

test('the hint offers :form where that would show the same', async () => {
  const hints = (
    await outcomes([
      { before: f + g, lines: '1-2', after: h + f + g },
      { before: f + g, lines: '1-4', after: h + f + g },
      { before: when, lines: '1-2', after: grown },
      { before: `${f}(defun f () 2)\n`, lines: '3', after: `${h}${f}(defun f () 2)\n` },
    ])
  ).map(({ drift }) => /:form \w+/.exec(drift.hint)?.[0]);
  expect(hints).toEqual([':form f', undefined, undefined, undefined]);
});

test('after random edits, a range shows its own items or has drifted', async () => {
  const { wrong, mendable, left } = await playEdits(1, 150);
  expect(wrong).toEqual([]);
  expect(left).toBeLessThanOrEqual(mendable * 0.05);
});

describe('after a --fix that is not committed', () => {
  const start = { 'config.org': `${directive('init.el', '3-4')}\n`, 'init.el': f + g };
  async function mendedOnce() {
    const project = inMemory(start).commit();
    await project.write({ 'init.el': h + f + g }).fix();
    return project;
  }
  const range = (project) => /:lines (\S+)/.exec(project.read('config.org'))[1];

  test('a second drift is found and mended, and a third', async () => {
    const project = (await mendedOnce()).write({ 'init.el': when + h + f + g });
    expect(await project.diagnostics()).toMatchObject([
      {
        code: 'line-drift',
        message: 'lines 5-6 of init.el, which this showed when it was last built, are lines 7-8 now',
      },
    ]);
    await project.fix();
    expect(range(project)).toBe('7-8');
    await project.write({ 'init.el': f + g }).fix();
    expect(range(project)).toBe('3-4');
  });

  test('it is found when only the source was committed meanwhile', async () => {
    const project = (await mendedOnce()).commit('init.el');
    await project.write({ 'init.el': when + h + f + g }).fix();
    expect(range(project)).toBe('7-8');
  });

  test('an edit by hand still confirms the numbers, and undoing all leaves no trace', async () => {
    const project = (await mendedOnce()).write({ 'init.el': when + h + f + g });
    expect(await project.edit('config.org', '5-6', '1-2').codes()).toEqual(['stale-output']);
    expect(await project.write(start).codes()).toEqual([]);
  });

  test('two ranges that traded numbers stay mended, and undoing the trade is drift again', async () => {
    const org = (...ranges) => ranges.map((lines) => `${directive('init.el', lines)}\n`).join('');
    const project = inMemory({ 'config.org': org('1-2', '3-4'), 'init.el': f + g }).commit();
    await project.write({ 'init.el': g + f }).fix();
    expect(project.read('config.org')).toBe(org('3-4', '1-2'));
    expect(await project.codes()).toEqual([]);
    // The log of earlier fixes holds both of these directives, but in the opposite order. The check must not
    // treat them as already fixed.
    await project.write({ 'config.org': org('1-2', '3-4') }).fix();
    expect(project.read('config.org')).toBe(org('3-4', '1-2'));
  });

  test('git keeps the log, and a damaged one does no harm', () => {
    const project = repository(start).commit();
    project.write({ 'init.el': h + f + g }).ok('check', '--fix');
    project.write({ 'init.el': when + h + f + g }).ok('check', '--fix');
    expect(range(project)).toBe('7-8');
    for (const log of ['{"format":1,"entries":[null]}', '{'])
      expect(project.write({ '.git/orgweave-mends': log }).codes()).toEqual([]);
  });
});
