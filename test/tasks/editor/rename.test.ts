import { expect, test } from 'vitest';
import { editing } from '../../support/editor.js';
import { marked, showing, starter } from '../../support/sandbox.js';

const project = (name) => ({
  'init.el': `${marked('dark-mode', '(mode)')};; ${name}_begin\r\n(one "😀")\r\n;; ${name}_end\n`,
  'other.el': marked('mode', '(other)'),
  'config.org': [
    `#+transclude: [[./init.el::;; ${name}_begin][😀 mode]] :lines 2- :src emacs-lisp :end "${name}_end"`,
    `#+transclude: [[./init.el]] :prose :end "${name}_begin"`,
    showing('dark-mode') + showing('mode', './other.el'),
    `- 日本 mode_begin, [[file:init.el::${name}_begin][mode]]`,
    `#+begin_example\n${showing('mode')}#+end_example`,
    `* COMMENT Later\n#+transclude: [[./init.el]] :region ${name}`,
  ].join('\r\n'),
  'docs/page.md': `#+transclude: [[../init.el]] :region "${name}"\n`,
  'broken.org': `#+transclude: [[./init.el::${name}_begin]] :end "nowhere"\n`,
});

test.each([
  ['init.el', ';; mode_begin', 'größe'],
  ['init.el', ';; mode_end', 'größe_end'],
  ['config.org', ':lines', 'größe'],
  ['config.org', ':region', 'größe'],
])('from %s at %s, the pair and all that names it are renamed, and nothing else', async (name, at, wish) => {
  const editor = await editing(project('mode'));
  editor.type(
    name,
    editor.text(name).replace(at, () => `$0${at}`),
  );
  expect(editor.textAt(name, await editor.ask('prepareRename'))).toBe('mode');
  await editor.rename(wish);
  for (const [file, text] of Object.entries(project('größe'))) expect(editor.text(file)).toBe(text);
});

test.each([
  (name) => `// #region ${name}\nx\n// #endregion\n`,
  (name) => `/* ANCHOR: ${name} */\nx\n/* ANCHOR_END: ${name} */\n`,
  (name) => `// tag::${name}[]\nx\n// end::${name}[]\n`,
  (name) => `// ${name}_begin\nx\n// ${name}_end\n`,
])('each spelling of a marker is renamed: %#', async (code) => {
  const editor = await editing({ 'a.js': code('n'), 'config.org': '' });
  await editor.type('config.org', '#+transclude: [[./a.js]] :region n').rename('new');
  expect([editor.text(), editor.text('a.js')]).toEqual(['#+transclude: [[./a.js]] :region new', code('new')]);
});

test.each([
  ['B', showing('a'), 'init.el:4 already has "b_begin"'],
  ['two words', showing('a'), 'cannot be the name'],
  ['', showing('a'), 'cannot be the name'],
  ['c', '#+transclude: [[./*.el]] :region a', 'config.org:1 would no longer show the same lines of other.el'],
  ['c', '#+transclude: [[./init.el::/^;[^c]_beg/]] :lines 2-2 :src elisp', 'config.org:1 would no longer show'],
])('the name %j is refused for %j', async (name, org, message) => {
  const editor = await editing({ 'config.org': org, 'other.el': marked('a', '3') });
  editor.type('init.el', `$0${marked('a', '1')}${marked('b', '2')}`);
  await expect(editor.rename(name)).rejects.toThrow(message);
});

test('an editor that can check versions is told which ones the edits are for', async () => {
  const editor = await editing(starter, {
    capabilities: { workspace: { workspaceEdit: { documentChanges: true } } },
  });
  const { documentChanges } = await editor
    .type('init.el', `$0${starter['init.el']}`)
    .ask('rename', { newName: 'b' });
  expect(documentChanges.map(({ textDocument }) => textDocument)).toEqual([
    { uri: editor.uriOf('init.el'), version: editor.version },
    { uri: editor.uriOf('config.org'), version: null },
  ]);
});
