// These tests check that GitHub's Markdown parser reads our output with the meaning that the Org document had.
import { describe, expect, test } from 'vitest';
import { attribute, elements, markdownToHtml, textOf } from '../../support/dom.js';
import { markdown, sandbox, woven } from '../../support/sandbox.js';

const files = { 'p.png': 'PNG' };
const shown = async (org, tag) => elements(markdownToHtml(await markdown(org, files)), tag).map(textOf);

test.each([
  ['As given\n[fn::A note.]: speed', /^p$/, ['As given\n1: speed', 'A note. ↩']],
  [
    '#+attr_html: :width 200px\n[[./p.png]]\n[[https://example.org][Sponsor]] is *great*',
    /^(?:a|strong)$/,
    ['Sponsor', 'great'],
  ],
  ['@@html:<div>@@ [[https://example.org][a]] *b*', /^(?:a|strong)$/, ['a', 'b']],
  ['a\\\\\n@@html:<div>@@*b*', /^(?:br)$/, ['']],
  ['@@html:<kbd>M-*</kbd>@@ @@html:<kbd>M-*</kbd>@@', /^kbd$/, ['M-*', 'M-*']],
  ['#+html: <kbd>`</kbd> <kbd>&lt;`</kbd>', /^kbd$/, ['`', '<`']],
  ['#+begin_export html\n<div>\n\n*a* _b_\n</div>\n#+end_export', /^div$/, ['\n*a* _b_\n']],
  ['#+begin_export html\n<div><pre>a\n\n*b*</pre></div>\n#+end_export', /^pre$/, ['a\n\n*b*']],
  ['#+begin_export html\n<a href="//a.b"\n   title="c">\n*d*</a>\n#+end_export', /^a$/, [' *d*']],
  ['#+macro: m @@html:<b title="a|b">c</b>@@\n| {{{m}}} |', /^td$/, ['c']],
  ['- @@html:<div>@@\n  - *a*', /^strong$/, ['a']],
  ['+a +b++', /^del$/, ['a b', 'b']],
  ['#+begin_details Why[fn:1]\nText.\n#+end_details\n[fn:1] Kept.', /^li$/, ['\nKept. ↩\n']],
  ['#+html: <code>(?<…>)</code>', /^code$/, ['(?<…>)']],
])('%j shows all', async (org, tag, expected) => {
  expect(await shown(org, tag)).toEqual(expected);
});

const warning = '#+begin_warning\nHot.\n#+end_warning';

test.each([
  `- a\n${warning.replace(/^/gm, '  ')}`,
  `#+begin_details\n${warning}\n#+end_details`,
  `#+begin_quote\n${warning}\n#+end_quote`,
  `#+html: <details>\n${warning}\n#+html: </details>`,
  `a[fn:1]\n[fn:1] b\n${warning}`,
])('in %j the alert has a bold label', async (org) => {
  expect(await shown(org, /^strong$/)).toEqual(['Warning']);
  expect(await markdown(`${org}\n\n\n${warning}`)).toContain('> [!WARNING]\n> Hot.');
});

test('a heading without a slug gets an anchor', async () => {
  for (const format of ['md', 'html']) {
    const text = await markdown('#+options: toc:t\n* 🎉\n* ?\n* Section', {}, { formats: [format] });
    const page = format === 'md' ? markdownToHtml(text) : text;
    const links = elements(page, /^a$/).flatMap((link) => attribute(link, 'href') ?? []);
    const ids = elements(page, /./).flatMap((node) => attribute(node, 'id') ?? []);
    expect(links.filter((link) => link !== '#page.text')).toEqual(['#section-1', '#section-2', '#section']);
    expect(ids.filter((id) => id !== 'page.text').slice(0, 2)).toEqual(['section-1', 'section-2']);
  }
});

test.each([
  ['\\dollar{}x\\dollar{}', '<span>\\$</span>x<span>\\$</span>'],
  ['$5 and \\(x\\)', '<span>\\$</span>5 and $x$'],
  ['$HOME, $PATH and $5 to $10', '$HOME, $PATH and $5 to $10'],
  ['the \\(n\\)th', 'the $`n`$th'],
])('only a formula is maths: %j', async (org, expected) => {
  expect(await markdown(org)).toBe(expected);
});

describe('an HTML comment', () => {
  test.each([
    '#+html: <!--\nDraft.\n#+html: -->',
    '#+html: <!-- Draft <b>. -->',
    '@@html:<!--@@ *Draft*[fn::Draft] @@html:-->@@',
    '#+html: <!--\n* Draft\n[[gone]]\n- Draft\n#+begin_src sh\nDraft\n#+end_src\n#+html: Draft -->',
    '#+begin_export html\n<!-- Draft\n#+end_export\n| Draft |\n#+begin_export html\n-->\n#+end_export',
  ])('%j is hidden where HTML is read', async (org) => {
    for (const format of ['md', 'html']) {
      const text = await markdown(`#+options: toc:t\nBefore.\n\n${org}\n\nAfter.`, {}, { formats: [format] });
      expect(text).toMatch(/Before\.(?:\s|<\/?p>)*After\./);
      expect(text).not.toContain('Draft');
    }
  });

  test('that is never closed is reported', async () => {
    const { text, diagnostics } = await woven('a\n#+html: <!--\nb');
    expect([text, diagnostics]).toMatchObject(['a', [{ code: 'unclosed-block', line: 3 }]]);
  });
});

test.each([
  [
    '#+begin_export md\n*a* <img src="//example.org/a" onerror=x()>\n#+end_export',
    '*a* <img src="//example.org/a">',
  ],
  ['#+md: a <b\n#+md: onclick=x()>', 'a <b>'],
  ['#+md: a [b](javascript:x()) c', 'a  c'],
  ['#+begin_export md\na\n\n<script>\nx()\n</script>\n#+end_export', 'a'],
  ['a@@md:<img @@ onerror=x() @@md:>@@', 'a onerror=x() >'],
  ['#+html: <style>\n#+html: p { color: red }\n#+html: </style>\na', 'a'],
])('what could run is taken out of %j', async (org, expected) => {
  expect(await woven(org)).toMatchObject({ text: expected, codes: ['unsafe-content'] });
});

test('code in raw Markdown is left as it is, and so is a comment', async () => {
  const text = '```html\n<script src="a.js"></script>\n```\n\n`<img onerror=x>` <!-- marker -->';
  expect(await markdown(`#+begin_export md\n${text}\n#+end_export`)).toBe(text);
  const project = sandbox({ 'a.md': `${text} <name>\n` });
  expect(project.ok('build', 'a.md', '-o', '-')).toContain(`${text} <name>\n`);
});

test('a tag may go on over several lines of #+html:', async () => {
  const org = '#+html: <img src="p.png"\n#+html: alt="a"\n#+html: width="3">';
  expect(await markdown(org, files)).toBe('<img src="p.png" alt="a" width="3">');
});

test('a README that GitHub would cut off gets a warning', async () => {
  const codes = async (kibibytes, options) =>
    (await woven('#+transclude: [[./a]] :src text', { a: 'x'.repeat(kibibytes * 1024) }, options)).codes;
  expect(await codes(499)).toEqual([]);
  expect(await codes(500)).toEqual(['large-output']);
  expect(await codes(500, { formats: ['html'] })).toEqual([]);
});
