// Configs as people keep them, in many files, for the page that `init` writes.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const range = (count) => Array.from({ length: count }, (_, index) => String(index).padStart(4, '0'));

function write(folder, files) {
  for (const [name, lines] of files) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), `${lines.flat().join('\n')}\n`);
  }
}

const pluginModule = (id) => [
  `-- Plugin ${id} does much of the usual work, and is loaded on demand.`,
  '',
  range(4).flatMap((part) => [
    `-- Finds the things of kind ${part}.`,
    `local function find${part}(options)`,
    range(8)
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
  range(12).map((option) => `    option${option} = { enabled = true, size = 10 },`),
  '  },',
  '}',
];

/** Each module has 75 lines: a lazy.nvim plugin, four functions and five keys. */
export const writeNeovimConfig = (folder, count) =>
  write(folder, [
    ['init.lua', ['vim.g.mapleader = " "', 'require("lazy").setup({ spec = { { import = "plugins" } } })']],
    ...range(count).map((id) => [`lua/plugins/plugin${id}.lua`, pluginModule(id)]),
  ]);

export const writeEmacsConfig = (folder, count) =>
  write(folder, [
    ['init.el', range(count).map((id) => `(require 'init-${id})`)],
    ...range(count).map((id) => [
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
  write(folder, [
    ['.zshrc', ['ZSH_FILES="$HOME/.zsh"', range(count).map((id) => `source "$ZSH_FILES/topic${id}.zsh"`)]],
    ...range(count).map((id) => [
      `.zsh/topic${id}.zsh`,
      [`# Topic ${id}.`, `alias a${id}='ls -l'`, `f${id}() {`, `  echo ${id}`, '}'],
    ]),
  ]);
