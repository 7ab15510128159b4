import { describe, expect, test } from 'vitest';
import { attribute, elements, markdownToHtml, textOf } from '../../support/dom.js';
import { fence, markdown, repository, sandbox, woven } from '../../support/sandbox.js';

const shown = (text, more = '', options = {}) =>
  markdown(`#+transclude: [[./a.md]] ${more}`, { 'a.md': text, 'a.el': '(a)\n' }, options);
const addresses = (text) =>
  elements(markdownToHtml(text), /^(?:a|img)$/).map(
    (node) => attribute(node, 'href') ?? attribute(node, 'src'),
  );

describe('a transcluded Markdown file', () => {
  test.each([
    '# One\n\nSome **bold**, in*side*, ~~gone~~ and `a ~=| b`.',
    '/not/ =Org= +at+ all -- {{{m}}} \\[fn:1] a\\_b\n\n\\#+title: text',
    '# TODO Tags :noexport:\n\n## COMMENT\n\n## Footnotes\n\nKept.',
    '- a :: b\n  - c\n\n* another list',
    '3. three\n4. four\n\n- [x] done\n- [ ] open',
    '- loose\n\n- list\n  - tight\n  - inside',
    '- one item\n\n  - set apart',
    '1. tight\n   ```sh\n   a\n   ```\n   after\n2. with code',
    '[![CI](../../actions/workflows/ci.yml/badge.svg)](../../actions) [a](../../issues?q=bug) [b](../../../other)',
    '> one\n>\n> > two\n> >\n> > > three\n>\n> back',
    '> [!NOTE]\n> Mind this.',
    '| a | b |\n| :-: | -: |\n| `x\\|y` | 2 |',
    '```dot\n* a\n#+end_src\n```\n\n```\nplain\n```',
    '[![Build](https://example.org/b)](https://example.org) and <kbd>C-x</kbd>\\\nnext',
    '[a](https://example.org "Its title") ![b](https://example.org/b.png "Another")',
    '| [doc](https://example.org#one) | [doc](https://example.org#two) |\n| - | - |',
    '```rust,ignore\na\n```',
    'It costs $5 and $6, or `$a$`.',
    'A note[^1].\n\n[^1]: Its *text*.',
  ])('reads on GitHub as it did: %j', async (text) => {
    expect(markdownToHtml(await shown(text))).toBe(markdownToHtml(text));
  });

  test('is Markdown in every format', async () => {
    const text = '---\ndraft: true\n---\n\nTitle\n=====\n\n<!-- private -->\n\n**Bold** `code`\n\n- item';
    const as = (format) => shown(text, ':level 2', { formats: [format] });
    expect(elements(await as('html'), /^(?:strong|code|li)$/).map(textOf)).toEqual(['Bold', 'code', 'item']);
    expect(await as('org')).toContain(
      '** Title\n:PROPERTIES:\n:CUSTOM_ID: title\n:END:\n\n*Bold* ~code~\n\n- item',
    );
    expect(await as('txt')).toMatch(/^Title\n.*Bold.*code.*item$/ms);
    for (const format of ['md', 'html', 'org', 'txt']) expect(await as(format)).not.toMatch(/draft|private/);
  });

  test.each([
    [']] :level 2', '## A\n\na\n\n### B\n\nb\n\n## C'],
    [']] :level 2 :only-contents', 'a\n\nb'],
    ['::*A]] :level 2 :no-first-heading', 'a\n\n## B\n\nb'],
    ['::#b]] :level auto', '## B\n\nb'],
    [']] :lines 2,4', 'a\n\n…\n\nb'],
  ])('with %s', async (rest, expected) => {
    const text = await markdown(`* Top\n#+transclude: [[./a.md${rest}`, { 'a.md': '# A\na\n## B\nb\n# C\n' });
    expect(text).toBe(`# Top\n\n${expected}`);
  });

  test.each(['*Install', '#install'])(
    'with no heading for %s is an error, whatever else has that text',
    async (search) => {
      const files = { 'a.md': '# Set up\n[**Install** it](#install)\n' };
      expect((await woven(`#+transclude: [[./a.md::${search}]]`, files)).codes).toEqual(['missing-begin']);
    },
  );

  test('keeps its links working from the output', async () => {
    const text = await markdown('* Usage\n#+transclude: [[./docs/a.md]] :lines 1-3 :level 2', {
      'docs/a.md':
        '## Usage\n[a](#usage) [b](#rest) [c](../a.el#L1) [d](/a.el)\n![e][pic]\n## Rest\n[pic]: my%20p.png\n',
      'docs/my p.png': 'x',
      'a.el': '(a)',
    });
    expect(addresses(text)).toEqual(['#usage-1', 'docs/a.md#rest', 'a.el#L1', 'a.el', 'docs/my%20p.png']);
  });

  test('keeps each of two links that look alike, and one to an anchor of its own', async () => {
    const text = await markdown('#+transclude: [[./d/a.md]]', {
      'd/a.md': '| [doc](g.md#one) | [doc](g.md#two) |\n| - | - |\n\n<a name="Old"></a>\n\n[x](#Old)\n',
      'd/g.md': '',
    });
    expect(addresses(text)).toEqual(['d/g.md#one', 'd/g.md#two', undefined, '#Old']);
  });

  test.each(['txt', 'texi'])('keeps the text of its HTML in %s', async (format) => {
    const html = [
      '<p align="center">Back up first &amp; <b>twice</b></p>',
      '<details><summary>More</summary>\n\nInside\n\n</details>',
      '<table><tr><td>left<td>right</table>',
      'one<br>two <img alt="three" src="https://example.org/p">',
    ];
    expect(await shown(html.join('\n\n'), '', { formats: [format] })).toMatch(
      /Back up first & \W*\w*\W?twice.*More.*Inside.*left\W.*right.*one(?:@\*)?\ntwo three/s,
    );
  });

  test.each([
    ['$$\n\\{a\\} \\\\ b\n$$', '```math\n\\{a\\} \\\\ b\n```'],
    ['So $x$, $a_1 \\{$ and $`y`$z.', 'So $x$, $`a_1 \\{`$ and $`y`$z.'],
    ['> $$a\n> b$$', '> ```math\n> a\n> b\n> ```'],
  ])('has formulas as on GitHub: %j', async (text, expected) => {
    expect(await shown(text)).toBe(expected);
  });

  test('has each address of a srcset moved', async () => {
    const files = { 'd/a.md': '<img srcset="a.png 1x, b.png 2x">', 'd/a.png': 'a', 'd/b.png': 'b' };
    expect(await markdown('#+transclude: [[./d/a.md]]', files)).toBe('<img srcset="d/a.png 1x, d/b.png 2x">');
  });

  test.each([
    ['1-2,4', ['a', 'c']],
    ['1,4-5', ['a', 'c', 'd']],
    ['3,5', ['', 'b', 'd']],
  ])('shows the rows %s of a table as a table', async (lines, cells) => {
    const text = await shown('| a |\n| - |\n| b |\n| c |\n| d |\n', `:lines ${lines}`);
    expect(elements(markdownToHtml(text), /^(?:t[dh]|p)$/).map(textOf)).toEqual(cells);
  });

  test('is Markdown under :region with :prose', async () => {
    expect(await shown('<!-- a_begin -->\n*One*\n<!-- a_end -->\nTwo', ':region a :prose')).toBe('*One*');
  });

  test('is refused at its own line where it nests without end', async () => {
    const { diagnostics } = await woven('#+transclude: [[./a.md]]', {
      'a.md': `Text\n\n${'- '.repeat(20_000)}x`,
    });
    expect(diagnostics).toMatchObject([{ code: 'limit-exceeded', file: 'a.md', line: 3 }]);
  });

  test('is quoted as it is written, with the true reason', async () => {
    const lines = ['> - A **List<String>** is', '>   #+transclude [[./a.sh]]', '', '<p onclick="x">'];
    const { diagnostics } = await woven('#+transclude: [[./a.md]]', { 'a.md': lines.join('\n') });
    expect(diagnostics.map(({ excerpt, message }) => [excerpt, message])).toEqual([
      [lines[0], expect.stringMatching(/^<String> is left out: it is read as HTML/)],
      [lines[1], expect.stringContaining('a colon')],
      [lines[3], expect.stringContaining('never runs')],
    ]);
  });

  test('has its faults reported on its own lines', async () => {
    const { diagnostics, text } = await woven('#+transclude: [[./a.md]]', {
      'a.md': 'One\ntwo [a](gone.md)\n\n[b](javascript:x)\n\n<img src="https://example.org/p" onerror="x">\n',
    });
    expect(diagnostics).toMatchObject([
      { file: 'a.md', line: 2, column: 9, code: 'broken-link' },
      { file: 'a.md', line: 4, code: 'unsafe-content' },
      { file: 'a.md', line: 6, code: 'unsafe-content' },
    ]);
    expect(text).not.toMatch(/javascript|onerror/);
  });

  test('has its directives followed', async () => {
    const directive = '#+transclude: [[./a.el]] :src emacs-lisp';
    const html = markdownToHtml(
      await shown(`- Run:\n  ${directive}\n\n> ${directive}\n\nAs in\n\n    ${directive}`),
    );
    const codeIn = (tag) => elements(elements(html, tag)[0], /^pre$/).map(textOf);
    expect([codeIn(/^li$/), codeIn(/^blockquote$/)]).toEqual([['(a)\n'], ['(a)\n']]);
    expect(codeIn(/^body$/).at(-1)).toBe(`${directive}\n`);
  });

  test('under a glob keeps its footnotes apart from the others', async () => {
    const files = { 'd/a.md': 'A[^n]\n\n[^n]: One', 'd/b.md': '# B\nB[^n]\n\n[^n]: Two' };
    expect(await markdown('#+transclude: [[./d/*.md]]', files)).toBe(
      '# d/a.md\n\nA[^1]\n\n# d/b.md\n\n## B\n\nB[^2]\n\n[^1]: One\n\n[^2]: Two',
    );
  });
});

describe('a Markdown document', () => {
  const code = '#+transclude: [[./a.el]] :src el';
  const built = (text, files = {}) => {
    const project = sandbox({ 'doc.md': text, 'a.el': '(a)\n\n(b)\n', ...files });
    project.ok('build', 'doc.md', '-o', 'README.md');
    return project.read('README.md').replace(/<!-- Generated.*\n\n/, '');
  };

  test.each([
    [`1. One:\n   ${code}\n2. Two\n`, '1. One:\n   ```el\n   (a)\n\n   (b)\n   ```\n2. Two\n'],
    [`- ${code}\n- b\n`, '- ```el\n  (a)\n\n  (b)\n  ```\n- b\n'],
    [
      `> See\n>\n> - it\n>   ${code}\n\nEnd\n`,
      '> See\n>\n> - it\n>   ```el\n>   (a)\n>\n>   (b)\n>   ```\n\nEnd\n',
    ],
    [`Text\n      ${code}\nmore\n`, `Text\n\n${fence('(a)\n\n(b)', 'el')}\n\nmore\n`],
    [`<details>\n${code}\n</details>\n`, `<details>\n\n${fence('(a)\n\n(b)', 'el')}\n\n</details>\n`],
    [`A[^n]\n\n[^n]: See\n    ${code}\n`, 'A[^n]\n\n[^n]: See\n    ```el\n    (a)\n\n    (b)\n    ```\n'],
  ])('keeps the place of a directive: %j', (text, expected) => {
    expect(built(text)).toBe(expected);
  });

  test.each([`Write:\n\n    ${code}\n`, `- ~~~\n  ${code}\n  ~~~\n`, `<!--\n${code}\n-->\n`])(
    'leaves text as it is: %j',
    (text) => {
      expect(built(text)).toBe(text);
    },
  );

  test('puts headings below its own, and footnotes beside its own', () => {
    const text = '## Own[^1]\n\n#+transclude: [[./b.org]] :level auto\n\n[^1]: Mine\n';
    expect(built(text, { 'b.org': '* Theirs\nText[fn::Note]' })).toBe(
      '## Own[^1]\n\n### Theirs\n\nText[^woven-1]\n\n[^1]: Mine\n\n[^woven-1]: Note\n',
    );
  });

  test('leads from its output to where it did', () => {
    const project = repository({
      'docs/doc.md': [
        '#+transclude: [[./b.md]]',
        '# Usage',
        '[x](#usage) ![p](<my p.png> "T") [![q](q.png)](../a.el) `[c](c.md)` <img src="q.png"> [r][r]',
        '[r]: b.md#usage',
      ].join('\n\n'),
      'docs/b.md': '# Usage\n[own](#usage)',
    });
    project.ok('build', 'docs/doc.md', '-o', 'README.md');
    expect(project.read('README.md')).toContain('`[c](c.md)`');
    expect(addresses(project.read('README.md'))).toEqual([
      '#usage',
      '#usage-1',
      'docs/my%20p.png',
      'a.el',
      'docs/q.png',
      'docs/q.png',
      'docs/b.md#usage',
    ]);
  });

  test('warns of a directive without its colon', () => {
    const project = sandbox({ 'doc.md': 'Text\n#+transclude [[./a.sh]]\n\n    #+transclude [[./code]]\n' });
    expect(project.diagnostics('doc.md', '-o', 'README.md')).toMatchObject([
      { code: 'stale-output' },
      { code: 'unsupported', line: 2 },
    ]);
  });

  test('has the banner below its front matter, and is rebuilt all the same', () => {
    const front = `---\ntitle: ${'long '.repeat(40)}\n---\n`;
    const project = sandbox({ 'doc.md': `${front}${code}\n`, 'a.el': '(a)' });
    project.ok('build', 'doc.md', '-o', 'README.md');
    project.write({ 'a.el': '(b)' }).ok('build', 'doc.md', '-o', 'README.md');
    expect(project.read('README.md').replace(/<!-- Generated.*/, 'BANNER')).toBe(
      `${front}\nBANNER\n\n${fence('(b)', 'el')}\n`,
    );
  });

  test('has a fault in a quote reported at its column', () => {
    const project = sandbox({
      'doc.md': '> - #+transclude: [[./a.el]] :region b\n',
      'a.el': '(a)',
    });
    expect(project.diagnostics('doc.md', '-o', 'README.md')[0]).toMatchObject({
      code: 'missing-begin',
      column: 30,
    });
  });
});
