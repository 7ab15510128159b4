import { expect, test } from 'vitest';
import { elements, markdownToHtml, textOf } from '../../support/dom.js';
import { editing } from '../../support/editor.js';
import { fence, marked, showing } from '../../support/sandbox.js';

const files = {
  'config.org': '',
  'init.el': `(zero)\n;a_begin\n  (one "😀")\n${marked('b', '  (two)')};a_end\n`,
  'notes.org': `* Notes\nText.\n${showing('b')}* Private :noexport:\n${showing('b')}`,
};

test.each([
  [showing('b'), `\`init.el:5\`\n${fence('(two)')}`],
  ['#+transclude: [[./init.el]] :region a', `\`init.el:3-6\`\n${fence('(one "😀")\n(two)')}`],
  ['#+include: "init.el" example :lines "1-2"', `\`init.el:1\`\n${fence('(zero)', '')}`],
  [
    '#+transclude: [[./notes.org::*Notes]] :level 2',
    `\`notes.org:1-3\`\n${fence('** Notes\nText.\n#+begin_src emacs-lisp\n(two)\n#+end_src', 'org')}`,
  ],
  [showing('gone'), undefined],
  ['Plain text', undefined],
])('the hover of %j is what it will show', async (text, value) => {
  const hover = await (await editing(files)).type('config.org', `$0${text}`).ask('hover');
  expect(hover?.contents.value).toBe(value);
});

test('in a hover, code stays code, and is plain text for an editor without Markdown', async () => {
  const code = '````\n# [x](y)';
  const project = { 'config.org': '', '`a`.txt': code };
  const directive = '#+transclude: [[./`a`.txt]] :src text';
  const { contents } = await (await editing(project)).type('config.org', directive).ask('hover');
  expect(elements(markdownToHtml(contents.value), /^code$/).map(textOf)).toEqual(['`a`.txt:1-2', `${code}\n`]);

  const plain = await editing(project, {
    capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } },
  });
  expect((await plain.type('config.org', directive).ask('hover')).contents).toEqual({
    kind: 'plaintext',
    value: `\`a\`.txt:1-2\n${code}`,
  });
});

test.each([
  [showing('b'), ['  (two)']],
  ['#+transclude: [[./init.el]] :lines 1,3 :src elisp', ['(zero)', '  (one "😀")']],
  [showing('gone'), ['']],
])('the definition of %j is its region', async (text, regions) => {
  const editor = (await editing(files)).type('config.org', `$0${text}`);
  expect(await editor.places('definition')).toEqual(regions.map((region) => ['init.el', region]));
});

test('references are the directives that show the line, in any document', async () => {
  const ranges = '#+transclude: [[./init.el]] :lines 1,5 :src elisp';
  const editor = await editing({ ...files, 'page.md': `${ranges}\n`, 'config.org': showing('a') });
  const on = (text) =>
    editor
      .type(
        'init.el',
        files['init.el'].replace(text, () => `$0${text}`),
      )
      .places('references');
  const [a, b] = [
    ['config.org', showing('a').trim()],
    ['notes.org', showing('b').trim()],
  ];
  expect(await on('(two)')).toEqual([a, b, ['page.md', ranges]]);
  expect(await on('(one')).toEqual([a]);
  // A marker's references also include the directives that name the marker without showing its line.
  expect(await on(';b_end')).toEqual([a, b, b]);
});
