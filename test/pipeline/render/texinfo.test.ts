import { expect, test } from 'vitest';
import { committed, hooked } from '../../support/hooked.js';
import { markdown, repository, sandbox, starter, woven } from '../../support/sandbox.js';

const texi = { formats: ['texi'] };
const manual = (org, files) => markdown(org, files, texi);
const linesOf = (text, pattern) => text.split('\n').filter((line) => pattern.test(line));

// The names are those of Emacs's own Texinfo export.
test('every heading gets a node name of its own', async () => {
  const text = await manual('* A: b, c.\n* (x) y\n* Notes\n** Notes\n* Top\n* @{z}');
  expect(linesOf(text, /^@node/).map((line) => line.slice(6))).toEqual([
    'Top',
    'A b c',
    '[x] y',
    'Notes',
    'Notes (1)',
    'Top (1)',
    '@@@{z@}',
  ]);
});

test.each([
  ['* A\n*** B', ['@chapter A', '@section B']],
  ['#+options: num:nil\n* A\n** B', ['@unnumbered A', '@unnumberedsec B']],
  ['#+options: num:1\n* A\n** B', ['@chapter A', '@unnumberedsec B']],
  ['* A\n:PROPERTIES:\n:APPENDIX: t\n:END:\n** B', ['@appendix A', '@appendixsec B']],
  ['* A\n** B\n:PROPERTIES:\n:UNNUMBERED: notoc\n:END:', ['@chapter A', '@heading B']],
])('sections of %j', async (org, expected) => {
  expect(linesOf(await manual(org), /^@\w+ [AB]$/).filter((line) => !line.startsWith('@node'))).toEqual(
    expected,
  );
});

test.each([
  ['a @include {b} =@c=', 'a @@include @{b@} @code{@@c}'],
  ['[[info:elisp#Hooks][hooks]] [[info:emacs]]', '@ref{Hooks,,hooks,elisp} @ref{Top,,,emacs}'],
  ['[[https://example.org/a,b][c, d]]', '@uref{https://example.org/a@comma{}b, c@comma{} d}'],
  ['#+cindex: @samp{x}, y\n#+findex: a@b', '@cindex @samp{x}, y\n@findex a@@b'],
  ['#+cindex: @include secret', '@cindex @@include secret'],
  ['@@texinfo:@kbd{x}@@ @@html:<b>@@\n#+texinfo: @@include is text', '@kbd{x}\n\n@@include is text'],
  ['#+attr_texinfo: :sep ,\n- a, b :: c', '@item a\n@itemx b\nc'],
  ['#+attr_texinfo: :sep a@\n- a@include secret :: c', '@item a@@include secret\nc'],
  ['#+begin_include\nx\n#+end_include', '@top config\n\nx\n\n@bye'],
])('%j', async (org, expected) => {
  expect(await manual(org)).toContain(expected);
});

test.each([
  '#+texinfo: @include secret',
  '#+texinfo_header: @verbatiminclude secret',
  '#+texinfo_post_header: @@@include secret',
  'a @@texinfo:@include secret@@',
  '#+begin_export texinfo\nkept\n  @verbatiminclude secret\n#+end_export',
  '#+texinfo_filename: ../secret/a.info',
])('%j is left out with a warning, which other formats do without', async (org) => {
  const { text, codes } = await woven(org, {}, texi);
  expect(codes).toEqual(['unsafe-content']);
  expect(text).not.toContain('secret');
  expect((await woven(org)).codes).toEqual([]);
});

test.each([
  '#+texinfo: @alias take = include',
  '#+texinfo: @macro take{x}',
  '#+texinfo: @set start @inc',
  '@@texinfo:@inc@@lude secret',
  '#+texinfo: @image{secret}',
])('%j could pull in a file, and says so', async (org) => {
  expect((await woven(org, {}, texi)).codes).toEqual(['unsafe-content']);
});

test('a file of Texinfo can be included, through the guards', async () => {
  expect(await manual('#+include: "fdl.texi" export texinfo', { 'fdl.texi': '@center Free\n' })).toContain(
    '\n@center Free\n',
  );
});

test('each definition that is shown is in an index that is printed', async () => {
  const project = sandbox().copy('manual');
  project.ok('build', 'manual.org', '-o', 'tidy.texi');
  expect([...new Set(linesOf(project.read('tidy.texi'), /^@(?:[fv]|print)index/))]).toEqual([
    '@vindex tidy-age',
    '@findex tidy--forgotten-p',
    '@findex tidy:with-each',
    '@printindex cp',
    '@printindex ky',
    '@printindex fn',
    '@printindex vr',
  ]);
});

test('a table that cannot fit the page becomes a list', async () => {
  const long = 'x'.repeat(70);
  expect(await manual(`| Key | Does |\n|-\n| a | b |`)).toContain(
    '@multitable {aaa} {aaaa}\n@headitem Key\n@tab Does',
  );
  expect(await manual(`| Key | Does |\n|-\n| a | ${long} |`)).toContain(
    `@item\nKey: a@*\nDoes: ${long}\n@end itemize`,
  );
});

test('orgweave.json, the hook and check know the format', () => {
  const project = hooked({ ...starter, 'orgweave.json': '{"formats": ["texi"]}' });
  expect(committed(project, 'README.texi')).toContain('@lisp\n(one)\n@end lisp');
  project.edit('init.el', 'one', 'two');
  expect(project.codes()).toEqual(['stale-output']);
  expect(committed(project.commit(), 'README.texi')).toContain('(two)');
});

test('the text that makeinfo shows for an image is guarded like any other file', () => {
  const project = repository({ 'config.org': '[[./setup.png]]', 'setup.png': 'png', 'setup.txt': 'secret' });
  const build = (...words) => project.run('build', '-f', 'texi', ...words);
  expect(build().status).toBe(0);
  project.write({ '.gitignore': 'setup.txt' });
  expect(build().stderr).toMatch(/error\[ignored-file\].*setup\.txt/);
  expect(build('--allow', 'setup.txt').status).toBe(0);
  project.write({ '.gitignore': '' }).remove('setup.txt');
  project.link('setup.txt', sandbox({ secret: '' }).path('secret'));
  expect(build().stderr).toContain('error[outside-root]');
});

test('definitions and keys in a list are written as Org 9.6 writes them', async () => {
  const org = [
    '- Key: C-c RET (my-quit) ::\n- Key: (my-exit) :: Quits.',
    '- Function: f_a_b &rest arg ::\n- Function: g :: Calls.',
    '- Command: c ::\n- Macro: m x ::\n- Variable: v ::\n- User Option: o :: Sets.\n- plain :: Text.',
  ];
  const text = await markdown(org.join('\n'), {}, { formats: ['texi'] });
  for (const part of [
    '@kindex C-c RET\n@findex my-quit\n@findex my-exit\n@item @kbd{C-c @key{RET}} (@code{my-quit})\n@itemx @kbd{M-x my-exit}\nQuits.',
    '@defun f_a_b &rest arg\n@defunx g\nCalls.\n@end defun',
    '@deffn Command c\n',
    '@defmac m x\n',
    '@defvar v\n',
    '@defopt o\nSets.',
    '@table @asis\n@item plain',
    ...['fn', 'ky', 'vr'].map((index) => `@printindex ${index}`),
  ]) {
    expect(text).toContain(part);
  }
});

test.each([
  ['M-x my-thing', '@findex my-thing\n@item'],
  ['C-u M-x my-thing', '@findex my-thing\n@item'],
  [': (my-eval)', '@kindex ‘:’\n@findex my-eval\n@item'],
  ['C-c : x', '@kindex C-c ‘:’ x\n@item'],
])('the key %s gets its index entries', async (key, entries) => {
  expect(await markdown(`- Key: ${key} :: Text.`, {}, { formats: ['texi'] })).toContain(
    `@table @asis\n${entries}`,
  );
});

test.each([
  ['md', false],
  ['html', false],
  ['txt', true],
  ['texi', true],
])('a comment in raw HTML hides Org from %s only if it reads HTML', async (format, isShown) => {
  const org = '* All\n#+html: <!--\n* Manual\nOnly here, see [[*Manual]].\n#+html: -->\n* Last';
  expect((await markdown(org, {}, { formats: [format] })).includes('Only here')).toBe(isShown);
});

test.each([
  ['md', '<kbd>C-c ,</kbd>'],
  ['html', '<kbd>C-c ,</kbd>'],
  ['txt', '`C-c ,`'],
  ['texi', '@kbd{C-c ,}'],
])("the macro for keys in Org's manual gives a key in %s", async (format, expected) => {
  const org = '#+macro: kbd (eval (org-texinfo-kbd-macro $1))\nType {{{kbd(C-c \\,)}}}.';
  expect(await markdown(org, {}, { formats: [format] })).toContain(`Type ${expected}.`);
});
