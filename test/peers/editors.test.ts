// These tests run the language server in real editors. Each editor is configured by the file that
// docs/editors.md shows for it.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { binary, checkout, marked, repository, sandbox } from '../support/sandbox.js';

const setUp = (name) => path.join(checkout, 'docs/editors', name);
const session = (name) => path.join(import.meta.dirname, 'editors', name);

const editors = {
  Eglot: [
    'emacs',
    '--batch',
    '--no-init-file',
    '-f',
    'package-initialize',
    '-l',
    setUp('emacs.el'),
    '-l',
    session('session.el'),
  ],
  Neovim: ['nvim', '--headless', '-n', '-i', 'NONE', '-u', setUp('neovim.lua'), '-S', session('session.lua')],
};

const theme = '(load-theme "日本 😀")';
const magit = '(use-package magit\n  :defer t)';
const region = (name) => `#+transclude: [[./init.el][日本 😀]] :region ${name}`;
const between = (begin, end) => `#+transclude: [[./init.el::${begin}]] :lines 2- :src emacs-lisp :end "${end}"`;

function environment() {
  const home = sandbox();
  fs.symlinkSync(binary, home.path('orgweave'));
  return { HOME: home.folder, PATH: `${home.folder}:${process.env.PATH}`, LC_ALL: 'C.UTF-8' };
}

const cases = Object.keys(editors).flatMap((name) => [
  [name, '\n'],
  [name, '\r\n'],
]);

test.each(cases)('%s, with the line end %j', (name, end) => {
  const saved = (text) => text.replaceAll('\n', end);
  const project = repository({
    'config.org': saved(`* Theme\n${region('thme')}\n* Keys\n`),
    'init.el': saved(`${marked('theme', theme)}${marked('keys', '(keys)')}${magit}\n`),
  });
  const env = environment();
  const [program, ...words] = editors[name];

  expect(JSON.parse(project.must(program, words, { env, timeout: 120_000 }))).toEqual({
    underlined: [':region thme'],
    hover: expect.stringMatching(/init\.el:2\W.*\(load-theme "日本 😀"\)/s),
    definition: theme,
    references: [region('theme')],
    // In an Emacs Lisp buffer, Eglot must not replace Emacs's own completion or `M-.` (go to definition).
    ...(name === 'Eglot' && { lisp: ['elisp', 'elisp-completion-at-point'] }),
  });
  expect(project.read('init.el')).toBe(
    saved(`${marked('colours', theme)}${marked('keys', '(keys)')};; magit_begin\n${magit}\n;; magit_end\n`),
  );
  expect(project.read('config.org')).toBe(
    saved(
      `* Theme\n${region('colours')}\n* Keys\n${between(';keys_begin', 'keys_end')}\n\n${between(';; magit_begin', ';; magit_end')}\n`,
    ),
  );
  project.ok('build');
  project.ok('check', '--strict');
});

test('lsp-mode, which counts characters, renames and mends on lines with an emoji', () => {
  const document = (name, property) =>
    `#+transclude: [[./init.el::;${name}_begin][😀😀]] :lines 2- :src emacs-lisp :end "${name}_end"\n#+transclude: [[./init.el][😀]] ${property} elisp\n`;
  const project = repository({ 'config.org': document('theme', ':srk'), 'init.el': marked('theme', theme) });
  const words = [
    '--batch',
    '--no-init-file',
    '-f',
    'package-initialize',
    '-l',
    setUp('lsp-mode.el'),
    '-l',
    session('lsp-mode.el'),
  ];
  project.must('emacs', words, { env: environment(), timeout: 120_000 });
  expect(project.read('config.org')).toBe(document('looks', ':src'));
  expect(project.read('init.el')).toBe(marked('looks', theme));
});
