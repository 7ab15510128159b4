import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { describe, expect, test } from 'vitest';
import { serialiserFastPaths } from '../../../src/pipeline/render/markdown/shortcuts.js';
import { markdownToHtml } from '../../support/dom.js';
import { expectRoundTrip } from '../../support/round-trip.js';
import { fence, fixture, markdown, sandbox, woven } from '../../support/sandbox.js';

test.each(readdirSync(fixture('features/expected')))(
  'features/expected/%s is what the command builds',
  (name) => {
    const [stem, format] = name.split('.');
    const built = sandbox().copy('features').ok('build', `${stem}.org`, '--format', format, '-o', '-');
    expect(built).toBe(readFileSync(fixture(`features/expected/${name}`), 'utf8'));
  },
);

test.each([
  ['snake_case and a^b', 'snake_case and a^b'],
  ['#+options: ^:t\na_b', 'a<sub>b</sub>'],
  ['#+options: ^:nil\na_{b}', 'a\\_{b}'],
  ['--force my--fn 1--2', '\\--force my--fn 1–2'],
  ['#+options: -:nil\na -- b...', 'a -- b...'],
  ['#+options: \\n:t\na\nb', 'a\\\nb'],
  ['#+options: f:nil\na[fn::b]', 'a'],
  ['#+options: num:t\n* A\n** B\n* C', '# 1. A\n\n## 1.1. B\n\n# 2. C'],
  ['#+options: todo:nil pri:t tags:nil\n* TODO [#A] B :c:', '# \\[#A] B'],
  ['#+options: tasks:nil\n* TODO A\n* TODOS and COMMENTS', '# TODOS and COMMENTS'],
  ['#+options: d:nil\n:NOTES:\na\n:END:', ''],
  ['#+options: title:nil\n#+title: T\n* A', '# A'],
  ['#+title: T\n#+author: The maintainers\n#+date: 2020', '# T\n\nThe maintainers · 2020'],
  ['#+options: author:nil\n#+author: The maintainers', ''],
  ['** Deep first', '# Deep first'],
  ['* A :ignore:\nText.\n** B', '<a id="a"></a>\n\nText.\n\n# B'],
  ['* A :ARCHIVE:\nText.\n** B', '# A `ARCHIVE`'],
  ['* A\n#+toc: headlines 1 local\n** B\n*** C\n* D', '# A\n\n- [B](#b)\n\n## B\n\n### C\n\n# D'],
  ['#+begin_note\nText.\n#+end_note', '> [!NOTE]\n> Text.'],
  ['#+begin_warning\n- a\n#+end_warning', '> [!WARNING]\n>\n> - a'],
  [
    '#+begin_details A <b> *c*\nText.\n#+end_details',
    '<details>\n<summary>A &lt;b&gt; <strong>c</strong></summary>\n\nText.\n\n</details>',
  ],
  ['| <c> | <l> |\n| a | 1 |', '| | |\n| :-: | :- |\n| a | 1 |'],
  ['| =a= \\vert b |\n|-|\n| c |', '| `a` \\| b |\n| - |\n| c |'],
  ['#+caption: A /b/\n| a |', '| |\n| - |\n| a |\n\n*A _b_*'],
  ['$x$, \\(a_1\\) and $5 or 6 $.', '$x$, $`a_1`$ and $5 or 6 $.'],
  ['\\[ x^2 \\]', fence('x^2', 'math')],
  ['\\begin{align}\nx\n\\end{align}', fence('\\begin{align}\nx\n\\end{align}', 'math')],
  ['At <2020-01-02 Thu> [1/2] done', 'At <2020-01-02 Thu> \\[1/2] done'],
  ['src_sh{ls *a* b}, src_sh{x} {{{results(=4=)}}}, src_sh[:exports none]{y}.', '`ls *a* b`, `4`, .'],
  ['~<<~ and ~>>~, ={{{m}}}=', '`<<` and `>>`, `{{{m}}}`'],
  ['@@latex:x@@@@html:<b>@@y@@html:</b>@@\n#+begin_export latex\nz\n#+end_export', '<b>y</b>'],
  ['a. not a list\nI. nor this', 'a. not a list\nI. nor this'],
  ['[[https://example.org/?a\\[\\]][x]]', '[x](https://example.org/?a\\[])'],
  ['| a | b |\n|-|\n| / | < |\n| c | d |', '| a | b |\n| - | - |\n| c | d |'],
  ['#+begin_export html\n<ul>\n\n    <li>a\n</ul>\n#+end_export', '<ul>\n    <li>a\n</ul>'],
  ['a\n\\\\\nb', 'a\\\nb'],
  ['1. a :: b', '1. a :: b'],
  [
    '#+begin_src sh -r\nls (ref:here)\n#+end_src\n[[(here)]]',
    `<a id="here"></a>\n\n${fence('ls', 'sh')}\n\n[here](#here)`,
  ],
  ['#+begin_src makefile\n  all:\n  \techo\n#+end_src', fence('all:\n\techo', 'makefile')],
  ['#+begin_src sh\nls\n#+end_src\n\n#+RESULTS:\n: stale', fence('ls', 'sh')],
])('%j', async (org, expected) => {
  expect(await markdown(org)).toBe(expected);
});

describe('macros', () => {
  test.each([
    ['#+macro: m *$2* $1\n{{{m(a\\, b,c)}}}', '**c** a, b'],
    ['#+macro: a {{{b($1)}}}\n#+macro: b <$1\n* H {{{a(1)}}}', '# H <1'],
    [
      '#+options: author:nil date:nil\n#+author: A\n#+email: e\n#+date: <2020-03-04 Wed>\n{{{author}}} {{{email}}} {{{date(%-d %B %Y)}}}',
      'A e 4 March 2020',
    ],
    ['#+version: 3\n{{{keyword(VERSION)}}}', '3'],
    [
      '* H\n:PROPERTIES:\n:Key: v\n:END:\n{{{property(key)}}}\n* I\n{{{property(key,*H)}}}',
      '# H\n\nv\n\n# I\n\nv',
    ],
    ['x{{{n}}}{{{n}}}{{{n(a)}}}{{{n(,-)}}}{{{n(,7)}}}{{{n}}}', 'x121278'],
  ])('%j', async (org, expected) => {
    expect(await markdown(org)).toBe(expected);
  });
});

describe('links', () => {
  test.each([
    ['* A b?\n* A b?\n:PROPERTIES:\n:ID: x\n:END:\n[[id:x]] [[A b?]]', '[A b?](#a-b-1) [A b?](#a-b)'],
    ['* Über =c++=\n[[#über-c][slug]]', '[slug](#über-c)'],
    ['[[help:find-file]] [[elisp:(kill-emacs)][quit]]', 'find-file quit'],
    ['https://en.wikipedia.org/wiki/Lisp_(language).', '<https://en.wikipedia.org/wiki/Lisp_(language)>.'],
    [
      '[[https://example.org][https://example.org/b.svg?x=1]]',
      '[![b](https://example.org/b.svg?x=1)](https://example.org)',
    ],
    ['#+link: q https://example.org/?q=%h\n[[q:a b][c]]', '[c](https://example.org/?q=a%20b)'],
    ['[[file:a b.el::(two][c]]', '[c](a%20b.el#L2)'],
    ['#+attr_html: :width 30 :alt "An icon"\n[[./a.png]]', '<img src="a.png" alt="An icon" width="30">'],
    ['<<<Org Mode>>>\n\nI like org mode.', 'I like [org mode](#org-mode).'],
    ['#+options: broken-links:mark\n[[gone]]', '\\[BROKEN LINK: gone]'],
    ['#+options: broken-links:t\n[[gone]]', 'gone'],
    ['[[./README.md]]', '[README.md](README.md)'],
  ])('%j', async (org, lastLine) => {
    expect((await markdown(org, { 'a b.el': '(one)\n(two)', 'a.png': 'x' })).split('\n').at(-1)).toBe(lastLine);
  });

  test("lead to another document's output", async () => {
    const files = {
      'docs/keys.org': '#+title: Keys\n* Leader key\n:PROPERTIES:\n:ID: k\n:END:',
      'orgweave.json': '{"documents": ["**/*.org"]}',
    };
    const text = await markdown('[[./docs/keys.org]] [[./docs/keys.org::*Leader key][a]] [[id:k]]', files, {
      documents: ['config.org'],
    });
    expect(text).toBe(
      '[Keys](docs/keys.md) [a](docs/keys.md#leader-key) [Leader key](docs/keys.md#leader-key)',
    );
  });

  test('source-links:t links each block to its lines', async () => {
    const text = await markdown(
      '#+options: source-links:t\n#+transclude: [[./init.el]] :lines 2-3 :src emacs-lisp',
      { 'init.el': 'a\nb\nc\n' },
    );
    expect(text).toBe(`${fence('b\nc')}\n\n<sub>[init.el:2-3](init.el#L2-L3)</sub>`);
  });
});

test.each([
  ['[[*Gone]]', 'broken-link'],
  ['[[./gone.png]]', 'broken-link'],
  ['[[id:gone]]', 'broken-link'],
  ['#+html: <img src="gone.png">', 'broken-link'],
  ['[[*Private]]\n* Private :noexport:', 'broken-link'],
  ['a[fn:gone]', 'broken-link'],
  ['{{{time(%Y)}}}', 'not-evaluated'],
  ['{{{m}}}\n#+macro: m (eval (shell-command "x"))', 'not-evaluated'],
  ['#+call: f()', 'not-evaluated'],
  ['call_f()', 'not-evaluated'],
  ['#+begin_src sh :exports results\nls\n#+end_src', 'not-evaluated'],
  ['%%(diary-float t 4 2)', 'not-evaluated'],
  ['{{{gone}}}', 'undefined-name'],
  ['[cite:@key]', 'unsupported'],
  ['#+bibliography: a.bib', 'unsupported'],
  ['#+options: tok:2', 'unsupported'],
  ['#+toc: tables', 'unsupported'],
  ['#+begin_src sh\n* breaks out\n#+end_src', 'unclosed-block'],
])('%j gives %s with its line', async (org, code) => {
  expect((await woven(org)).diagnostics).toMatchObject([{ severity: 'warning', code, line: 2 }]);
});

test('fold-toc:t puts the contents after the introduction, and folds them when they are long', async () => {
  const page = (count) => markdown(`#+options: toc:t fold-toc:t\nHello.\n* A\n${'** B\n'.repeat(count - 1)}`);
  expect(await page(15)).toMatch(/^Hello\.\n\n\*\*Table of Contents\*\*\n\n- \[A\]/);
  expect(await page(16)).toMatch(/^Hello\.\n\n<details>\n<summary>Contents<.*\)\n\n<\/details>\n\n# A/s);
});

test('tags can be chosen from outside', async () => {
  const org = '#+options: tags:nil\n* A :a:\n* B :b:\n* C :a:noexport:';
  expect(await markdown(org, {}, { selectTags: ['a'] })).toBe('# A');
  expect(await markdown(org, {}, { excludeTags: ['a'] })).toBe('# B');
});

test('any text comes back as itself, as prose and as code', () => expectRoundTrip(markdownToHtml, 11, 300));

test("the shortcuts round the serialiser's slow paths change nothing", () => {
  const value = fc.string({
    unit: fc.constantFrom(...'ab1 \n\t.-+*_`|[]()<>!#&:@\\~=w'),
    minLength: 1,
    maxLength: 8,
  });
  const leaf = fc.record({ type: fc.constantFrom('text', 'text', 'inlineCode'), value });
  const children = fc.array(leaf, { minLength: 1, maxLength: 2 });
  const inline = fc.array(
    fc.oneof(leaf, fc.record({ type: fc.constantFrom('strong', 'emphasis', 'link'), url: value, children })),
    { maxLength: 3 },
  );
  const block = fc.record({
    type: fc.constantFrom('paragraph', 'heading', 'tableCell'),
    depth: fc.constant(2),
    children: inline,
  });
  const serialised = (blocks, more) =>
    toMarkdown({ type: 'root', children: blocks }, { extensions: [gfmToMarkdown(), ...more] });
  fc.assert(
    fc.property(block, (node) => {
      const blocks = [
        node.type === 'tableCell'
          ? { type: 'table', children: [{ type: 'tableRow', children: [node] }] }
          : node,
      ];
      expect(serialised(blocks, [serialiserFastPaths])).toBe(serialised(blocks, []));
    }),
    { seed: 5, numRuns: 1500 },
  );
});
