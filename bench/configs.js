// This module generates realistic configs of many files, for timing the page that `orgweave init` writes.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const paddedIds = (count) => Array.from({ length: count }, (_, index) => String(index).padStart(4, '0'));

function writeFiles(folder, files) {
  for (const [name, lines] of files) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), `${lines.flat().join('\n')}\n`);
  }
}

const pluginModule = (id) => [
  `-- Plugin ${id} does much of the usual work, and is loaded on demand.`,
  '',
  paddedIds(4).flatMap((part) => [
    `-- Finds the things of kind ${part}.`,
    `local function find${part}(options)`,
    paddedIds(8)
      .map((option) => `  options.option${option} = "value for plugin ${id}"`)
      .join('\n'),
    `  return require("plugin${id}").find(options)`,
    'end',
    `vim.keymap.set("n", "<leader>${id}${part}", find${part}, { desc = "Find ${part}" })`,
    '',
  ]),
  'return {',
  `  "author/plugin${id}.nvim",`,
  `  dependencies = { "author/library${id}.nvim" },`,
  `  keys = { { "g${id}", "<cmd>Plugin${id}<cr>", desc = "Open" } },`,
  '  opts = {',
  paddedIds(12).map((option) => `    option${option} = { enabled = true, size = 10 },`),
  '  },',
  '}',
];

/**
 * Write a Neovim config of `count` modules. Each module has 75 lines, with a lazy.nvim plugin, four functions
 * and five key bindings.
 */
export const writeNeovimConfig = (folder, count) =>
  writeFiles(folder, [
    ['init.lua', ['vim.g.mapleader = " "', 'require("lazy").setup({ spec = { { import = "plugins" } } })']],
    ...paddedIds(count).map((id) => [`lua/plugins/plugin${id}.lua`, pluginModule(id)]),
  ]);

export const writeEmacsConfig = (folder, count) =>
  writeFiles(folder, [
    ['init.el', paddedIds(count).map((id) => `(require 'init-${id})`)],
    ...paddedIds(count).map((id) => [
      `lisp/init-${id}.el`,
      [
        `;;; init-${id}.el --- Package ${id}`,
        `(defun run-${id} ()\n  "Run it."\n  (interactive)\n  (message "${id}"))`,
        `(use-package pkg${id}\n  :bind ("C-c ${[...id].join(' ')}" . run-${id}))`,
        `(provide 'init-${id})`,
      ],
    ]),
  ]);

export const writeShellConfig = (folder, count) =>
  writeFiles(folder, [
    ['.zshrc', ['ZSH_FILES="$HOME/.zsh"', paddedIds(count).map((id) => `source "$ZSH_FILES/topic${id}.zsh"`)]],
    ...paddedIds(count).map((id) => [
      `.zsh/topic${id}.zsh`,
      [`# Topic ${id}.`, `alias a${id}='ls -l'`, `f${id}() {`, `  echo ${id}`, '}'],
    ]),
  ]);
