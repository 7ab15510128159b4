// These tests check where Org's inline objects, such as links and emphasis, start and end. The expected results
// match Emacs, except where docs/org.md lists a difference.
import { expect, test } from 'vitest';
import { markdown, woven } from '../support/sandbox.js';

test.each([
  ['Use =red=[fn:1] or =blue= here.\n\n[fn:1] N', 'Use `red`[^1] or `blue` here.\n\n[^1]: N'],
  ['*Name*\\\\\nnext', '**Name**\\\nnext'],
  ['https://example.org/~u/ @@html:<b>@@x@@html:</b>@@ ~a~', '<https://example.org/~u/> <b>x</b> `a`'],
  ['Edit Makefile:12 and $file:x', 'Edit Makefile:12 and $file:x'],
  ['https://example.org/Tree_(data-structure)', '<https://example.org/Tree_(data-structure)>'],
  [
    '(https://example.org/a_(b_(c))), https://example.org/d.',
    '(<https://example.org/a_(b_(c))>), <https://example.org/d>.',
  ],
  ['见https://example.org/a。', '见<https://example.org/a>。'],
  ["'https://example.org/a'", "'<https://example.org/a>'"],
  ['Set $A and *35$* now.', 'Set $A and **35$** now.'.replaceAll('$', '<span>\\$</span>')],
  ['"_a_" (_b_)', '"<ins>a</ins>" (<ins>b</ins>)'],
  ['a *b\nc* *d\ne\nf*', 'a **b\nc** \\*d\ne\nf\\*'],
  ['a *b =c* d=', 'a **b =c** d='],
  ['=a <<b>> @@html:c@@= \\foo{*d* --}', '`a <<b>> @@html:c@@` \\foo{\\*d\\* --}'],
  ['x_{a_{b}} y^{*c*}', 'x<sub>a<sub>b</sub></sub> y<sup>**c**</sup>'],
  ['a[fn::b [c] =]=', 'a[^1]=\n\n[^1]: b \\[c] ='],
  ['a\\\\\n\\\\\nb', 'a\\\n\\\nb'],
  ['| src_sh{a} |\n|-|\n| b |', '| src_sh{a} |\n| - |\n| b |'],
  ['[[https://example.org][https://example.org/a b]]', '[https://example.org/a b](https://example.org)'],
  ['/(a)/\\rarr{} b', '*(a)*&#8594; b'],
  ['#+begin_verse\n=a\nb=\n#+end_verse', '`a`\\\n`b`'],
  ['#\u00a0a', '\\#\u00a0a'],
  ['- [ ] a [x]', '- [ ] <span></span>\n  a \\[x]'],
  ['\\Idot <<<a>>>\n\n字a字 bab', 'İ <a id="a"></a>a\n\n字[a](#a)字 bab'],
  ['help:me doi:10.1/2', 'help:me <https://doi.org/10.1/2>'],
  ['<2020-01-02 Thu>--<2020-01-03 Fri>', '<2020-01-02 Thu>–<2020-01-03 Fri>'],
  ['#+macro: m x\n={{{m}}}= @@html:{{{m}}}@@ *{{{m}}}*', '`{{{m}}}` {{{m}}} **x**'],
  ['#+begin_verse\n*a\n  b* c[fn::d\ne]\n#+end_verse', '**a\\\n\u00a0\u00a0b** c[^1]\n\n[^1]: d\n    e'],
])('%j', async (org, expected) => {
  expect(await markdown(org)).toBe(expected);
});

test('a macro that cannot be expanded stays exactly as written', async () => {
  const { text } = await woven('#+macro: k (eval $1)\n{{{k(M--)}}} {{{k(a ... /b/ c)}}}');
  expect(text).toBe('{{{k(M--)}}} {{{k(a ... /b/ c)}}}');
});
