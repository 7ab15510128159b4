import { createHash } from 'node:crypto';
import path from 'node:path';
import { expect, test } from 'vitest';
import { attribute, elements, textOf } from '../../support/dom.js';
import { markdown, sandbox, showing, starter } from '../../support/sandbox.js';

const page = (org, files) => markdown(org, files, { formats: ['html'] });
const main = async (org, files) => /<main[^>]*>\n?(.*)\n<\/main>/s.exec(await page(org, files))[1];

test('code is highlighted by a grammar that knows Emacs Lisp, and labelled with its lines', async () => {
  const html = await main(showing('a'), { 'init.el': ';a_begin\n(list ?\\" "<s>") ; c\n:key\n;a_end' });
  const spans = elements(html, /^span$/).map((span) => [attribute(span, 'class'), textOf(span).trim()]);
  expect(spans).toEqual(
    expect.arrayContaining([
      ['string', '"<s>"'],
      ['comment', '; c'],
    ]),
  );
  expect(html).toContain('<figcaption><a href="init.el#L2-L3">init.el:2-3</a></figcaption>');
});

test('-n and +n number lines without adding to the text', async () => {
  const html = await main('#+begin_example -n 7\na\nb\n#+end_example\n#+begin_src text +n\nc\n#+end_src');
  expect(elements(html, /^span$/).map((span) => attribute(span, 'data-line') + textOf(span))).toEqual([
    '7a',
    '8b',
    '9c',
  ]);
});

test('the page holds its images, and loads nothing from another host', async () => {
  const html = await page(
    '[[./a.png]] [[https://example.org/b.png]]\n#+html: <img src="a.png"><img src="//example.org/c.png">',
    { 'a.png': 'PNG' },
  );
  expect(
    elements(html, /./)
      .map((node) => attribute(node, 'src'))
      .filter(Boolean),
  ).toEqual(Array(2).fill('data:image/png;base64,UE5H'));
  expect(html).toContain('<a href="https://example.org/b.png">b</a>');
});

test.each([
  ['- a :: b', '<dl>\n<dt>a</dt><dd>b</dd>\n</dl>'],
  [
    '1. [@3] a\n2. [X] b',
    '<ol>\n<li value="3">a</li>\n<li><input type="checkbox" disabled checked> b</li>\n</ol>',
  ],
  ['#+begin_aside\nx\n#+end_aside', '<div class="aside">\n<p>x</p></div>'],
  [
    '#+begin_export md\nx\n#+end_export\n#+begin_export html\n<p class=a>y</p>\n#+end_export',
    '<p class=a>y</p>',
  ],
  ['$x^2$', expect.stringContaining('<msup><mi>x</mi>')],
  ['#+begin_src "><b>\nx\n#+end_src', expect.stringContaining('class="language-&quot;&gt;&lt;b&gt;"')],
])('%j', async (org, expected) => {
  expect(await main(org)).toEqual(expected);
});

test('--out-dir builds a site in which every link and image lands', () => {
  const project = sandbox({
    ...starter,
    'config.org': `[[./docs/keys.org::*Leader]] [[./img/a.png]]\n${starter['config.org']}`,
    'docs/keys.org': '* Leader\n[[../config.org][home]] [[../img/a.png]] a[fn::b]',
    'img/a.png': 'PNG',
  });
  project.ok('build', '**/*.org', '--out-dir', 'site');
  const site = project.in('site');
  expect(Object.keys(site.snapshot()).sort()).toEqual([
    '.nojekyll',
    'docs',
    'docs/keys.html',
    'img',
    'img/a.png',
    'index.html',
  ]);
  for (const name of ['index.html', 'docs/keys.html']) {
    const addresses = elements(site.read(name), /^(?:a|img)$/).map(
      (node) => attribute(node, 'href') ?? attribute(node, 'src'),
    );
    expect(addresses.length).toBeGreaterThan(4);
    for (const [file, id] of addresses.map((address) => address.split('#'))) {
      expect(site.read(file ? path.join(path.dirname(name), file) : name)).toContain(id ? ` id="${id}"` : '');
    }
  }
  project.write({ 'img/a.png': 'NEW' });
  expect(project.codes('**/*.org', '--out-dir', 'site')).toEqual(['stale-output']);
  project.ok('build', '**/*.org', '--out-dir', 'site');
  expect(site.read('img/a.png')).toBe('NEW');
});

test('a site without a README still has a way in', () => {
  const project = sandbox({ 'notes.org': 'a' });
  project.ok('build', 'notes.org', '--out-dir', 'site');
  expect(project.read('site/index.html')).toContain('href="notes.html"');
});

test('plain text aligns wide characters, and never wraps code', async () => {
  const long = `(${'x '.repeat(60)})`;
  const text = await markdown(
    `| 漢字 | a |\n| b | c |\n\n${'word '.repeat(20)}\n#+begin_src c\n${long}\n#+end_src`,
    {},
    { formats: ['txt'] },
  );
  expect(text.split('\n')).toEqual(
    expect.arrayContaining(['| 漢字 | a |', '| b    | c |', 'word '.repeat(14).trim(), long]),
  );
});

test('the hash in the security policy is that of the script', async () => {
  const html = await page('#+begin_src sh\nls\n#+end_src');
  const [, script] = /<script>(.*?)<\/script>/s.exec(html);
  expect(html).toContain(`sha256-${createHash('sha256').update(script).digest('base64')}`);
});
