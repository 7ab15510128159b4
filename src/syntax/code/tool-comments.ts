// This module recognises comments that are meant for a tool, such as a linter, and so count as code and not as
// prose.

import type { WholeLineComment } from './language.js';

const toolCommentPattern = new RegExp(
  [
    // Match instructions to formatters and linters, such as `stylua: ignore`, `shellcheck disable=SC2034` and
    // `eslint-disable-next-line`.
    String.raw`^(?:stylua|luacheck|selene|fmt|yapf|isort|pylint|ruff|flake8|mypy|pyright|type|rubocop|vint|taplo|nixfmt|deadnix|pragma|cspell|codespell|spell-checker): ?(?:ignore|disable|enable|allow|deny|globals|push|pop|std|off|on|skip|noqa|no |todo|words|[-+]\w)`,
    String.raw`^(?:shellcheck|hadolint) [\w-]+=|^yamllint (?:dis|en)able|^(?:noqa|nolint|NOLINT\w*)\b|^clang-format o(?:n|ff)`,
    String.raw`^(?:eslint|prettier|biome|deno-lint|deno-fmt|stylelint|editorconfig-checker)-(?:ignore|disable|enable)|^@ts-\w+`,
    // Match schema references, chezmoi's tags, and Ruby's `frozen_string_literal` comment.
    String.raw`^yaml-language-server: |^:schema |^chezmoi:\w+:|^frozen_string_literal: `,
    // Match both forms of Vim's modeline, which `:help modeline` describes.
    String.raw`^(?:[vV]im?|ex): ?(?:set? [^:]+:|[\w :,{}=-]*\w=\S|\w+(?::\w+)*:?$)`,
  ].join('|'),
);

/**
 * This pattern matches comments for tools that have no space after the `#`. Examples are zsh's `#compdef`, the
 * batch job option `#SBATCH`, and a `#!` line further down in a template.
 */
const unspacedToolCommentPattern = /^(?:compdef|autoload)\b|^(?:SBATCH|PBS|BSUB) |^! ?\//;

export function isLinterOrToolPragma(
  { text, marks, isSpaced }: WholeLineComment,
  lineComment: string | undefined,
): boolean {
  const isAnnotation = lineComment === '--' && marks === 3 && /^[@|]/.test(text);
  return (
    isAnnotation || (!isSpaced && unspacedToolCommentPattern.test(text)) || toolCommentPattern.test(text.trim())
  );
}
