import { describe, expect, test } from 'vitest';
import { findLineWithCredentials } from '../../src/pipeline/modules/credentials.js';
import { headerSaysFileIsGenerated } from '../../src/pipeline/modules/generated.js';
import { sourceFromSnippet } from '../../src/syntax/code/outline.js';
import { SourcedPathResolver } from '../../src/syntax/code/sourced-files.js';
import { LispFileIndex } from '../../src/syntax/languages/emacs-lisp/loads.js';
import { commitAll, hookRun } from '../support/hooked.js';
import { repository, sandbox } from '../support/sandbox.js';

const modules = { 'config.org': '#+transclude: [[./**]] :modules\n' };
const shownIn = (project) =>
  Array.from(project.ok('build', '-o', '-').matchAll(/^\[`(.*?)`\]/gm), ([, name]) => name);

describe('a sourced path', () => {
  test.each([
    ['.zshenv', '$HOME/.cargo/env', ['work/env', 'env'], []],
    ['.zshenv', '$CARGO_HOME/env', ['work/env', 'env'], []],
    ['.zshenv', '~/.aliases', ['work/.aliases', 'work/aliases'], []],
    ['.zshenv', '~/.config/env', ['env', 'work/env'], []],
    ['.zshenv', './env', ['work/env'], []],
    ['.zshrc', '~/.fzf/shell/keys.zsh', ['shell/keys.zsh'], []],
    ['.zshrc', '$NVM_DIR/*.sh', ['a.sh', 'work/b.sh'], []],
    ['.zshrc', '~/$name', ['a'], []],
    ['.zshrc', '/etc/zsh/a.zsh', ['zsh/a.zsh'], []],
    ['zsh/.zshrc', '~/.aliases', ['a/.aliases', 'b/.aliases', 'c/aliases'], []],
    ['.zshrc', '~/bin/env', ['clients/acme/bin/env', 'work/bin/env'], []],
    ['zsh/.zshrc', '~/work/vars', ['archive/2019/work/vars'], []],
    ['.zshrc', '$(brew --prefix)/share/a.zsh', ['work/share/a.zsh'], []],
    ['zsh/.zshrc', '~/.config/shell/a', ['shell/.config/shell/a'], ['shell/.config/shell/a']],
    ['zsh/.zshrc', '~/.lib/a.zsh', ['old/.lib/a.zsh', 'zsh/.lib/a.zsh'], ['zsh/.lib/a.zsh']],
    ['zsh/.zshrc', '$MINE/lib/a.zsh', ['lib/a.zsh', 'zsh/lib/a.zsh'], ['zsh/lib/a.zsh']],
    ['.zshenv', '$HOME/.cargo/env', ['work/env', '.cargo/env'], ['.cargo/env']],
    ['zshrc', '~/.aliases', ['aliases', 'work/aliases'], ['aliases']],
    ['zsh/.zshrc', '~/.aliases', ['shell/.aliases', 'work/aliases'], ['shell/.aliases']],
    ['zsh/.zshrc', '~/.dotfiles/aliases', ['aliases', 'work/aliases'], ['aliases']],
    ['zsh/.zshrc', '$DOTFILES/lib/a.zsh', ['lib/a.zsh', 'work/a.zsh'], ['lib/a.zsh']],
    ['zsh/.zshrc', '$XDG_CONFIG_HOME/shell/a', ['shell/a', 'a'], ['shell/a']],
    ['z/.zshrc', '$ZDOTDIR/a.zsh', ['z/a.zsh', 'a.zsh'], ['z/a.zsh']],
    ['z/.zshrc', '$(dirname $0)/a.zsh', ['z/a.zsh', 'a.zsh'], ['z/a.zsh']],
    ['zshrc', '~/.zsh/conf/*.zsh(N)', ['conf/a.zsh', 'other/b.zsh'], ['conf/a.zsh']],
  ])('in %s, %s among %j is %j', (entry, written, names, found) => {
    const absolute = (name) => `/top/${name}`;
    const sourced = new SourcedPathResolver(names.map(absolute), '/top', [absolute(entry)], /^zsh$/);
    expect(sourced.resolve(written, absolute(entry))).toEqual(found.map(absolute));
  });

  test('may start with a variable that the file sets', () => {
    const zshrc = 'mine=~/.zsh\n. "$mine/a"\n. "$HOME/.cargo/env"\n';
    const project = sandbox({
      ...modules,
      '.zshrc': zshrc,
      '.zsh/a': 'a=1',
      'work/env': 'b=1',
      'work/a': 'c=1',
    });
    expect(shownIn(project)).toEqual(['.zshrc', '.zsh/a']);
  });
});

test.each([
  ['~/work/stuff.el', []],
  ['/usr/share/emacs/lisp/stuff', []],
  ['~/stuff.el', []],
  ['~/.emacs.d/stuff.el', []],
  ['~/.emacs.d/lisp/stuff.el', ['lisp/stuff.el']],
  ['~/src/my-config/lisp/stuff', ['lisp/stuff.el']],
  ['lisp/stuff', ['lisp/stuff.el']],
  ['stuff', ['lisp/stuff.el']],
])('of lisp/stuff.el, (load "%s") loads %j', (written, loaded) => {
  const library = new LispFileIndex(['/top/init.el', '/top/lisp/stuff.el'], '/top');
  expect([library.findFile(written, '/top/init.el') ?? []].flat()).toEqual(
    loaded.map((name) => `/top/${name}`),
  );
});

describe('credentials', () => {
  const lineIn = (line) => findLineWithCredentials(sourceFromSnippet(`first\n${line}`, 'sh'));
  const issued = `ghp_${'a1B2'.repeat(9)}`;

  test.each([
    'export GITHUB_TOKEN=ghp_abcdef123456 # mine',
    'export GITHUB_TOKEN=abcdef123456; export A=b',
    'DB_PASSWORD=abcdef12 psql',
    "export DB_PASSWORD='p&ss*w0rd$'",
    'export DB_PASSWORD="correct horse battery"',
    'set -gx API_KEY abcdef123456 # mine',
    '{ api_key = "abcdef123456", a = 1 }',
    'vim.env["API_TOKEN"] = "abcdef123456" -- mine',
    '(setq gptel-api-key "abcdef123456")',
    '(setq erc-password "opensesame")',
    '(setenv "GITHUB_TOKEN" "abcdef123456")',
    'export DATABASE_URL=postgres://me:abcdef12@example.org/db',
    ':custom (gptel-api-key "9f8e7d6c5b4a39281706f5e4")',
    'export GITHUB_TOKEN_WORK=9f8e7d6c5b4a39281706f5e4',
    `export API_KEY="\${API_KEY:-9f8e7d6c5b4a39281706f5e4}"`,
    'export OPENAI_KEY=9f8e7d6c5b4a39281706f5e4',
    'export AWS_SECRET_ACCESS_KEY=/9f8E7d6C5b4A3928/1706F5e4+aBcDeFgH1',
    'password: Xk29fjq81LmzP0',
    'password = Xk29fjq81LmzP0',
    'machine x login me password Xk29fjq81LmzP0',
    `export DB_PASSWORD="\${DB_PASSWORD:-Xk29fjq81}"`,
    'export MYSQL_PWD=opensesame',
    'psk = "opensesame";',
    'hash = $1$abcdefgh$abcdefghij.klmnop/qrst',
    'hashedPassword = "$6$abcdefgh$9f8E7d6C5b4A39281706F5e4";',
    `export GH=${issued}`,
    `export TOKEN="op://Home/a/b" OTHER=${issued}`,
  ])('are found in %s', (line) => expect(lineIn(line)).toBe(2));

  test.each([
    'export MAPS_API_KEY="op://Home/Maps/credential"',
    'export API_KEY=ref+vault://kv/a#b',
    'export TOKEN="$(pass show github)"',
    'export TOKEN=$OTHER_TOKEN # mine',
    'export TOKEN=`cat ~/.token`',
    'export TOKEN={{ .github.token }}',
    'export PASSWORD=@PASSWORD@',
    'export TOKEN="<your token>"',
    'export TOKEN_FILE=/run/secrets/token',
    'api_key = "OPENAI_API_KEY",',
    'api_key = "cmd:gpg --decrypt key.gpg",',
    "ZSH_HIGHLIGHT_STYLES[unknown-token]='fg=red,bold'",
    'signingKey = "9F8E7D6C5B4A39281706F5E4";',
    'publicKey = "9f8E7d6C5b4A39281706F5e4aB=";',
    'export SSH_KEY=/home/me/.ssh/id_ed25519_2024',
    ';; Set password prompt',
    'token = next_token',
    'password: sha256sum',
    '(parse-netrc-token "machine1")',
    '(equal my-token "grammar")',
    'read -p "PASSWORD: " answer',
    '(defun my-token "Return the token.")',
    "(require 'flycheck-sk-something-long-enough)",
  ])('are not found in %s', (line) => expect(lineIn(line)).toBeUndefined());

  test('the warning names the line, and does not print it', () => {
    const project = sandbox({
      ...modules,
      '.bashrc': 'a=1',
      '.zshrc': `a=1\nexport GITHUB_TOKEN=${issued} # mine\n`,
    });
    const { output } = project.run('build');
    expect(output).toContain('.zshrc:2:1: warning[unsafe-content]: .zshrc is left out: line 2');
    expect(output + project.read('README.md')).not.toContain(issued);
  });
});

describe('a header', () => {
  const says = (header) => headerSaysFileIsGenerated(sourceFromSnippet(`${header}\ncode`, 'sh'));

  test.each([
    ';;; a-autoloads.el --- automatically extracted autoloads  -*- lexical-binding: t -*-',
    ';;; a.el --- Words\n\n;; This file is automatically generated.',
    '# Do not modify this file!  It was generated by a program',
    '# Generated by the configuration wizard on Monday.',
    '// Code generated by stringer; DO NOT EDIT.',
    '-- AUTO-GENERATED, do not edit',
    '# DO NOT EDIT - this file is generated from a.org',
  ])('says that its file is generated: %j', (header) => expect(says(header)).toBe(true));

  test.each([
    ';;; a.el --- Keep auto-generated files away',
    ';;; a.el --- Auto-generated files go to var/',
    ';; Hide the files that are\n;; generated by packages.',
    '-- Do not edit this file; put your settings in user.lua',
    '# This file is not generated.',
    'x = 1\n-- Generated by the function above',
  ])('does not: %j', (header) => expect(says(header)).toBe(false));
});

test.each([
  [
    'init.lua',
    ['lua/pack/init.lua', 'lua/vendor/a/init.lua', 'lua/bundle/b.lua', 'lua/plug.lua'],
    ['pack/x/start/y/plugin/y.lua', 'plugged/z/plugin/z.lua'],
  ],
  [
    'init.el',
    ['lisp/init-pkg.el', 'lisp/my-autoloads.el', 'lisp/straight/a.el', 'lisp/transient/b.el', 'vendor/c.el'],
    ['elpa/d-1/d.el', 'straight/repos/e/e.el', 'var/f.el'],
  ],
])('what %s requires is shown, unless it lies where packages are installed', (init, own, others) => {
  const load = (file) =>
    init === 'init.el'
      ? `(load "${file}")`
      : `require("${file.replace(/^lua\/|(?:\/init)?\.lua$/g, '').replaceAll('/', '.')}")`;
  const files = Object.fromEntries(
    [...own, ...others].map((name) => [name, init === 'init.el' ? '(x)' : 'x()']),
  );
  const project = sandbox({ ...modules, ...files, [init]: [...own, ...others].map(load).join('\n') });
  expect(shownIn(project)).toEqual([init, ...own]);
  const { leftOut } = JSON.parse(project.ok('coverage', '--reporter', 'json'));
  expect(others.filter((name) => !leftOut.some(({ file }) => name.startsWith(file)))).toEqual([]);
});

test('coverage counts the modules of any config, and lists what is left out with its reason', () => {
  const project = sandbox({
    'config.org': '#+transclude: [[./init.lua]] :src lua\n',
    'init.lua': 'require("a")\n',
    'lua/a.lua': 'a()\n',
    'lua/secrets.lua': 'b()\n',
  });
  const { status, stdout } = project.run('coverage', '--min', '100', '--reporter', 'json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { total: { percent: 50 }, leftOut: [{ file: 'lua/secrets.lua', reason: 'private, by its name' }] },
  ]);
  expect(project.ok('coverage')).toContain('left out lua/secrets.lua: private, by its name');
});

describe('a module that leaves the page', () => {
  const committed = (files) =>
    commitAll(repository({ ...modules, 'init.el': '(load "parts/a")', 'parts/a.el': '(a)', ...files }));
  const untrack = (project) => project.write({ '.gitignore': 'a.el' }).git('rm', '--cached', 'parts/a.el');

  test.each([
    ['generated', (project) => project.write({ 'parts/a.el': ';; Generated by a script.\n(a)' })],
    [
      'nothing is seen to load it, though init.el:1 loads something that it computes',
      (project) => project.write({ 'init.el': '(load (my-file))' }),
    ],
    ['it may hold credentials', (project) => project.write({ 'parts/a.el': '(setq a-token "abcdef123")' })],
    ['encrypted in git', (project) => project.write({ '.gitattributes': 'a.el filter=crypt' })],
    ['ignored by git', untrack],
  ])('is a warning of check and the hook: %s', (reason, change) => {
    const project = committed();
    change(project);
    const message = `parts/a.el was on the page at HEAD, and has left it: ${reason}`;
    project.ok('build');
    expect(project.diagnostics()).toContainEqual(expect.objectContaining({ code: 'dropped-file', message }));
    project.git('add', '-A');
    expect(hookRun(project)).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });

    project.write({ 'config.org': `${modules['config.org']}#+transclude: [[./parts/a.el]] :disable-auto\n` });
    expect(project.codes()).toEqual([]);
  });

  test('is one for a plain glob too', () => {
    const project = committed({ 'config.org': '#+transclude: [[./parts/*]]\n', 'parts/b.el': '(b)' });
    untrack(project);
    expect(project.codes()).toContain('dropped-file');
  });

  test('is none if it is deleted or emptied', () => {
    const project = committed({ 'lisp/b.el': '(b)' }).write({ 'lisp/b.el': '' });
    project.remove('parts/a.el');
    project.ok('build');
    expect(project.codes()).toEqual([]);
  });
});

test('a module that is switched off is in no table', () => {
  const tables = ['keys', 'packages']
    .map((kind) => `#+transclude: [[./**]] :modules :index ${kind}\n`)
    .join('');
  const project = sandbox({
    'config.org': `${tables}${modules['config.org']}* Work :noexport:\n#+transclude: [[./lisp/work.el]]\n`,
    'init.el': `(require 'work)\n(use-package magit :bind ("g" . magit))\n`,
    'lisp/work.el': '(use-package acme :bind ("a" . acme))\n',
  });
  expect(project.ok('build', '-o', '-')).toMatch(/^(?!.*acme).*magit/s);
});

test('a module that is renamed off the page is reported', () => {
  const project = repository({ ...modules, 'init.el': "(require 'a)\n", 'lisp/a.el': '(a)\n' }).commit();
  project.git('mv', 'lisp/a.el', 'lisp/a-secrets.el');
  expect(project.diagnostics()).toContainEqual(
    expect.objectContaining({ code: 'dropped-file', message: expect.stringMatching(/a-secrets.el.*private/) }),
  );
});

test('init does not move an encrypted README into a plain file', () => {
  const project = repository({
    'init.el': '(a)\n',
    'README.md': 'Mine.\n',
    '.gitattributes': 'README.md filter=crypt\n',
  });
  expect(project.run('init')).toMatchObject({ status: 1, stderr: expect.stringContaining('encrypted in git') });
  expect(project.has('intro.md')).toBe(false);
});
