import { describe, expect, test } from 'vitest';
import { rows } from '../support/bindings.js';
import { repository, sandbox, woven } from '../support/sandbox.js';

// Each expected key is spelled as `key-description` prints it in Emacs 28.
test.each([
  ['[(meta f12)]', 'M-<f12>'],
  ['"\\C-cx"', 'C-c x'],
  ['(kbd "C-x g")', 'C-x g'],
  ['(kbd "<leader>fs")', '<leader> f s'],
  ['[remap kill-line]', '<remap> <kill-line>'],
  ['"\\e\\C-a"', 'C-M-a'],
  ['(kbd "M-C-<return>")', 'M-C-<return>'],
  ['(kbd "<C-tab>")', 'C-<tab>'],
  ['[?\\C-\\;]', 'C-;'],
  ['[(control shift ?z)]', 'C-S-z'],
  ['"\\M-\\t"', 'C-M-i'],
  ['(kbd "C-c C-m ab")', 'C-c RET a b'],
])('%s is spelled %s', (written, key) => {
  expect(rows(`(global-set-key ${written} 'a)`)).toEqual([`${key} | a | global`]);
});

test.each([
  [
    `(define-key a-map "q" #'quit) (keymap-set b-map "C-c q" '("Leave" . quit))`,
    'q | quit | a-map',
    'C-c q | quit | b-map | Leave',
  ],
  [`(keymap-global-set "<f5>" (lambda () "Do it." (interactive) (a)))`, '<f5> | (a) | global | Do it.'],
  [`(defvar-keymap m :doc "d" "n" #'next "p" #'prev)`, 'n | next | m', 'p | prev | m'],
  [`(defvar m-map (let ((map (make-sparse-keymap))) (define-key map "n" 'next) map))`, 'n | next | m-map'],
  [`(let ((map dired-mode-map)) (define-key map "n" 'next))`, 'n | next | dired-mode-map'],
  [`(bind-key "C-a" 'a) (bind-key "C-b" 'b b-map)`, 'C-a | a | global', 'C-b | b | b-map'],
  [`(bind-keys :prefix-map p :prefix "C-c p" ("a" . a))`, 'C-c p a | a | global'],
  [
    `(use-package x :bind (("C-a" . a) :map (m n) ([f1] . b)) :config (c))`,
    'C-a | a | global',
    '<f1> | b | m, n',
  ],
  [
    `(use-package x :bind ("C-a" . a) (:map m ("b" . b)) :bind-keymap ("C-p" . p-map))`,
    'C-a | a | global',
    'b | b | m',
    'C-p | p-map | global',
  ],
  [`(leaf x :bind ((:x-map ("a" . a))))`, 'a | a | x-map'],
  [
    `(evil-define-key '(normal visual) m "gx" 'a (kbd "C-n") 'b)`,
    'g x | a | m (normal, visual)',
    'C-n | b | m (normal, visual)',
  ],
  [
    `(general-define-key :prefix "C-c" :keymaps 'm-map "a" '(a :wk "A") "b" '(:ignore t :wk "B"))`,
    'C-c a | a | m-map | A',
  ],
  [
    `(general-def 'normal m-map "a" 'a) (use-package x :general (:states 'insert "b" 'b))`,
    'a | a | m-map (normal)',
    'b | b | global (insert)',
  ],
  [
    `(map! :leader (:prefix ("b" . "buffer") :desc "Kill" "k" #'kill) "x" #'x)`,
    'SPC b k | kill | global | Kill',
    'SPC x | x | global',
  ],
  [
    `(map! :after org :map org-mode-map :nv "gj" #'down :localleader "t" #'todo)`,
    'g j | down | org-mode-map (normal, visual)',
    'SPC m t | todo | org-mode-map',
  ],
  [`(setq doom-leader-key ",") (map! :leader "x" #'x)`, ', x | x | global'],
  [
    `(global-set-key key 'a) (general-def :prefix p "b" 'b) (define-key m (kbd (concat p "c")) 'c)`,
    '? | a',
    '? | b',
    '? | c',
  ],
  [`(define-key m "a" nil) '(global-set-key "b" 'b) (define-key m [menu-bar x] 'x) ; (global-set-key "c" 'c)`],
])('%s', (code, ...expected) => {
  expect(rows(code)).toEqual(expected);
});

test('a definer of general.el holds in the other files', () => {
  const files = [
    `(use-package x :general (leader "f" 'find)) (leader :infix "g" "s" 'status)`,
    `(general-create-definer leader :states 'normal :prefix "SPC")`,
  ];
  expect(rows(files)).toEqual(['SPC f | find | global (normal)', 'SPC g s | status | global (normal)']);
});

test('Neovim', () => {
  const code = `local map = vim.keymap.set
map({ 'n', 'v' }, '<leader>w', '<cmd>w<cr>', { desc = 'Save' })
vim.keymap.set('i', key, f) -- map('n', 'x', 'y')
return { 'a/b.nvim', keys = { { '<leader>f', find, desc = 'Find', mode = 'x' }, 'gs', { 's', false } } }`;
  expect(rows(code, 'lua')).toEqual([
    '<leader>w | <cmd>w<cr> | normal, visual | Save',
    '? | f',
    '<leader>f | find | visual | Find',
    'gs | normal | Loads a/b.nvim, which binds it',
  ]);
});

test.each([
  ['lua', `vim.keymap.set('n', 'a', f, { buffer = true })`, 'a | f | normal (buffer)'],
  ['lua', `vim.api.nvim_buf_set_keymap(0, 'n', 'a', 'b', {})`, 'a | b | normal (buffer)'],
  ['lua', `return { 'a/b', keys = { { 'a', f, ft = 'go' } } }`, 'a | f | normal (go)'],
  ['vim', 'nmap <buffer> a b', 'a | b | normal (buffer)'],
  ['emacs-lisp', `(local-set-key "a" 'b)`, 'a | b | local'],
])('a key of one buffer says so, in %s: %s', (language, code, row) => {
  expect(rows(code, language)).toEqual([row]);
});

test('Vim', () => {
  const code = `nnoremap <silent> <leader>w :w<CR>
" nmap a b
  ino jk <Esc>
map! <C-a> <Home>
au FileType go nmap <buffer> gd <Plug>(go-def)
exe 'nmap ' . key . ' x'
normal a b
nmap <Plug>(a) b
nunmap x`;
  expect(rows(code, 'vim')).toEqual([
    '<leader>w | :w<CR> | normal',
    'jk | <Esc> | insert',
    '<C-a> | <Home> | insert, command',
    'gd | <Plug>(go-def) | normal (go)',
    '?',
  ]);
});

test('init adds a folded table, which links each command and names the computed keys', () => {
  const project = sandbox({
    'init.el': `;;; Files\n(defun my-save ()\n  "Save all.  Then rest.")\n;;; Keys\n(global-set-key (kbd "C-|") #'my-save)\n(global-set-key key 'a)\n`,
  });
  project.ok('init');
  expect(project.read('README.md')).toMatch(
    /<details>[\s\S]*\| `C-\\\|` \| Save all\. · \[`my-save`\]\(#keys\) \|\n\nNot listed: a place .*: \[`init.el:6`\]\(#keys\)\.\n\n<\/details>/,
  );
  expect(project.diagnostics()).toEqual([]);
});

describe('stale-mention', () => {
  const after = (code, prose) => {
    const project = repository({
      'config.org':
        'Press =C-c g= for git.\n#+transclude: [[./init.el]] :src emacs-lisp\n#+transclude: [[./init.el]] :index keys\n',
      'init.el': `(global-set-key "\\C-cg" 'magit)\n`,
    });
    project.git('add', '-A');
    project.git('commit', '-qm', 'a', '--allow-empty');
    project.write({ 'init.el': code });
    if (prose) project.edit('config.org', 'for git', prose);
    project.ok('build');
    return project.diagnostics().map(({ code, line, column, hint }) => [code, line, column, hint]);
  };
  const taken = `(bind-key "C-c m" 'magit) (bind-key "C-c g" 'grep)`;

  test('a binding that has gone', () =>
    expect(after(`(bind-key "a" 'a)`)).toEqual([['stale-mention', 1, 8, undefined]]));
  test('one that has moved', () =>
    expect(after(`(bind-key "C-c m" 'magit)`)).toEqual([['stale-mention', 1, 8, 'it is now on "C-c m"']]));
  test('one whose key another command has taken', () =>
    expect(after(taken)).toEqual([['stale-mention', 1, 8, 'it is now on "C-c m"']]));
  test('unless the prose was rewritten too', () => expect(after(taken, 'to search')).toEqual([]));
  test('one that is only spelled anew', () => expect(after(`(keymap-global-set "C-c g" #'magit)`)).toEqual([]));
});

test('the table says where a syntax error may hide keys', async () => {
  const { text } = await woven('#+transclude: [[./a.lua]] :index keys', { 'a.lua': 'if then (' });
  expect(text).toBe('Keys may be missing: a.lua has a syntax error.');
});

test('the table is grouped and sorted, and a row says when it holds', async () => {
  const { text } = await woven('#+transclude: [[./**]] :modules :index keys', {
    'init.lua': `local map = vim.keymap.set
map('i', 'jk', '<Esc>') map('n', 'gB', 'b') map('n', 'x', 'x') map('n', 'gb', 'b', { desc = 'Back' })
if vim.g.mac then map('n', 'ga', function() one() two() end, { desc = 'Both' }) end`,
    'lua/spare.lua': `vim.keymap.set('i', 'a', 'b')`,
    'after/ftplugin/go.lua': `vim.keymap.set('n', 'r', 'run', { buffer = true })`,
  });
  expect(text.split('\n')).toEqual([
    '| Key | What it does | When |',
    '| - | - | - |',
    '| **normal** | | |',
    '| `ga` | Both | `vim.g.mac` |',
    '| `gb` | Back | |',
    '| `gB` | `b` | |',
    '| `x` | `x` | |',
    '| **insert** | | |',
    '| `a` | `b` | nothing is seen to load its file |',
    '| `jk` | `<Esc>` | |',
    '| **normal (buffer)** | | |',
    '| `r` | `run` | in files of the type `go` |',
  ]);
});

test('Vim and Neovim do not overrule each other', async () => {
  const files = { '.vimrc': 'nmap a old', 'nvim/init.vim': 'nmap a new' };
  const { text } = await woven('#+transclude: [[./**]] :modules all :index keys', files);
  expect(text).toContain('| **Neovim: normal** | |\n| `a` | `new` |\n| **Vim: normal** | |\n| `a` | `old` |');
});

test('a name in Lua links to a definition only where it means that', async () => {
  const code =
    'local opts = {}\nlocal function f(opts) return opts end\nuse(opts)\ndo local inner = 1 end\nuse(inner)';
  const { text } = await woven('#+transclude: [[./a.lua]] :src lua', { 'a.lua': code }, { formats: ['html'] });
  const lines = /<pre.*<\/pre>/s.exec(text)[0].split('\n');
  expect(lines.map((line) => line.includes('class="name"'))).toEqual([false, false, true, false, false]);
});

test('a function that is called twice gives one row', async () => {
  const code = `local function f() vim.keymap.set('n', 'K', 'x') end return { a = { go = function() f() end }, b = { go = function() f() end } }`;
  const { text } = await woven('#+transclude: [[./a.lua]] :index keys', { 'a.lua': code });
  expect(text.match(/`K`/g)).toHaveLength(1);
});

test('Doom loads the modules that its init file switches on', async () => {
  const { text } = await woven('#+transclude: [[./**]] :modules :index keys', {
    'init.el': '(doom! :mine (on +flag) ; off\n)',
    'modules/mine/on/config.el': `(map! "a" #'a)`,
    'modules/mine/off/config.el': `(map! "b" #'b)`,
  });
  expect(text).toContain('| `a` | `a` | |\n| `b` | `b` | nothing is seen to load its file |');
});
