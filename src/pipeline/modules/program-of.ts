// Which program a config file belongs to, by the path that it has once it is installed.

import path from 'node:path';
import { programNamed, scripts, wordIn } from '../../syntax/code/programs.js';

export const otherFiles = 'Other files';

/** The endings of languages that serve one program only. */
const byEnding = new Map(
  Object.entries({
    '.el': 'emacs',
    '.vim': 'vim',
    '.zsh': 'zsh',
    '.bash': 'bash',
    '.fish': 'fish',
    '.nu': 'nu',
    '.nix': 'nix',
    '.sublime-settings': 'sublime',
    '.sublime-keymap': 'sublime',
  }),
);

const scriptFolder = /^\.?(?:s?bin|scripts?|install|setup)$/;

/** These hold the files of many programs. The folder below `users` or `hosts` is named after a person or a machine. */
const containers =
  /(?<=^|\/)(?:(?:users|hosts|machines)\/[^/]+|\.?(?:home|configs?|dotfiles|dots|stow|local|share|etc|init|misc|files|apps|programs|modules|packages|common|base|linux|darwin|mac|windows|library|preferences|documents))\//gi;

const spelled = (name: string): string => programNamed(name) ?? name.replace(/^\./, '');

export function programOf(meant: string): string {
  const name = path.posix.basename(meant);
  // The standard for `~/.config` gives each program a folder or a file of its own there.
  const [, inSettings, slash] = /(?:^|\/)(?:\.config|Application Support)\/([^/]+)(\/?)/.exec(meant) ?? [];
  if (inSettings) return slash ? spelled(inSettings) : (programNamed(inSettings) ?? wordIn(inSettings));

  const folders = meant.replace(containers, '').split('/').slice(0, -1);
  const byFolder = folders.map(programNamed).find(Boolean);
  const language = byEnding.get(path.extname(name));
  if (language) return language === 'vim' && byFolder === 'Neovim' ? byFolder : spelled(language);
  const isDotfile = name.startsWith('.');
  if (!isDotfile && scriptFolder.test(folders[0] ?? '')) return scripts;
  // `vim/.gitconfig` is git's, but `tmux/scripts/git.sh` is not.
  const known = isDotfile ? (programNamed(name) ?? byFolder) : (byFolder ?? programNamed(name));
  if (known) return known;
  if (folders[0]) return spelled(folders[0]);
  if (/\.(?:sh|ps1|py|rb)$|^(?:[Mm]akefile|[Jj]ustfile|Rakefile|install|bootstrap|setup)$/.test(name))
    return scripts;
  return isDotfile || name.endsWith('rc') ? wordIn(name) : otherFiles;
}
