// This module generates configs that bind keys in many ways, for a real editor to load. Each command has a
// unique name, such as `c12`, which appears on only one line.
import { chooser } from './chooser.js';

class Maker {
  count = 0;

  constructor(seed) {
    this.pick = chooser(seed);
  }

  command = () => `c${++this.count}`;
  letter = () => this.pick([...'abcdefghijklmnopqrstuvwxyzABCDEFGH']);
  some = (make) => Array.from({ length: this.pick([1, 2, 3]) }, make).join('\n');
}

/**
 * Generate the files of a Neovim config. Its conditions test two environment variables: `ON` is set when Neovim
 * loads the config, and `OFF` is not.
 */
export function neovimConfig(seed) {
  const { pick, command, letter, some } = new Maker(seed);
  const key = () => pick(['<leader>', '<Space>', 'g', '<C-w>', '<c-W>', '<M-a>', '<A-a>', '<M-A>']) + letter();
  const luaKey = () => pick([key(), key(), key(), `\\27${letter()}`, `\\195\\169${letter()}`, ` ${letter()}`]);
  const mode = () => pick([...'nnnivxot']);
  const condition = () => pick(['vim.env.ON', 'vim.env.OFF', 'not vim.env.ON', 'true', 'false']);
  const script = () =>
    pick([
      () => `${pick(['nmap', 'nnoremap', 'map', 'ino', 'xn', 'vmap', 'map!'])} <silent> ${key()} ${command()}`,
      () => `nmap ${key()} ${command()}| imap ${key()} ${command()}`,
      () => `silent! nunmap ${key()}`,
      () =>
        `if ${pick(['exists("$ON")', 'exists("$OFF")', '0'])}\nnmap ${key()} ${command()}\nelse\nomap ${key()} ${command()}\nendif`,
    ])();
  const statement = (depth = 0) =>
    pick([
      () => `vim.keymap.set('${mode()}', '${luaKey()}', '${command()}')`,
      () => `vim.keymap.set({ '${mode()}', '${mode()}' }, '${luaKey()}', '${command()}', opts)`,
      () => `vim.api.nvim_set_keymap('${mode()}', '${luaKey()}', '${command()}', {})`,
      () => `vim.keymap.set('n', '${luaKey()}', '${command()}', { buffer = ${pick(['true', '0'])} })`,
      () => `local opts = { desc = 'd${command()}' }`,
      () => `opts.desc = 'd${command()}'`,
      () => `local map = vim.keymap.set\nmap('${mode()}', '${luaKey()}', '${command()}', opts)`,
      () =>
        `local function map(key, action, desc) vim.keymap.set('n', key, action, { desc = desc }) end\nmap('${luaKey()}', '${command()}', 'd${command()}')`,
      () => `util.leader('${letter()}', '${command()}'${pick(['', ", { desc = 'Own' }", ", nil, 'i'"])})`,
      () => `pcall(vim.keymap.del, '${mode()}', '${luaKey()}')`,
      () =>
        `for _, each in ipairs({ '${luaKey()}', '${luaKey()}' }) do vim.keymap.set('n', each, '${command()}') end`,
      () => `vim.cmd [[\n${script()}\n]]`,
      () => pick([...Array(5).fill(''), `vim.keymap.set('n', 'z' .. ('${letter()}'):rep(2), '${command()}')`]),
      () => (depth > 1 ? '' : `do\n${some(() => statement(depth + 1))}\nend`),
      () =>
        depth > 0
          ? ''
          : `if ${condition()} then\n${some(() => statement(1))}\nelse\n${some(() => statement(1))}\nend`,
    ])();
  const lua = (length) =>
    `local util, opts = require('util'), {}\n${Array.from({ length }, () => statement()).join('\n')}\n`;
  return {
    'init.lua': `vim.g.mapleader = ' '\n${lua(30)}require('keys')\nif vim.env.OFF then require('off') end\nvim.cmd('source more.vim')\n${lua(20)}`,
    'lua/keys.lua': `${lua(30)}if ${condition()} then return end\n${lua(8)}`,
    'lua/off.lua': lua(4),
    'more.vim': `${some(script)}\nlua << EOF\nmap = vim.keymap.set\n${lua(5)}EOF\n${some(script)}\n`,
    'lua/util.lua': `local M = {}
function M.leader(key, action, more, mode)
  vim.keymap.set(mode or 'n', '<leader>' .. key, action, vim.tbl_extend('force', { desc = 'Usual' }, more or {}))
end
return M\n`,
  };
}

export function emacsConfig(seed) {
  const { pick, command, letter, some } = new Maker(seed);
  const key = () => `${pick(['<f5>', '<f6>', 'C-c m', 'C-x j'])} ${letter()}`;
  const keymap = () => pick(['a-map', 'b-map']);
  const pair = () => `("${key()}" . ${pick([command(), command(), command(), command(), 'nil'])})`;
  const condition = () => pick(['ON', 'OFF', '(not ON)', 't', 'nil']);
  const state = () => pick(['normal', 'visual', 'insert']);
  const bindList = () =>
    pick([pair, pair, () => `(${pair()}\n${pair()})`, () => `(:map ${keymap()} ${pair()})`])();
  const form = (depth = 0) =>
    pick([
      () => `(global-set-key (kbd "${key()}") '${command()})`,
      () => `(define-key ${keymap()} (kbd "${key()}") #'${command()})`,
      () => `(define-key ctl-x-map "j${letter()}" '${command()})`,
      () => `(bind-key "${key()}" '${command()}${pick(['', ` ${keymap()}`])})`,
      () => `(bind-keys ${pair()}\n:map ${keymap()} ${pair()})`,
      () => pick([`(global-unset-key (kbd "${key()}"))`, `(unbind-key "${key()}" ${keymap()})`]),
      () =>
        `(use-package ring ${pick(['', '', '', ':disabled t', `:if ${condition()}`])}\n:bind ${some(bindList)}\n:init ${form(2)})`,
      () => `(evil-define-key '${state()} ${pick(["'global", keymap()])} (kbd "${key()}") '${command()})`,
      () => `(define-key evil-${state()}-state-map (kbd "${key()}") '${command()})`,
      () => `(mine "${letter()}" '${command()})`,
      () => `(dolist (each '("${key()}" "${key()}")) (global-set-key (kbd each) '${command()}))`,
      () => `(let ((map ${keymap()})) (define-key map (kbd "${key()}") '${command()}))`,
      () =>
        pick([
          ...Array(5).fill('nil'),
          `(global-set-key (kbd (format "<f7> %s" "${letter()}")) '${command()})`,
        ]),
      () => (depth > 0 ? 'nil' : `(${pick(['when', 'unless', 'if'])} ${condition()}\n${some(() => form(1))})`),
      () => (depth > 0 ? 'nil' : `(cond (${condition()}\n${form(1)})\n(t\n${form(1)}))`),
    ])();
  const forms = (length) => `${Array.from({ length }, () => form()).join('\n')}\n`;
  return {
    'init.el': `(defun mine (key command) (global-set-key (kbd (concat "<f5> " key)) command))\n${forms(30)}(require 'keys)\n(when OFF (require 'off))\n${forms(30)}`,
    'keys.el': `${forms(40)}(provide 'keys)\n`,
    'off.el': forms(4),
  };
}
