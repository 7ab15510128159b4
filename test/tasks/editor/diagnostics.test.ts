import fs from 'node:fs';
import { expect, test } from 'vitest';
import { editing } from '../../support/editor.js';
import { eventually, marked, repository, sandbox, showing, starter } from '../../support/sandbox.js';

test('a document has the problems that check finds, less the stale output', async () => {
  const project = sandbox({
    'config.org': `#+titel: x\n${showing('a')}#+transclude: [[./init.el]] :form none\n[[./gone.png]]\n`,
    'init.el': `${marked('a', '(one)')}${marked('b', '(two)')};c_begin\n`,
  });
  const editor = (await editing(project)).type('config.org');
  await editor.problems();
  const seen = [...editor.published].flatMap(([file, { diagnostics }]) =>
    diagnostics.map(({ code, range: { start } }) => [file, start.line + 1, start.character + 1, code]),
  );
  expect(seen).toHaveLength(5);
  expect(seen).toEqual(project.diagnostics().map(({ file, line, column, code }) => [file, line, column, code]));
  expect(await (await editing(starter)).type('config.org').problems()).toEqual([]);
});

test('an unsaved source breaks the document, until it is closed', async () => {
  const editor = await editing(starter);
  const before = editor.project.snapshot();
  editor.type('init.el', ';a_begin\n(one)\n');
  expect(await editor.problems()).toEqual(['unpaired-marker ;a_begin']);
  expect(await editor.problems('config.org')).toEqual(['missing-end :end "a_end"']);
  editor.close('init.el');
  expect(await editor.type('config.org').problems()).toEqual([]);
  expect(await editor.problems('init.el')).toEqual([]);
  expect(editor.project.snapshot()).toEqual(before);
});

test('a change on the disk is noticed without a word from the editor', async () => {
  const editor = await editing(starter);
  expect(await editor.type('config.org').problems()).toEqual([]);
  editor.project.remove('init.el');
  await eventually(() => editor.problems()).toEqual(['missing-file ./init.el']);
});

test('a glob sees a new file, saved or not', async () => {
  const editor = await editing({
    'config.org': '#+transclude: [[./lisp/**/*.el]] :region a\n',
    'lisp/a.el': marked('a', '1'),
  });
  fs.mkdirSync(editor.project.path('lisp/empty'));
  expect(await editor.type('config.org').problems()).toEqual([]);
  expect(await editor.type('lisp/new.el', '(x)').problems('config.org')).toEqual(['missing-begin :region a']);
  editor.close('lisp/new.el');
  expect(await editor.type('config.org').problems()).toEqual([]);
  editor.project.write({ 'lisp/empty/b.el': '(y)' });
  expect(await editor.type('config.org').problems()).toEqual(['missing-begin :region a']);
});

test('the guards hold for open buffers, and follow .gitignore', async () => {
  const outside = sandbox({ 'far.el': '(far)' });
  const org = `#+transclude: [[./private.el]] :src elisp$0\n#+transclude: [[${outside.path('far.el')}]] :src elisp\n`;
  const project = repository({ 'config.org': '', '.gitignore': 'private.el', 'private.el': '(secret)' });
  const editor = (await editing(project)).type('private.el').type('config.org', org);
  expect(await editor.problems()).toEqual([
    'ignored-file ./private.el',
    `outside-root ${outside.path('far.el')}`,
  ]);
  expect(await editor.ask('hover')).toBeNull();
  expect(await editor.ask('definition')).toEqual([]);
  expect(await editor.type('config.org', '#+transclude: [[./$0').labels()).toEqual([
    './.gitignore',
    './config.org',
  ]);
  expect(await editor.type('config.org', '#+transclude: [[./private.el::$0').labels()).toEqual([]);
  expect(await editor.type('config.org', `#+transclude: [[${outside.folder}/$0`).labels()).toEqual([]);

  project.write({ '.gitignore': '' });
  const allowed = await editing(project, { allow: [outside.folder] });
  expect(await editor.type('config.org', org).problems()).toHaveLength(1);
  expect(await allowed.type('config.org', org).problems()).toEqual([]);
});

test('each file is checked in its own project', async () => {
  const editor = await editing({
    'one/config.org': `#+transclude: [[./parts/more.org]]\n`,
    'one/parts/more.org': showing('a', '../init.el'),
    'one/init.el': marked('a', '(one)'),
    'two/orgweave.json': '{"documents": ["docs/*.org"]}',
    'two/docs/page.org': showing('a', '../lisp/x.el'),
    'two/lisp/x.el': marked('a', '1') + marked('b', '2'),
    'loose/notes.org': '[[./nowhere]]',
    'loose/x.el': ';a_begin\n',
    'loose/page.org': showing('a', '../one/init.el'),
  });
  expect(await editor.type('one/parts/more.org').problems()).toEqual([]);
  expect((await editor.type('one/parts/more.org', `$0${editor.text()}`).ask('hover')).contents.value).toContain(
    '(one)',
  );
  expect(await editor.type('two/lisp/x.el').problems()).toEqual(['unused-marker ;b_begin']);
  expect(await editor.type('loose/notes.org').problems()).toEqual([]);
  expect(await editor.type('loose/x.el').problems()).toEqual([]);
  expect(await editor.type('loose/page.org').problems()).toEqual(['outside-root ../one/init.el']);
  expect(await editor.type('two/orgweave.json', '{"document": []}').problems()).toEqual([
    expect.stringMatching(/^bad-config "document"/),
  ]);
});

test('a marker is unused only if no open document uses it', async () => {
  const editor = await editing({
    ...starter,
    'init.el': ['a', 'b', 'c'].map((name) => marked(name, '1')).join(''),
  });
  editor.type('config.org').type('draft.org', showing('b'));
  expect(await editor.problems('init.el')).toEqual(['unused-marker ;c_begin']);
});

test('a project that is reached through a link is answered at that address', async () => {
  const project = sandbox();
  project.in('real').write(starter);
  project.link('.emacs.d', 'real');
  const editor = (await editing(project))
    .type('.emacs.d/config.org')
    .type('.emacs.d/init.el', ';a_begin\n(one)\n');
  expect(await editor.problems('.emacs.d/config.org')).toEqual(['missing-end :end "a_end"']);
  expect([...editor.published.keys()].sort()).toEqual(['.emacs.d/config.org', '.emacs.d/init.el']);
});

test.each([
  ['LF', '', '\n'],
  ['CRLF and a byte-order mark', '\ufeff', '\r\n'],
])('positions are right after emoji and CJK, with %s', async (_, mark, end) => {
  const editor = await editing({ 'config.org': '', '設定 😀#%.el': '(x)' });
  const line = '#+transclude: [[./設定 😀#%.el][😀😀]] :form 日本😀';
  editor.type('config.org', `${mark}${line}${end}😀${end}${line}${end}`);
  expect(await editor.problems()).toEqual(['missing-begin :form 日本😀', 'missing-begin :form 日本😀']);
});

test('a buffer is read as it would be saved', async () => {
  const editor = await editing(starter);
  editor
    .type('init.el', `; -*- coding: latin-1 -*-\n${marked('a', '"é"')}`)
    .type('config.org', `$0${showing('a')}`);
  expect((await editor.ask('hover')).contents.value).toContain('"é"');
  editor.type('init.el', `; -*- coding: latin-1 -*-\n${marked('a', '"日"')}`);
  expect(await editor.problems()).toEqual(['bad-encoding ']);
});

test.each([
  ['binary', '\0\x01\x02', 'unreadable-file'],
  ['huge', 'x'.repeat(17 << 20), 'limit-exceeded'],
])('a %s buffer is refused as its file would be', async (_, text, code) => {
  const editor = (await editing(starter)).type('init.el', text);
  expect(await editor.problems('config.org')).toEqual([`${code} ./init.el`]);
  expect(await editor.ask('codeAction')).toBeNull();
});

test('an Org file is a source and a document at once', async () => {
  const editor = await editing({ ...starter, 'config.org': '#+transclude: [[./notes.org::*One]]' });
  editor.type('notes.org', `* Renamed\n${showing('gone')}`);
  expect(await editor.problems()).toEqual(['missing-begin ;gone_begin']);
  expect(await editor.problems('config.org')).toEqual(['missing-begin *One']);
});

test('an open document of any name gives its sources a project', async () => {
  const editor = await editing({ 'Emacs.org': showing('a', './lisp/x.el'), 'lisp/x.el': '' });
  editor.type('Emacs.org').type('lisp/x.el', `${marked('a', '$0(one)')}(two)$1`);
  expect(await editor.places('references')).toEqual([['Emacs.org', editor.text('Emacs.org').trim()]]);
  expect(await editor.titles()).toEqual(['Show this in Emacs.org']);
});
