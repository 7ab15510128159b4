import rehypeStringify from 'rehype-stringify';
import { unified } from 'unified';
import uniorgParse from 'uniorg-parse';
import uniorgRehype from 'uniorg-rehype';
import { uniorgStringify } from 'uniorg-stringify';
import { expect, test } from 'vitest';
import orgweave from '../src/unified.js';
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
