// Comments that a program reads, and so belong to the code around them.

import type { Comment } from './language.js';

const forTools = new RegExp(
  [
    // Formatters and linters: `stylua: ignore`, `shellcheck disable=SC2034`, `eslint-disable-next-line`.
    String.raw`^(?:stylua|luacheck|selene|fmt|yapf|isort|pylint|ruff|flake8|mypy|pyright|type|rubocop|vint|taplo|nixfmt|deadnix|pragma|cspell|codespell|spell-checker): ?(?:ignore|disable|enable|allow|deny|globals|push|pop|std|off|on|skip|noqa|no |todo|words|[-+]\w)`,
    String.raw`^(?:shellcheck|hadolint) [\w-]+=|^yamllint (?:dis|en)able|^(?:noqa|nolint|NOLINT\w*)\b|^clang-format o(?:n|ff)`,
    String.raw`^(?:eslint|prettier|biome|deno-lint|deno-fmt|stylelint|editorconfig-checker)-(?:ignore|disable|enable)|^@ts-\w+`,
    // Schemas, chezmoi's tags, and Ruby's magic comment.
    String.raw`^yaml-language-server: |^:schema |^chezmoi:\w+:|^frozen_string_literal: `,
    // Vim's modeline in its two forms, as in `:help modeline`.
    String.raw`^(?:[vV]im?|ex): ?(?:set? [^:]+:|[\w :,{}=-]*\w=\S|\w+(?::\w+)*:?$)`,
  ].join('|'),
);

/** These have no space after the mark: zsh's tags, a batch system's options, and a `#!` line below a template's first. */
const unspaced = /^(?:compdef|autoload)\b|^(?:SBATCH|PBS|BSUB) |^! ?\//;

export function isForTools({ text, marks, isSpaced }: Comment, lineComment: string | undefined): boolean {
  const isAnnotation = lineComment === '--' && marks === 3 && /^[@|]/.test(text);
  return isAnnotation || (!isSpaced && unspaced.test(text)) || forTools.test(text.trim());
}
