import { renameSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commitAll, committed, hookRun } from '../support/hooked.js';
import { linked } from '../support/reading.js';
import { marked, repository, sandbox } from '../support/sandbox.js';

const initialised = (files, ...words) => {
  const project = repository(files);
  return Object.assign(project, { said: project.run('init', ...words).output });
};

const emacs = {
  'init.el': `;;; init.el --- Start\n;;; Commentary:\n;; Hello.\n;;; Code:\n(require 'z)\n${marked('a', '(use-package a)')}`,
  'lisp/z.el': ';;; z.el --- Last by name.\n;;; Fonts\n(z)\n',
  'lisp/b.el': '(b)\n',
};

test('one directive gives the page that the files give when they are named', () => {
  const [bare, named] = [initialised(emacs), initialised(emacs, 'init.el', 'lisp/z.el', 'lisp/b.el')];
  expect(bare.read('config.org')).not.toContain('lisp/');
  expect(bare.read('README.md')).toBe(named.read('README.md'));
});

test('a file that another directive shows or switches off is skipped', () => {
  const project = initialised(emacs);
  const more = '* Mine\n#+transclude: [[./lisp/b.el]] :src c\n#+transclude: [[./lisp/z.el]] :disable-auto\n';
  const page = project.write({ 'config.org': project.read('config.org') + more }).ok('build', '-o', '-');
  expect([linked(page), page.match(/^\(b\)$/gm)]).toEqual([['init.el'], ['(b)']]);
});

test.each([
  ['init.el', (name) => `lisp/${name}.el`, (code) => `(${code})\n`],
  ['init.lua', (name) => `lua/${name}.lua`, (code) => `${code}()\n`],
])(
  'as the config of %s gains, renames and loses modules, each commit shows them all',
  (init, fileOf, textOf) => {
    const project = initialised({ [init]: textOf('start'), [fileOf('first')]: textOf('code0x') });
    const [document, modules] = [project.read('config.org'), [['first', 'code0x']]];
    const steps = [
      'add',
      ...fc.sample(fc.constantFrom('add', 'rename', 'remove'), { seed: 3, numRuns: 4 }),
      'rename',
      'remove',
    ];
    steps.forEach((step, index) => {
      const [name, code] = modules[0] && step !== 'add' ? modules.shift() : [undefined, `code${index + 1}x`];
      if (!name) project.write({ [fileOf(`m${index}`)]: textOf(code) });
      else if (step === 'rename') renameSync(project.path(fileOf(name)), project.path(fileOf(`m${index}`)));
      else project.remove(fileOf(name));
      if (!name || step === 'rename') modules.push([`m${index}`, code]);
      const shown = committed(commitAll(project)).match(/code\d+x/g) ?? [];
      expect(shown.sort()).toEqual(modules.map(([, each]) => each).sort());
    });
    expect(project.read('config.org')).toBe(document);
  },
);

test('a document that lists its files warns of a new one, and the commit goes through', () => {
  const project = initialised(emacs, 'init.el', 'lisp/z.el').commit();
  expect(project.write({ 'lisp/new.el': '(new)', 'lisp/private.el': '(no)' }).diagnostics()).toMatchObject([
    { code: 'unshown-file', message: expect.stringContaining('lisp/new.el') },
  ]);
  project.git('add', '.');
  expect(hookRun(project)).toMatchObject({ status: 0, stderr: expect.stringContaining('unshown-file') });
});

test.each([
  [
    'a kit with an example',
    { 'modules/kit-ui.el': '(ui)', 'examples/basic/init.el': '(basic)', 'test/a.el': '(t)' },
    ['modules/kit-ui.el'],
    /examples\/basic\/init.el: examples/,
  ],
  [
    'Neovim',
    {
      'init.lua': 'require("z.options")\nrequire("lazy").setup({ { import = "plugins" } })',
      'lua/z/options.lua': 'x = 1',
      'lua/plugins/git.lua': 'return { "a/git" }',
      'after/ftplugin/c.lua': 'y = 1',
      'flake.nix': '{}',
    },
    ['init.lua', 'lua/z/options.lua', 'lua/plugins/git.lua', 'after/ftplugin/c.lua'],
    /wrote/,
  ],
  [
    'Vim',
    {
      '.vimrc': 'source ~/.vim/z.vim',
      '.vim/z.vim': 'set nu',
      '.vim/plugin/a.vim': 'set ai',
      '.vim/autoload/plug.vim': 'x',
    },
    ['.vimrc', '.vim/z.vim', '.vim/plugin/a.vim'],
    /plug.vim: a copy of a package/,
  ],
  [
    'shell dotfiles',
    {
      'zsh/.zshrc': '[ -f ~/.secrets ] && . ~/.secrets\nfor f in "$HOME"/.zsh/*.zsh; do source "$f"; done\n',
      'zsh/.zsh/a.zsh': 'a=1',
      'zsh/.secrets': 'b=1',
      '.bashrc': 'for f in ~/.{aliases,exports}; do . $f; done\n. /etc/bash_completion\n',
      '.aliases': 'alias a=b',
      '.exports': 'export GITHUB_TOKEN=ghp_abcdef123456',
      '.netrc': 'machine a',
    },
    ['zsh/.zshrc', 'zsh/.zsh/a.zsh', '.bashrc', '.aliases'],
    /\.secrets: private.*\.exports: it may hold credentials/s,
  ],
  [
    'a flake',
    {
      'flake.nix': '{ modules = [ ./z ./a.nix ]; }',
      'z/default.nix': '{ }',
      'a.nix': '{ }',
      'shell.nix': '{ }',
    },
    ['flake.nix', 'z/default.nix', 'a.nix'],
    /shell.nix: git does not track it/,
  ],
])('init finds %s', (_, files, shown, said) => {
  const project = initialised(files);
  expect([linked(project.read('README.md')), project.said]).toEqual([shown, expect.stringMatching(said)]);
});

test('--mark marks where the grammar is sure, and says where it is not', () => {
  const project = initialised(
    { 'a.lua': 'local function f()\n  x()\nend\n', 'b.sh': 'f() {\n' },
    '--mark',
    'a.lua',
    'b.sh',
  );
  expect(project.read('a.lua')).toBe('-- f_begin\nlocal function f()\n  x()\nend\n-- f_end\n');
  expect([project.read('b.sh'), project.said]).toEqual([
    'f() {\n',
    expect.stringContaining('b.sh gets no markers'),
  ]);
});

const tangled = '#+begin_src emacs-lisp :tangle init.el\n(a)\n#+end_src\n';

test('where .gitignore is "*", --unignore lets git see all new files at once', () => {
  const project = initialised({
    '.gitignore': '*\n!init.el\n!README.md\n',
    'init.el': '(a)',
    'README.md': 'Mine.',
  });
  expect(project.said).toMatch(/intro.md and config.org.*--unignore/s);
  project.ok('init', '--unignore');
  expect(project.commit().git('ls-files')).toBe('.gitignore\nREADME.md\nconfig.org\ninit.el\nintro.md\n');

  const other = repository({ '.gitignore': '*\n!config.org\n', 'config.org': tangled }).commit();
  other.ok('eject', '--unignore');
  expect(committed(commitAll(other))).toContain('(a)');
});

test('a title with markup stays the title', () => {
  const title = '# *tiny* - a small `init.el`';
  expect(initialised({ 'init.el': '(a)', 'README.md': `${title}\n\nMine.` }).read('README.md')).toContain(
    `-->\n\n${title}\n`,
  );
});

test('-o leaves the README alone, and init suggests it for a large page', () => {
  const files = { 'init.el': '(a-long-line-of-code)\n'.repeat(6000), 'README.md': 'See [it](config.org).' };
  expect(initialised(files).said).toContain('orgweave init -o CONFIG.md');
  const project = initialised(files, '-o', 'CONFIG.md');
  expect(project.said).toContain('[The configuration](CONFIG.md)');
  expect([project.read('README.md'), project.has('CONFIG.md')]).toEqual([files['README.md'], true]);

  const other = sandbox({ 'config.org': tangled, 'README.md': files['README.md'] });
  expect(other.run('eject', '--force', '-o', 'CONFIG.md').output).toMatch(
    /\(CONFIG.md\).*README.md:1:1.*link to the page: CONFIG.md/s,
  );
  expect([other.ok('build'), other.read('README.md')]).toEqual(['wrote CONFIG.md\n', files['README.md']]);
});
