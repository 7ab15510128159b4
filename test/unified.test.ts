import rehypeStringify from 'rehype-stringify';
import { unified } from 'unified';
import uniorgParse from 'uniorg-parse';
import uniorgRehype from 'uniorg-rehype';
import { uniorgStringify } from 'uniorg-stringify';
import { expect, test } from 'vitest';
import orgweave from '../src/unified.js';
import { password, withPasswordFilter } from './support/filter.js';
import { marked, repository, sandbox } from './support/sandbox.js';

const files = {
  'init.el': marked('a', '(one "<b>")\n* star'),
  'notes/more.org': '* More\nSee [[./a.png]].[fn:1]\n\n[fn:1] Theirs.\n',
};
const fileIn = (project, value) => ({ cwd: project.folder, path: 'config.org', value });
const toOrg = (options) => unified().use(uniorgParse).use(orgweave, options).use(uniorgStringify);

test('each directive becomes what it shows, through uniorg-rehype', async () => {
  const org =
    '* Top\n- item\n  #+transclude: [[./init.el]] :region a\n#+TRANSCLUDE: [[./notes/more.org]] :level 2\n';
  const project = sandbox(files);
  const result = await unified()
    .use(uniorgParse)
    .use(orgweave)
    .use(uniorgRehype)
    .use(rehypeStringify)
    .process(fileIn(project, org));
  expect(String(result)).toMatch(
    /<li>.*<code class="language-emacs-lisp">\(one "&#x3C;b>"\)\n\* star\n?<\/code><\/pre><\/li>.*<h2>More<\/h2>.*src="\.\/notes\/a\.png".*Theirs/s,
  );
  expect(result.messages).toEqual([]);
  expect(result.data.orgweave.files).toEqual(
    expect.arrayContaining(Object.keys(files).map((name) => project.path(name))),
  );
});

test('the rest of the tree stays as earlier plugins left it, through uniorg-stringify', async () => {
  const shout = () => (tree) => {
    tree.children[0].children[0].value = 'LOUD\n';
  };
  const org =
    'quiet\n#+include: "init.el" src elisp :lines "2-3"\n#+begin_example\n#+transclude: [[./gone.el]]\n#+end_example\n';
  const result = await unified()
    .use(uniorgParse)
    .use(shout)
    .use(orgweave)
    .use(uniorgStringify)
    .process(fileIn(sandbox(files), org));
  expect(String(result)).toMatch(
    /^LOUD\n+#\+begin_src elisp\n\(one "<b>"\)\n#\+end_src\n+#\+begin_example\n,?#\+transclude/,
  );
});

test('a warning is a message of the file, and an error fails the run', async () => {
  const project = repository({ 'a.el': '(x)\n(x)\n', 'secret.el': '(s)\n', '.gitignore': 'secret.el' });
  const { messages } = await toOrg().process(fileIn(project, '\n#+transclude: [[./a.el::(x)]] :src elisp\n'));
  expect(messages).toMatchObject([{ source: 'orgweave', ruleId: 'ambiguous-match', line: 2, fatal: false }]);
  const guarded = () => fileIn(project, '#+transclude: [[./secret.el]] :src elisp\n');
  await expect(toOrg().process(guarded())).rejects.toMatchObject({
    ruleId: 'ignored-file',
    file: 'config.org',
    fatal: true,
  });
  expect(String(await toOrg({ allow: ['secret.el'] }).process(guarded()))).toContain('(s)');
});

async function html(org, sources = {}, project = sandbox(sources)) {
  const processor = unified().use(uniorgParse).use(orgweave).use(uniorgRehype);
  const result = await processor
    .use(rehypeStringify, { allowDangerousHtml: true })
    .process(fileIn(project, org));
  return String(result);
}

const hiddenByBuild = {
  'an excluded tag': ['#+exclude_tags: mine', '* Open\nshown\n* Closed :mine:\nSECRET\n* Last'],
  'a tag that is not selected': ['', '* Open :export:\nshown\n* Closed\nSECRET'],
  'an archived subtree': ['', '* Open\nshown\n* Old :ARCHIVE:\nSECRET'],
  'a task': ['#+options: tasks:nil', '* Open\nshown\n* TODO SECRET'],
  'a block': ['', 'shown\n#+begin_src sh :exports none\nSECRET\n#+end_src'],
  'inherited header arguments': [
    '#+property: header-args :exports none',
    'shown\n#+begin_src sh\nSECRET\n#+end_src',
  ],
  'a stored result': ['', '#+begin_src sh\nshown\n#+end_src\n\n#+RESULTS:\n: SECRET'],
  'a block in a list': ['', '- shown\n  #+begin_src sh :exports none\n  SECRET\n  #+end_src\n- more'],
  'inline source': ['', 'shown src_sh[:exports none]{SECRET}'],
  'an empty macro': ['#+macro: note', 'shown {{{note(SECRET)}}}'],
  'an HTML comment': ['', 'shown\n#+html: <!--\nSECRET\n#+html: -->'],
  'an HTML comment in a line': ['', 'shown @@html:<!--@@ SECRET @@html:-->@@'],
  'a comment and a drawer': ['', 'shown\n# SECRET\n:LOGBOOK:\nSECRET\n:END:'],
  'a footnote that nothing uses': ['', 'shown\n\n[fn:1] SECRET'],
};

test.each(Object.entries(hiddenByBuild))(
  'what build hides is not handed on: %s',
  async (_, [setting, text]) => {
    for (const body of ['#+transclude: [[./a.org]]', text]) {
      const org = `${setting}\n${body}\n`;
      const project = sandbox({ 'a.org': `${text}\n`, 'config.org': org });
      for (const page of [
        project.ok('build', '-o', '-'),
        String(await toOrg().process(fileIn(project, org))),
      ]) {
        expect(page).toContain('shown');
        expect(page).not.toContain('SECRET');
      }
    }
  },
);

test('code under :rest ":exports none" is not handed on', async () => {
  const org = 'Text.\n#+transclude: [[./a.el]] :src elisp :rest ":exports none"\nMore.\n';
  expect(await html(org, { 'a.el': '(SECRET)' })).toBe('<p>Text.\n</p><p>More.\n</p>');
});

test('a table has the rows that a reader of its source sees', async () => {
  const sources = { 'a.md': '| a | b |\n|:-|-:|\n| x | 1 |\n', 'b.org': '| <l> | <r> |\n| y | 2 |\n' };
  expect(await html('#+transclude: [[./a.md]]\n\n#+transclude: [[./b.org]]\n', sources)).toBe(
    '<table><thead><tr><th>a</th><th>b</th></tr></thead><tbody><tr><td>x</td><td>1</td></tr></tbody></table>' +
      '<table><tbody><tr><td>y</td><td>2</td></tr></tbody></table>',
  );
});

test('transcluded links lead where they do in a build', async () => {
  const page = await html(
    '* Top\n#+transclude: [[./d/a.md]]\n#+transclude: [[./d/b.org]]\n#+transclude: [[./i.el]] :index packages\n* Code\n#+transclude: [[./i.el]] :src elisp\n',
    {
      'd/a.md':
        '## Use *it*\n[1](../i.el#L1) [2](#use-it) [3](c.md#x) ![4](p.png) [![5](p.png)](https://example.org)<!-- SECRET -->',
      'd/b.org': '[[file:../i.el::1][6]] [[*Far]] [[help:car][7]]\n* Far\n',
      'd/c.md': '',
      'd/p.png': '',
      'i.el': '(use-package a)',
    },
  );
  expect(Array.from(page.matchAll(/(?:href|src|id)="(.*?)"/g), ([, value]) => value)).toEqual([
    'use-it',
    './i.el#L1',
    '#use-it',
    './d/c.md#x',
    './d/p.png',
    'https://example.org',
    './d/p.png',
    './i.el#L1',
    '#far',
    'far',
    '#code',
    'code',
  ]);
  expect(page).not.toMatch(/SECRET|\u200b/);
});

test('a footnote of another file comes without a heading of its own', async () => {
  const page = await html('* A\n#+transclude: [[./a.org::*B]]\n', {
    'a.org': '* B\nx[fn:1]\n* Footnotes\n[fn:1] Note.\n',
  });
  expect(page.match(/Footnotes|Note\./g)).toEqual(['Footnotes', 'Note.']);
});

test('what an earlier plugin removes stays out, and what it adds stays in', async () => {
  const edit = () => (tree) => {
    const [section] = tree.children;
    section.children[0].data = { hProperties: { id: 'mine' } };
    section.children.splice(2, 2, { type: 'horizontal-rule' });
  };
  const org = '* A\n#+transclude: [[./a.org]]\nremoved\n#+transclude: [[./b.org]]\n';
  const project = sandbox({ 'a.org': '** B\n', 'b.org': 'removed too\n' });
  const processor = unified().use(uniorgParse).use(edit).use(orgweave).use(uniorgRehype).use(rehypeStringify);
  expect(String(await processor.process(fileIn(project, org)))).toBe('<h1 id="mine">A</h1><h2>B</h2><hr>');
});

test('a clean filter holds for the document and for its sources', async () => {
  const project = withPasswordFilter(repository({ 'a.el': `(a "${password}")` }), '*');
  const page = await html(`Mine is ${password}.\n#+transclude: [[./a.el]] :src elisp\n`, {}, project);
  expect(page.match(/@PW@|hunter/g)).toEqual(['@PW@', '@PW@']);
});
