// orgweave has no tree-sitter grammar for Vim script, so it uses the fallback reader and regular expressions.

import type { Source } from '../../../base/files/source.js';
import { lineCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { ReferenceToLoadedFile } from '../../code/reader.js';
import { blankOutSpans } from '../../code/reader.js';
import { createFallbackReader } from '../../code/readers/fallback.js';
import { vimAndNeovimConfigReader } from '../lua/setup.js';
import { parseMapCommandName, parseVimLine } from './commands.js';
import { vimConfigKind } from './config.js';

const comments = lineCommentSyntax('"');

const reader = createFallbackReader({
  ...comments,
  // In Vim script, `"` starts a comment if it is first on its line, or if no second `"` closes it as a string.
  commentPattern: String.raw`(?<=^[ \t]*)".*|(?<=\s)"[^"\n]*$`,
  longString: String.raw`^[ \t]*(?:lua|py\w*|ruby|perl|let .*=) *<<(?: *(?:trim|eval))* *(?<word>\S+)$[^]*?^[ \t]*\k<word>$`,
  hasKeys: true,
  functions: {
    open: /^\s*(?:export )?(?:fu(?:n(?:ction|ctio|cti|ct|c)?)?|def)(?:!\s*|\s+)(?<name>[\w:#.<>]+)\s*\(/,
    close: /^\s*(?:endf(?:u(?:n(?:ction|ctio|cti|ct|c)?)?)?|enddef)\b/,
    aliasesOf: (name) => [name.replace(/^(?:\w:|<SID>)/i, '')],
  },
});

/**
 * Return whether a comment is a commented-out mapping, plugin or colour scheme. Prose such as "map leader to
 * comma" does not count, since it names no key or command.
 */
function isCommentedOutCommand(text: string): boolean {
  const [{ name = '', rest = '' } = {}] = parseVimLine(text, 0);
  if (parseMapCommandName(name) && name !== 'no') return /^<|^\S+ +[:<]/.test(rest);
  return /^Plug(?:in)? ['"]|^colorscheme [\w-]+$/.test(text.trim());
}

function findVimLoads(source: Source): ReferenceToLoadedFile[] {
  const commands = blankOutSpans(source.text, reader.tokens(source).comments).matchAll(
    /(?:^|[|'"])[ \t]*(?:so(?:urce)?|ru(?:ntime)?|luafile)!? +(.*)|\brequire\s*\(?["']([\w./-]+)/gm,
  );
  return Array.from(commands, ([, file = '', name]) =>
    name
      ? { kind: 'module', name }
      : {
          kind: 'path',
          name: /[^\s'"|]+\.(?:vim|lua)\b|^\S+/.exec(file.replace(/^['"].*['"]\//, '~/'))?.[0] ?? '',
        },
  );
}

export const vim: Language = {
  name: 'vim',
  aliases: ['vimrc'],
  files: ['.vim', '.vimrc', '.gvimrc', '_vimrc', 'vimrc', '.ideavimrc'],
  filePattern: /^(?:\.vim(?:rc)?|vimrc)[._-]/,
  ...comments,
  reader,
  // Vim script marks a continuation with a backslash at the start of the second line, not the end of the first.
  continues: (_, line) => /^\s*\\/.test(line),
  prose: { commentedOut: (texts, from) => (isCommentedOutCommand(texts[from] ?? '') ? 1 : undefined) },
  names: { namespace: 'vim' },
  editor: vimAndNeovimConfigReader,
  loads: (source) => ({ found: findVimLoads(source), doubts: [] }),
  config: vimConfigKind,
};
