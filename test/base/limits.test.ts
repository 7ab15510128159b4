import { expect, onTestFinished, test } from 'vitest';
import { resourceLimits } from '../../src/base/diagnostics/limits.js';
import { sandbox, woven } from '../support/sandbox.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const doublingFiles = (line) =>
  Object.fromEntries([...times(30, (n) => [`${n}.org`, line(n + 1).repeat(2)]), ['30.org', '#+title: x']]);
const doublingBlocks = times(
  40,
  (n) => `#+name: b${n}\n#+begin_src sh :noweb yes :tangle a.sh\n<<b${n + 1}>>\n<<b${n + 1}>>\n#+end_src\n`,
).join('');

/**
 * Run a command in the long-lived process of support/resident.js, whose caps on memory and time stop a runaway.
 * The caps are far above what orgweave needs to refuse an input, so these tests do not measure performance.
 */
const runWithResourceCaps = (files, command = 'build') => sandbox(files).run(command);

const limitExceededResult = [1, expect.stringMatching(/^\S+:\d+:\d+: error\[limit-exceeded\]: /m)];

/** Lower a limit for the current test, because its real value would take seconds to reach. */
function lowerLimit(name, value) {
  const before = resourceLimits[name];
  onTestFinished(() => {
    resourceLimits[name] = before;
  });
  resourceLimits[name] = value;
}

test.each([
  [
    'a catastrophic regexp',
    'patternSeconds',
    0.1,
    '#+transclude: [[./a::/\\(a*\\)*b/]]\n'.repeat(50),
    { a: 'a'.repeat(100) },
  ],
  [
    'a catastrophic glob',
    'patternSeconds',
    0.1,
    `#+transclude: [[./${'*a'.repeat(30)}b]]`,
    { ['a'.repeat(100)]: '' },
  ],
  [
    'thirty files that each include the next twice',
    'expansions',
    1000,
    '#+include: "0.org"',
    doublingFiles((n) => `#+include: "${n}.org"\n`),
  ],
  [
    'thirty files that each transclude the next twice',
    'expansions',
    1000,
    '#+transclude: [[./0.org]]',
    doublingFiles((n) => `#+transclude: [[./${n}.org]]\n`),
  ],
  [
    'noweb references that double',
    'expansions',
    1000,
    `${doublingBlocks}#+name: b40\n#+begin_src sh\n#+end_src`,
    {},
  ],
])('%s runs into the limit %s, once', async (_, name, value, org, files) => {
  lowerLimit(name, value);
  expect((await woven(org, files)).codes).toEqual(['limit-exceeded']);
});

test.each([
  [
    'thirty setup files that each name the next twice',
    { 'config.org': '#+setupfile: 0.org', ...doublingFiles((n) => `#+setupfile: ${n}.org\n`) },
  ],
  [
    'a hundred files in a chain',
    {
      'config.org': '#+include: "0.org"',
      ...Object.fromEntries(times(100, (n) => [`${n}.org`, `#+include: "${n + 1}.org"`])),
    },
  ],
  [
    'a large file shown many times',
    { 'config.org': '#+transclude: [[./a]] :src c\n'.repeat(100), a: 'x'.repeat(1 << 20) },
  ],
  [
    'macros that double',
    {
      'config.org': `${times(40, (n) => `#+macro: m${n} {{{m${n + 1}}}}{{{m${n + 1}}}}\n`).join('')}#+macro: m40 x\n{{{m0}}}`,
    },
  ],
  ['a macro that doubles its argument', { 'config.org': '#+macro: m {{{m($1$1)}}}\n{{{m(x)}}}' }],
  ['lists nested 1,000 deep', { 'config.org': times(1000, (n) => `${' '.repeat(n)}- x\n`).join('') }],
  [
    'blocks nested 1,000 deep',
    {
      'config.org': [...times(1000, (n) => `#+begin_b${n}`), ...times(1000, (n) => `#+end_b${999 - n}`)].join(
        '\n',
      ),
    },
  ],
  [
    'headings nested 1,000 deep',
    { 'config.org': `#+options: toc:1000\n${times(1000, (n) => `${'*'.repeat(n + 1)} x\n`).join('')}` },
  ],
  ['a table that is both wide and long', { 'config.org': `${'| '.repeat(20_000)}\n${'| a\n'.repeat(20_000)}` }],
  ['a file over the size limit', { 'config.org': '#+transclude: [[./a]]', a: 'x'.repeat(17 << 20) }],
])('%s: a clear refusal', (_, files) => {
  const { status, stderr } = runWithResourceCaps(files);
  expect([status, stderr]).toEqual(limitExceededResult);
});

test('tangling doubled references is refused too', () => {
  expect(runWithResourceCaps({ 'config.org': doublingBlocks }, 'tangle').stderr).toContain(
    'error[limit-exceeded]',
  );
});

test.each([
  ['#+macro: m {{{m}}}{{{m}}}\n{{{m}}}'],
  ['#+name: a\n#+begin_src sh :noweb yes\n<<a>><<a>>\n#+end_src'],
])('%j is a cycle', (org) => {
  expect(runWithResourceCaps({ 'config.org': org }).stderr).toContain('error[cycle]');
});

test.each([
  [
    'a megabyte of Org under one heading',
    {
      'config.org': 'Some *bold* and =code=, [[https://example.org][a link]].\n\n- an item\n\n'.repeat(16_000),
    },
  ],
  [
    'a paragraph of five hundred lines',
    { 'config.org': 'A *bold* word, ~code~ and https://example.org/a_b.\n'.repeat(500) },
  ],
  [
    'Lisp nested 100,000 deep',
    { 'config.org': '#+transclude: [[./a.el]] :prose', 'a.el': '('.repeat(100_000) + ')'.repeat(100_000) },
  ],
  [
    'very long lines of blanks',
    {
      'config.org': ['* a', 'b', '- c', '| d', '#+title: e', ': f']
        .map((start) => `${start}${' '.repeat(200_000)}x\n`)
        .join(''),
    },
  ],
  ['a link full of backslashes', { 'config.org': `[[${'\\'.repeat(200)} x` }],
  ['a row of a thousand stars', { 'config.org': `a ${'*'.repeat(1000)}` }],
  [
    'thousands of marks that are never closed',
    {
      'config.org': [
        '*b',
        '=b',
        '[[a][',
        '[fn::',
        '$a',
        '\\(',
        '<http:',
        '{{{a(',
        'src_a{',
        'a_{',
        '<2020-01-01',
        '[cite:',
      ]
        .map((mark) => `a ${mark} `.repeat(10_000))
        .join('\n\n'),
    },
  ],
  ['many blocks that are never closed', { 'config.org': '#+begin_src sh\n:a:\n\n'.repeat(10_000) }],
])('%s: builds', (_, files) => {
  expect(runWithResourceCaps(files).status).toBe(0);
});
