import { expect, test } from 'vitest';
import { fence, markdown, woven } from '../../support/sandbox.js';

const links = {
  'docs/a.org': '[[./img/a.png]] [[file:../init.el][code]] =[[./as-is]]=',
  'docs/img/a.png': 'x',
  'init.el': '',
};

test("links in transcluded Org work from the output's folder", async () => {
  expect(
    await markdown('#+export_file_name: out/page\n#+transclude: [[./docs/a.org]] :expand-links', links),
  ).toBe('![a](../docs/img/a.png) [code](../init.el) `[[./as-is]]`');
});

test('and in the woven Org too', async () => {
  const text = await markdown('#+transclude: [[./docs/a.org]]', links, { formats: ['org'] });
  expect(text).toBe('#+options: toc:nil\n[[./docs/img/a.png]] [[file:./init.el][code]] =[[./as-is]]=');
});

test("the woven Org leaves the user's text as it is, and escapes code", async () => {
  const own =
    '1. [@5] a_b  \n#+BEGIN_SRC sh -n :tangle x\n  ,#+foo\n#+END_SRC\n* Draft :noexport:\n#+transclude: [[./gone.el]]';
  const text = await markdown(
    `- x\n  #+transclude: [[./a.c]] :src c :rest ":tangle no"\n${own}`,
    { 'a.c': '* a\n\n\t#+b\n' },
    { formats: ['org'] },
  );
  expect(text).toBe(
    `#+options: toc:nil\n- x\n  #+begin_src c :tangle no\n  ,* a\n\n  \t,#+b\n  #+end_src\n${own}`,
  );
});

test('a cycle shows its chain', async () => {
  const { diagnostics } = await woven('#+transclude: [[./a.org]]', {
    'a.org': '#+transclude: [[./b.org]]',
    'b.org': '#+transclude: [[./a.org]]',
  });
  expect(diagnostics).toMatchObject([
    {
      code: 'cycle',
      file: 'b.org',
      message: expect.stringContaining('config.org:2 -> a.org:1 -> b.org:1 -> a.org:1'),
    },
  ]);
});

test('a document may show its own unpublished subtree', async () => {
  expect(await markdown('#+transclude: [[*Snippet]] :only-contents\n* Snippet :noexport:\nText.')).toBe(
    'Text.',
  );
});

test('dropping headings does not publish a private subtree', async () => {
  const files = { 'a.org': '* A\nOpen.\n** B :noexport:\nSecret.\n** COMMENT C\nSecret.\n** D\nOpen too.' };
  expect(await markdown('#+transclude: [[./a.org::*A]] :only-contents', files)).toBe('Open.\n\nOpen too.');
});

test('nested headings move with the ones around them', async () => {
  const files = {
    'a.org': '* A\n#+transclude: [[./b.org]] :level 2\n#+transclude: [[./b.org]] :level auto',
    'b.org': '* B',
  };
  expect(await markdown('* Top\n#+transclude: [[./a.org]] :level 2', files)).toBe(
    '# Top\n\n## A\n\n### B\n\n### B',
  );
});

test('Org stays inside its list item or quote, and apart from the text around it', async () => {
  const files = { 'a.org': 'Inner.\n#+begin_src sh\nls\n#+end_src' };
  expect(await markdown('- One\n  #+transclude: [[./a.org]]\n- Two', files)).toBe(
    '- One\n\n  Inner.\n\n  ```sh\n  ls\n  ```\n- Two',
  );
  expect(await markdown('#+begin_quote\n#+transclude: [[./a.org]]\n#+end_quote', files)).toBe(
    '> Inner.\n>\n> ```sh\n> ls\n> ```',
  );
});

test('a heading cannot be put inside a block', async () => {
  expect(
    (await woven('#+begin_quote\n#+transclude: [[./a.org]]\n#+end_quote', { 'a.org': '* A' })).codes,
  ).toEqual(['bad-directive']);
});

test("the document's own title and options win", async () => {
  const files = { 'a.org': '#+title: Theirs\n#+options: toc:t\n#+export_file_name: other\n* A' };
  expect(await markdown('#+title: Ours\n#+transclude: [[./a.org]]', files)).toBe('# Ours\n\n## A');
});

const notes = { 'a.org': '* A\nTheirs[fn:1].\n* Rest\n[fn:1] Their note.' };
const withNotes = 'Ours[fn:1].\n#+transclude: [[./a.org::*A]]\n* End\n[fn:1] Our note.';

test('a footnote brings its definition from outside the subtree, under a label of its own', async () => {
  expect(await markdown(withNotes, notes)).toBe(
    'Ours[^1].\n\n# A\n\nTheirs[^2].\n\n# End\n\n[^1]: Our note.\n\n[^2]: Their note.',
  );
  expect(await markdown(withNotes, notes, { formats: ['org'] })).toMatch(
    /Ours\[fn:1\].*Theirs\[fn:a-1\].*\[fn:1\] Our.*\[fn:a-1\] Their note/s,
  );
});

test('a footnote at the end of a file does not swallow what follows the directive', async () => {
  expect(await markdown('#+transclude: [[./a.org]]\nAfter.', { 'a.org': 'A[fn:1]\n\n[fn:1] Note.' })).toBe(
    'A[^1]\n\nAfter.\n\n[^1]: Note.',
  );
});

test.each([
  ['"a.txt" src sh :lines "2-4"', fence('l2\nl3', 'sh')],
  ['"a.txt" example :lines "-2"', fence('l1', '')],
  ['"a.txt" src sh :exports none', ''],
  ['"a.txt" quote :lines "4-"', '> l4'],
  ['"a.html" export html', '<p>raw</p>'],
  ['"a.org"', '## A\n\nText.'],
  ['"a.org::*A" :minlevel 3', '### A\n\nText.'],
  ['"a.org::*A" :only-contents t', 'Text.'],
])('#+include: %s', async (rest, expected) => {
  const files = { 'a.txt': 'l1\nl2\nl3\nl4\n', 'a.html': '<p>raw</p>', 'a.org': '* A\nText.' };
  expect(await markdown(`* Top\n#+include: ${rest}`, files)).toBe(`# Top\n\n${expected}`.trim());
});

test('setup files nest; a remote one is skipped, and a cycle is an error', async () => {
  const files = {
    'a.org': '#+setupfile: b.org\nNot shown.',
    'b.org': '#+macro: m yes',
    'c.org': '#+setupfile: c.org',
  };
  expect(await markdown('#+setupfile: a.org\n{{{m}}}', files)).toBe('yes');
  expect(await woven('#+setupfile: https://example.org/a.setup\nText.')).toMatchObject({
    text: 'Text.',
    codes: ['unsupported'],
  });
  expect((await woven('#+setupfile: c.org', files)).codes).toEqual(['cycle']);
});

test('a block that is never closed does not swallow the code after it', async () => {
  const result = await woven('#+begin_src sh\n#+transclude: [[./a.el]] :src emacs-lisp', { 'a.el': '(a)' });
  expect(result).toMatchObject({ codes: ['unclosed-block'], text: expect.stringContaining(fence('(a)')) });
});

test('a name that is gone, but still spoken of, is a warning', async () => {
  const files = { 'a.org': 'See fonts below.\n\n#+name: font\n| a |' };
  expect((await woven('#+transclude: [[./a.org::fonts]]', files)).codes).toEqual(['partial-match']);
  expect(await markdown('#+transclude: [[./a.org::fonts below]]', files)).toBe('See fonts below.');
});

test('an unpublished subtree at the end of a file does not swallow what follows the directive', async () => {
  const files = {
    'a.org': '* A\n{{{m}}}\n* Setup :noexport:\n#+macro: m Defined.\nSecret.\n** Below\n* Footnotes\n',
  };
  expect(await markdown('#+transclude: [[./a.org]]\nAfter.\n** B', files)).toBe(
    '# A\n\nDefined.\n\nAfter.\n\n## B',
  );
});

test("addresses in a transcluded file's own HTML work from the output too", async () => {
  const text = await markdown('#+transclude: [[./docs/b.org]]', {
    ...links,
    'docs/b.org': '#+html: <a href="../init.el#L1"><img src="img/a.png"></a>',
  });
  expect(text).toBe('<a href="init.el#L1"><img src="docs/img/a.png"></a>');
});

test('a diagnostic quotes its line as the file has it', async () => {
  const { diagnostics } = await woven('- x\n  #+transclude: [[./a.org]]', { 'a.org': '| a | [[gone]] |' });
  expect(diagnostics).toMatchObject([{ file: 'a.org', column: 9, excerpt: '| a | [[gone]] |' }]);
});
