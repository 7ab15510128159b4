import { expect, test } from 'vitest';
import { editing } from '../../support/editor.js';
import { marked, repository, showing, starter } from '../../support/sandbox.js';

const files = {
  'config.org': '',
  'init.el': `${marked('theme', '(use-package magit)')}`,
  'lisp/keys.el': '(keys)\n',
  'a.js': '// #region two words\nx\n// #endregion\n',
  'notes.org': '* Big plans [1]\n:PROPERTIES:\n:CUSTOM_ID: plans\n:ID: 7f3a\n:END:\ntext\n',
  'chunks.nw': '<<main part>>=\nx\n',
};
const transclude = (wrong, right, text) => [wrong, right, `#+transclude: ${text}`];

test.each([
  transclude('thme', 'theme', '[[./init.el::;@_begin]] :lines 2- :src elisp :end "@_end"'),
  transclude('thme', 'theme', '[[./init.el::theme_begin]] :lines 2- :src elisp :end "@_end"'),
  transclude('magti', 'magit)', '[[./init.el::(use-package @]] :thingatpt sexp :src elisp'),
  transclude('thme', 'theme', '[[./init.el][thme]] :region @'),
  transclude('two-word', '"two words"', '[[./a.js]] :region @'),
  transclude('magti', 'magit', '[[./init.el]] :form @'),
  transclude(':srk', ':src', '[[./init.el]] :lines 1-1 @ elisp'),
  transclude('lines', ':lines', '[[./init.el]] :src elisp @ 1-1'),
  transclude('keywrd', 'keyword', '[[./notes.org]] :exclude-elements "drawer @"'),
  transclude('Big plan', 'Big plans \\[1\\]', '[[./notes.org::*@]]'),
  transclude('plan', 'plans', '[[./notes.org::#@]]'),
  transclude('7f3b', '7f3a', '[[id:@]]'),
  transclude('main prat', 'main part', '[[./chunks.nw::@]] :noweb-chunk :src c'),
  transclude('./keys.el', './lisp/keys.el', '[[@]] :src elisp'),
  transclude('int.el', 'init.el', '[[file:@::theme_begin]] :src elisp'),
  ['int.el', 'init.el', '#+include: "@" src elisp'],
  ['note.org', 'notes.org', '#+setupfile: @'],
  ['./int.el', './init.el', '😀 See [[@][int.el]].'],
  ['setpu', 'setup', '* setup\nSee [[*@]] on setpu.'],
  ['titel', 'title', '#+@: The titel'],
  ['tocc', 'toc', '#+options: num:nil @:2'],
  ['nmee', 'name', '#+macro: name x\n{{{@}}} or nmee'],
  ['prt', 'part', '#+name: part\n#+begin_src c\n1\n#+end_src\n#+begin_src c :noweb yes\n<<@>>\n#+end_src'],
])('"did you mean" changes %s to %s in %j', async (wrong, right, text) => {
  const editor = await editing(files);
  await editor.type('config.org', `$0${text.replaceAll('@', wrong)}$1`).act('Change to');
  expect(editor.text()).toBe(text.replaceAll('@', right));
  expect(await editor.problems()).toEqual([]);
});

test('a stale mention takes the new name, and is forgotten with the commit', async () => {
  const code = (name) => marked('a', `(defun ${name} () 1)`);
  const project = repository({ 'config.org': `Run ~my/old~.\n${showing('a')}`, 'init.el': code('my/old') });
  const editor = (await editing(project.commit())).type('init.el', code('my/new'));
  expect(await editor.problems('config.org')).toEqual([expect.stringMatching(/^stale-mention ~?my\/old/)]);
  await editor.type('config.org', `$0${editor.text('config.org')}`).act('Change to');
  expect(editor.text()).toBe(`Run ~my/new~.\n${showing('a')}`);
  project.write({ 'init.el': code('my/new') }).commit();
  expect(await editor.type('config.org', project.read('config.org')).problems()).toEqual([]);
});

test('the mends of --fix are offered for unsaved changes, and are the same', async () => {
  const org = `${showing('a')}#+transclude: [[./init.el]] :lines 4-4 :src elisp\n`;
  const project = repository({ 'config.org': org, 'init.el': `${marked('a', '(one)')}(two)\n` }).commit();
  const code = `(zero)\n${marked('renamed', '(one)')}(two)\n`;
  const editor = (await editing(project)).type('init.el', code);
  expect(await editor.problems('config.org')).toEqual(['missing-begin ;a_begin', 'line-drift 4-4']);
  await editor.type('config.org', `$0${org}`).act('Mend');
  await editor
    .type(
      'config.org',
      editor.text().replace('4-4', () => '$04-4'),
    )
    .act('Mend');
  project.write({ 'init.el': code }).ok('check', '--fix');
  expect(editor.text()).toBe(project.read('config.org'));
});

test.each([
  [
    'init.el',
    '(a)\n\n(use-package magit\n  $0:defer t)\n',
    '(a)\n\n«(use-package magit\n  :defer t)»\n',
    'magit',
  ],
  ['init.el', '(setq x "\n$0\n") (b\n)\n$1(c)', '«(setq x "\n\n") (b\n)»\n(c)', 'x'],
  [
    'init.el',
    '$0; -*- lexical-binding: t -*-\n\n;; Why\n(one)\n\n(two)$1',
    '; -*- lexical-binding: t -*-\n\n«;; Why\n(one)\n\n(two)»',
    'one',
  ],
  ['init.el', ';;;###autoload\n(defun $0my/f ())\n', '«;;;###autoload\n(defun my/f ())»\n', 'my-f'],
  ['init.el', `${marked('one', '(x)')}(one$0)\n`, `${marked('one', '(x)')}«(one)»\n`, 'one-2'],
  [
    'lib/a.py',
    'x = 1\n@cached\ndef greet():\n    a()$0\n    b()\ny = 2\n',
    'x = 1\n«@cached\ndef greet():\n    a()\n    b()»\ny = 2\n',
    'greet',
  ],
  ['a.sh', '#!/bin/sh\nls -l \\\n$0more\n', '#!/bin/sh\n«ls -l \\\nmore»\n', 'ls'],
])('"Show this" in %s marks the whole forms of %j', async (file, code, expected, name) => {
  const editor = await editing({ 'config.org': '* Start\n\n* Private :noexport:\n' });
  await editor.type(file, code).act('Show this in config.org');
  const lead = file.endsWith('.el') ? ';;' : '#';
  expect(editor.text()).toBe(
    expected.replace('«', `${lead} ${name}_begin\n`).replace('»', `\n${lead} ${name}_end`),
  );
  expect(editor.text('config.org')).toMatch(/^\* Start\n\n#\+transclude: .* :lines 2- :src .*\n\n\* Private/);
  editor.type(
    'config.org',
    editor.text('config.org').replace('#+', () => '$0#+'),
  );
  expect(await editor.problems()).toEqual([]);
  expect(await editor.places('definition')).toEqual([[file, /«(.*)»/s.exec(expected)[1]]]);
});

test('"Show this" uses a pair that is there, and mends the unused marker', async () => {
  const editor = await editing(starter);
  editor.type('init.el', `${starter['init.el']}$0${marked('b', '(two)')}`);
  const [action] = await editor.ask('codeAction', { context: { only: ['quickfix'] } });
  expect(action.diagnostics[0].code).toBe('unused-marker');
  expect(editor.apply(action.edit).text('config.org')).toBe(`${starter['config.org']}\n${showing('b')}`);
  expect(await editor.problems()).toEqual([]);
});

test('"Show this" writes the line ends that the editor shows', async () => {
  const saved = { 'config.org': '* Start\r\n', 'init.el': '(one)\r\n' };
  const editor = await (await editing(saved)).type('init.el', '$0(one)\r\n').act('Show');
  expect(editor.text() + editor.text('config.org')).not.toMatch(/(?<!\r)\n/);
  const emacs = (await editing(saved)).type('init.el', '$0(one)\n');
  expect(JSON.stringify(await emacs.ask('codeAction'))).toMatch(/^(?!.*\\r).*transclude/);
});

test.each([
  ['init.el', marked('a', '($0one)')],
  ['init.el', '(one $0(never closed)\n'],
  ['init.el', '(one)\n$0\n(two)'],
  ['data.json', '{$0}'],
  ['config.org', '$0Text'],
])('there is nothing to show in %s at %j', async (file, code) => {
  expect(await (await editing(starter)).type(file, code).titles()).toEqual([]);
});
