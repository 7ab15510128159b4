// These tests cover Org constructs that people write in real documents, and the warnings that orgweave gives
// for them.
import { describe, expect, test } from 'vitest';
import { fence, markdown, sandbox, woven } from '../support/sandbox.js';

const files = {
  'g.png': 'PNG',
  'o.org': '* TODO Deep Part\n:PROPERTIES:\n:CUSTOM_ID: my-id\n:END:\nA <<spot>>.',
  'n.md': '# Notes\n\nText',
};
const dot = '#+begin_src dot :file g.png\na -> b\n#+end_src';
const result = '#+RESULTS:\n[[file:g.png]]';
const manuals = 'https://www.gnu.org/software/emacs/manual/html_mono';

test.each([
  [
    '[[https://example.org][file:https://example.org/badge.svg]]',
    '[![badge](https://example.org/badge.svg)](https://example.org)',
  ],
  [
    '[[https://example.org][https://example.org/a--b_c_/d.svg]]',
    '[![d](https://example.org/a--b_c_/d.svg)](https://example.org)',
  ],
  [`${dot}\n\n#+caption: A graph\n${result}`, '![A graph](g.png)\n\n*A graph*'],
  [`#+caption: A graph\n${dot}\n\n${result}`, '![A graph](g.png)\n\n*A graph*'],
  [`#+property: header-args :exports code\n${dot}\n\n${result}`, fence('a -> b', 'dot')],
  [dot, fence('a -> b', 'dot')],
  ['#+html: <img src="../../actions/a.svg?b">', '<img src="../../actions/a.svg?b">'],
  ['- =map :: a -> b= :: Applies it.', '- **`map :: a -> b`**: Applies it.'],
  ['1. [@c] a\n2. b', '3. a\n4. b'],
  ['#+options: toc:nil\n* [#123] a\n* [#A] b\n* [#10] COMMENT c', '# \\[#123] a\n\n# b'],
  ['#+options: toc:nil\n* a\n:PROPERTIES:\nStray.\n:END:', '# a\n\nStray.'],
  ['info:elisp#Hooks', `[elisp#Hooks](${manuals}/elisp.html#Hooks)`],
  [
    '[[info:emacs::Init File/2][a]] [[info:org]]',
    `[a](${manuals}/emacs.html#Init-File_002f2) [org](${manuals}/org.html#Top)`,
  ],
  ['[[info:unknown#Node][a]]', 'a'],
  [
    '[[file:o.org::Deep Part][a]] [[file:o.org::#my-id][b]] [[./o.org::spot][c]]',
    '[a](o.org#deep-part) [b](o.org#my-id) [c](o.org#deep-part)',
  ],
  [
    '[[file:n.md::3][a]] [[./n.md::Text][b]] [[./n.md::#notes][c]]',
    '[a](n.md?plain=1#L3) [b](n.md?plain=1#L3) [c](n.md#notes)',
  ],
  [
    '#+attr_html: :height 20px :align right :title A "b"\n[[./g.png]]',
    '<img src="g.png" alt="g" title="A &quot;b&quot;" height="20" align="right">',
  ],
  ['#+attr_html: :title Home\n[[https://example.org][a]]', '[a](https://example.org "Home")'],
  ['a[fn:1]\n* Footnotes\nOwn text.\n\n[fn:1] b\n** Below', 'a[^1]\n\n[^1]: b'],
  [
    '- a\n  #+cindex: b\n  #+texinfo: @c\n  - c @@texinfo:d@@\n#+kindex: e\n#+index: f\n#+hugo_draft: g',
    '- a\n  - c',
  ],
  ['#+call: f() :results none\n#+call: f[:results silent](a=1)\ncall_f()[:results none]', ''],
  ['#+property: header-args :results silent\n#+call: f() :results output', ''],
  ['#+name: f\n#+begin_src sh :results none :exports results\nls\n#+end_src\n#+call: f()', ''],
])('%j', async (org, expected) => {
  expect(await markdown(org, files)).toBe(expected);
});

test('in HTML, a remote image in raw HTML becomes a link', async () => {
  const image = '<img src="https://example.org/b.svg?a&amp;b" alt="Badge">';
  const org = `#+html: ${image} <a href="https://example.org">${image}</a>`;
  expect(await markdown(org, {}, { formats: ['html'] })).toContain(
    '<a href="https://example.org/b.svg?a&amp;b">Badge</a> <a href="https://example.org">Badge</a>',
  );
});

test.each([
  ['中文，\n句子\n*强调*\nand 한국어\n문장', ['中文，句子*强调* and 한국어 문장']],
  ['字'.repeat(80), ['字'.repeat(36), '字'.repeat(36), '字'.repeat(8)]],
  [`${'字'.repeat(36)}。「あ」`, ['字'.repeat(35), '字。「あ」']],
  [`${'字'.repeat(34)} =中文 代码=`, ['字'.repeat(34), '`中文 代码`']],
])('plain text fills %j without adding spaces', async (org, lines) => {
  const text = await markdown(`Start.\n\n${org}`, {}, { formats: ['txt'] });
  expect(text.split('Start.\n\n')[1].split('\n')).toEqual(lines);
});

describe('warnings', () => {
  test.each([
    [
      '#+macro: k (eval $1)\n{{{k(a)}}} {{{k(a)}}}\n\n| {{{k(b)}}} |',
      /^the macro k needs .* \(3 times\)$/,
      undefined,
    ],
    ['{{{tilte}}}\n{{{tilte}}}', /^there is no macro tilte.* \(2 times\)$/, 'did you mean "title"?'],
    ['#+html_head: a\n#+html_head: b', /^#\+html_head: is not supported.* \(2 times\)$/, undefined],
    ['#+macro: v 1\n[[https://example.org/{{{v}}}][a]]', /no macro in a link/, expect.any(String)],
    ['#+subtype: a', /is not supported/, undefined],
    ['[[jira:ABC-1]]', /^unknown link type "jira"$/, expect.stringContaining('#+link: jira ')],
    ['[[htps://example.org]]', /^unknown link type "htps"$/, 'did you mean "https"?'],
    ['* Install\n[[Instal]]', /^nothing on the page/, 'did you mean "install"?'],
    ['* Install\n[[Note: initial]]', /^nothing on the page/, undefined],
    ['#+call: f() :results silent replace', /none are stored/, expect.any(String)],
  ])('%j gives one', async (org, message, hint) => {
    const { diagnostics } = await woven(org);
    expect(diagnostics.map((each) => [each.message, each.hint])).toEqual([
      [expect.stringMatching(message), hint],
    ]);
  });

  test.each([
    [
      {
        'config.org': '#+setupfile: a.org\n#+setupfile: b.org',
        'a.org': '#+setupfile: b.org',
        'b.org': '#+setupfile: a.org',
      },
    ],
  ])('a cycle is reported once, with a count', (project) => {
    expect(sandbox(project).diagnostics()).toMatchObject([
      { code: 'cycle', message: expect.stringMatching(/\(\d+ times\)$/) },
    ]);
  });

  test('the text reporter folds repeats, and JSON keeps each', () => {
    const project = sandbox({ 'config.org': '[[gone]]\n\n'.repeat(5) });
    const { stderr } = project.run('build');
    expect(stderr.match(/warning\[broken-link\]/g)).toHaveLength(1);
    expect(stderr).toContain('and 4 more like it: config.org at 3, 5, 7, 9\n');
    expect(project.codes()).toEqual(Array(5).fill('broken-link'));
  });
});
