import { describe, expect, test } from 'vitest';
import { outcome, rows } from '../support/bindings.js';

const set = 'vim.keymap.set';

describe('Lua', () => {
  test.each([
    [
      `local opts = { desc = 'A' } ${set}('n', 'a', 'x', opts) local opts = { desc = 'B' } ${set}('n', 'b', 'x', opts) opts.desc = 'C' ${set}('n', 'c', 'x', opts)`,
      ...['a | x | normal | A', 'b | x | normal | B', 'c | x | normal | C'],
    ],
    [`local o = { desc = 'A' } if x then o.desc = 'B' end ${set}('n', 'a', 'x', o)`, 'a | x | normal'],
    [`local k = 'a' do local k = 'b' end ${set}('n', k, 'x')`, 'a | x | normal'],
    [
      `local map = ${set} local function map(key, action, desc) ${set}('n', key, action, { desc = 'LSP: ' .. desc }) end map('a', go, 'Go')`,
      'a | go | normal | LSP: Go',
    ],
    [
      `local function map(l, r, o, m) o = vim.tbl_extend('force', { silent = true }, o or {}) ${set}(m or 'n', '<leader>' .. l, r, o) end map('a', 'x') map('b', 'y', { desc = 'B' }, 'i')`,
      ...['<leader>a | x | normal', '<leader>b | y | insert | B'],
    ],
    [
      `local function nmap(...) ${set}('n', ...) end nmap('a', 'x') nmap(key(), 'y')`,
      'a | x | normal',
      '? | y',
    ],
    [
      String.raw`${set}('n', '\27d', 'x') ${set}('n', "\u{e9}", '\r') ${set}('n', ' \xc3\xa8', [[a\b]])`,
      '<Esc>d | x | normal',
      'é | <CR> | normal',
      String.raw`<Space>è | a\b | normal`,
    ],
    [
      `for _, k in ipairs({ 'a', 'b' }) do ${set}('n', k, k .. 'zz') end for k in f() do ${set}('n', k, 'y') end`,
      'a | azz | normal',
      'b | bzz | normal',
      '? | y',
    ],
    [
      `${set}('n', 'a', 'x') vim.keymap.del('n', 'a') ${set}({ 'n', 'i' }, '<C-b>', 'x') ${set}('n', '<c-B>', 'y')`,
      '<C-b> | x | insert',
      '<c-B> | y | normal',
    ],
    [
      `vim.g.mapleader = ' '\n${set}('n', '<leader>a', 'x') ${set}('n', '<Space>a', 'y')`,
      '<Space>a | y | normal',
    ],
    [
      `${set}('n', 'a', 'x')\nif mac then ${set}('n', 'a', 'y') else ${set}('n', 'b', 'z') end`,
      'a | x | normal | see line 2',
      'a | y | normal | if: mac',
      'b | z | normal | if: unless mac',
    ],
    [
      `local ok = pcall(require, 'p') if not ok then return end ${set}('n', 'a', 'x')`,
      "a | x | normal | if: pcall(require, 'p')",
    ],
    [`local function unused() ${set}('n', 'a', 'x') end if false then ${set}('n', 'b', 'x') end`],
    [
      `if vscode then return end require('lazy').setup({ { 'a/b', keys = { { 's', 'x' } } }, { 'a/b', enabled = false } })`,
    ],
    [
      `require('lazy').setup({ { 'a/nvim', name = 'cat', keys = { { 's', 'x' } } }, { 'cat', enabled = false } })`,
    ],
    [`local keys = require('lazyvim.plugins.lsp.keymaps').get() keys[#keys + 1] = { 'gd', 'x' }`, '?'],
    [
      `vim.g.mapleader = ','\n${set}('n', '<leader>a', 'x')\nvim.g.mapleader = ' '\n${set}('n', '<leader>a', 'y')`,
      ...[',a | x | normal', '<Space>a | y | normal'],
    ],
    [`if true then return {} end return { 'a/b.nvim', keys = { 'a' } }`],
    [
      `return { { 'a/b.nvim', enabled = false }, { 'a/b.nvim', keys = { 'a' }, config = function() ${set}('n', 'b', 'x') end } }`,
    ],
    [
      `return { 'a/b.nvim', cond = function() return mac end, config = function() ${set}('n', 'b', 'x') end }`,
      'b | x | normal | if: mac',
    ],
    [
      `vim.api.nvim_create_autocmd('LspAttach', { callback = function(e) ${set}('n', 'a', 'x', { buffer = e.buf }) end })`,
      'a | x | normal (buffer) | if: on LspAttach',
    ],
    [
      'vim.cmd [[\nnmap a x | imap b y\n]] vim.cmd("nmap " .. key .. " z")',
      'a | x | normal',
      'b | y | insert',
      '?',
    ],
    [
      `require('which-key').add { { 'g', group = 'Go' }, { mode = 'nx', { 'a', 'x', desc = 'A' } } } return { 'folke/which-key.nvim', opts = { spec = { { 'b', 'y' } } } }`,
      ...['a | x | normal, visual | A', 'b | y | normal'],
    ],
    [
      `require('util').nnoremap('a', 'x') require('cmp').setup { mapping = { a = 1 } } ${set}('n', 'b', 'y', options())`,
      '?',
      '?',
      '? | y',
    ],
    [
      `${set}('n', 'a', function() local b = require('t') b.files() end) ${set}('n', 'b', function() one() two() end)`,
      ...['a | b.files() | normal', 'b | normal'],
    ],
    [
      `return { { 'o/p', config = function() ${set}('n', 'a', 'x') end }, { 'o/p', config = function() ${set}('n', 'b', 'x') end } }`,
      'b | x | normal',
    ],
    [`return { { 'o/p', keys = { { 'a', 'x' } } }, { 'o/p', keys = function() return {} end } }`],
    [`return { { 'o/p', keys = { { 'a', 'x' } } }, { 'o/p', keys = { { 'a', false } } } }`],
    [
      `return { { 'o/p', enabled = false, keys = { { 'a', 'x' } } }, { 'o/p', enabled = true } }`,
      'a | x | normal',
    ],
    [
      `require('packer').startup(function(use) use { 'a/b', disable = true, config = function() ${set}('n', 'a', 'x') end } end)`,
    ],
    [`local l = { 'a' } table.remove(l, 1) for _, k in ipairs(l) do ${set}('n', k, 'x') end`, '? | x'],
    [`local function f(n) f(n) f(n) ${set}('n', 'a', 'x') end f(1)`, 'a | x | normal'],
  ])('%s', (code, ...expected) => {
    expect(rows(code, 'lua')).toEqual(expected);
  });

  test('a helper of another file is followed, and a file runs where it is required', () => {
    const files = {
      'init.lua': `local u = require('util') if mac then require('mac') end require('keys') u.map('a', 'late')`,
      'lua/keys.lua': `require('util').map('a', 'early')`,
      'lua/mac.lua': `require('util').map('b', 'x')`,
      'lua/util.lua': `local M = {} function M.map(l, r) ${set}('n', l, r) end return M`,
    };
    expect(rows(files)).toEqual(['a | late | normal', 'b | x | normal | if: mac']);
  });

  test.each([
    [`{ import = 'more', enabled = false }`],
    [`{ import = 'more', cond = vim.g.py }`, 'k | x | normal | if: vim.g.py'],
  ])('lazy.nvim imports a module under the conditions of %s', (specs, ...expected) => {
    expect(
      rows({
        'init.lua': `require('lazy').setup { ${specs} }`,
        'lua/more/a.lua': `return { 'o/p', keys = { { 'k', 'x' } } }`,
      }),
    ).toEqual(expected);
  });

  test('a table that is nested by many assignments overflows no stack', () => {
    expect(
      rows(
        `local t = {} ${'t = { t } '.repeat(9000)} require('lazy').setup(t) require('which-key').add(t)`,
        'lua',
      ),
    ).toEqual([]);
  });

  test('helpers that call each other twice over end, and say so', () => {
    const helpers = Array.from({ length: 40 }, (_, n) => `local function f${n + 1}(k) f${n}(k) f${n}(k) end`);
    expect(rows(`local function f0(k) end ${helpers.join(' ')} f40('a')`, 'lua')).toContain('?');
  });
});

test.each([
  ['lua << EOF\nmap = vim.keymap.set\nmap("n", "a", "x")\nEOF\nnmap b y', 'a | x | normal', 'b | y | normal'],
  [String.raw`nmap a :x \| y<CR> | vmap b z`, 'a | :x | y<CR> | normal', 'b | z | visual'],
  ['map a x\nounmap a\nvmap b x\nxmap b y', 'a | x | normal, visual', 'b | x | select', 'b | y | visual'],
  [
    "if has('mac') | nmap a x | else | nmap a y | endif",
    "a | x | normal | if: has('mac')",
    "a | y | normal | if: unless has('mac')",
  ],
  [
    'if 0\nnmap a x\nendif\nfunction! F()\nnmap b x\nendfunction\nfinish\nnmap c x',
    'b | x | normal | if: in F',
  ],
  ["imap a x\nnmap b x\nimapclear\nexe 'nunmap b'\nexe 'nmap c x'", 'c | x | normal'],
  [
    'let mapleader=","\nnmap ,e old\nnmap <leader>e new\nlet mapleader="\\<Space>"\nnmap <leader>e last',
    ...[',e | new | normal', '<Space>e | last | normal'],
  ],
  [
    'let mapleader=","\nnmap <leader>e x\nif mac\nlet mapleader=" "\nendif\nnmap <leader>f y',
    ...[',e | x | normal', '<leader>f | y | normal'],
  ],
  ['let lines =<< END\nmap a x\nEND\ncommand! A echo 1 | nmap b x', '?'],
])('Vim script: %s', (code, ...expected) => {
  expect(rows(code, 'vim')).toEqual(expected);
});

test.each([
  [`(use-package x :disabled t :bind ("a" . a) :config (bind-key "b" 'b))`],
  [`(use-package x :bind (:map a-map ("x" . a)) ("y" . b))`, 'x | a | a-map', 'y | b | a-map'],
  [`(use-package x :bind (:map a-map ("x" . a)) :bind ("y" . b))`, 'x | a | a-map', 'y | b | global'],
  [
    `(map! :leader :prefix "f" "a" #'a :prefix "b" "k" #'k (:prefix "c" "d" #'d))`,
    'SPC f a | a | global',
    'SPC b k | k | global',
    'SPC b c d | d | global',
  ],
  [
    `(general-define-key :states '(normal insert) :prefix "SPC" :non-normal-prefix "M-SPC" "a" 'a)`,
    ...['SPC a | a | global (normal)', 'M-SPC a | a | global (insert)'],
  ],
  [
    `(general-define-key :states '(n e) :prefix "," :global-prefix "C-," "a" 'a)`,
    ', a | a | global (normal)',
    'C-, a | a | global (normal, emacs)',
  ],
  [
    `(general-nvmap "a" 'a) (general-def 'insert "b" 'b) (general-unbind 'visual "a")`,
    'a | a | global (normal)',
    'b | b | global (insert)',
  ],
  [`(defconst lead "SPC") (general-def :prefix lead "a" 'a)`, 'SPC a | a | global'],
  [
    `(bind-key "C-x a" 'a) (define-key ctl-x-map "a" 'b) (bind-key "C-c a b" 'c) (global-unset-key (kbd "C-c a"))`,
    'a | b | ctl-x-map',
  ],
  [
    `(when (eq system-type 'darwin) (bind-key "a" 'a)) (when nil (bind-key "b" 'b))`,
    "a | a | global | if: (eq system-type 'darwin)",
  ],
  [`(package! x :disable t) (use-package! x :bind ("a" . a)) (after! x (map! "b" #'b))`],
  [`(map! :n "a" #'a) (undefine-key! evil-normal-state-map "a")`],
  [`(use-package x :if mac :bind ("a" . a))`, 'a | a | global | if: mac'],
  [
    `(with-eval-after-load 'x (bind-key "a" 'a))\n(bind-key "a" 'b)`,
    'a | a | global | see line 2',
    'a | b | global | see line 1',
  ],
  [`(add-hook 'c-mode-hook (lambda () (local-set-key "a" 'a)))`, 'a | a | local | if: on c-mode-hook'],
  [
    `(defun mine (k c) (global-set-key (kbd (concat "C-c " k)) c)) (mine "a" #'a) (mine other 'b)`,
    'C-c a | a | global',
    '? | b',
  ],
  ['(defmacro mine (k c) `(bind-key ,k \',c)) (mine "a" a)', 'a | a | global'],
  [`(dolist (p '(("a" . a) ("b" . b))) (bind-key (car p) (cdr p)))`, 'a | a | global', 'b | b | global'],
  [
    `(define-key my-map "a" 'a) (setq my-map (make-sparse-keymap)) (define-key my-map "b" 'b)`,
    'b | b | my-map',
  ],
  [`(dolist (map maps) (define-key map "a" 'a)) (key-chord-define-global "jk" 'b)`, '? | a', '?'],
])('Emacs Lisp: %s', (code, ...expected) => {
  expect(rows(code)).toEqual(expected);
});

test.each([
  [{ 'a.el': "(defmacro on-open (suffix wanted) `(package-install ',wanted)) (on-open suffix wanted)" }, []],
  [{ 'a.el': '(use-package a :disabled) (package! b :disable t) (leaf c :disabled nil)' }, ['c']],
  [{ 'lua/types.lua': 'return { "text/html" }' }, []],
  [{ 'init.lua': 'require("lazy").setup("mine")', 'lua/mine/a.lua': 'return { "a/b" }' }, ['a/b']],
  [{ 'lua/plugins/a.lua': 'return { { "a/b", enabled = false, dependencies = { "a/c" } }, "a/d" }' }, ['a/d']],
  [{ 'lua/plugins/a.lua': 'if true then return {} end return { "a/b" }' }, []],
  [
    { 'a.vim': "Plug 'a/b' | Plug 'https://example.org/a/c.git', { 'on': 'C' }\n\" Plug 'a/d'" },
    ['a/b', 'a/c'],
  ],
  [{ 'a.lua': "local Plug = vim.fn['plug#'] Plug('a/b')" }, ['a/b']],
])('the packages of %j', (files, names) => {
  expect(outcome(files).packages.map(({ name }) => name)).toEqual(names);
});
