// Which program a config file belongs to, by the path that it has once it is installed.

import path from 'node:path';
import { anyShell, programNamed, scripts, wordIn } from '../../syntax/code/programs.js';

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
  /(?<=^|\/)(?:(?:users|hosts|machines|roles)\/[^/]+|\.?(?:home|configs?|dotfiles|dots|stow|local|share|etc|usr|hooks|pkgs|services|features|init|misc|files|apps|programs|modules|packages|common|base|linux|darwin|mac|windows|library|preferences|documents))\//gi;

const spelled = (name: string): string => programNamed(name) ?? name.replace(/^\./, '');

/** `isShell` tells whether the file is in a shell's language. A folder is taken for a program only where `foldersArePrograms`. */
export function programOf(meant: string, isShell: boolean, foldersArePrograms: boolean): string {
  const name = path.posix.basename(meant);
  // The standard for `~/.config` gives each program a folder or a file of its own there.
  const [, inSettings, slash] = /(?:^|\/)(?:\.config|Application Support)\/([^/]+)(\/?)/.exec(meant) ?? [];
  if (inSettings) return slash ? spelled(inSettings) : (programNamed(inSettings) ?? wordIn(inSettings));

  const folders = meant.replace(containers, '').split('/').slice(0, -1);
  const byFolder = folders.map((folder) => programNamed(folder.replace(/^git_/, '.git_'))).find(Boolean);
  const language = byEnding.get(path.extname(name));
  if (language) return language === 'vim' && byFolder === 'Neovim' ? byFolder : spelled(language);
  const isDotfile = name.startsWith('.');
  if (!isDotfile && scriptFolder.test(folders[0] ?? '')) return scripts;
  // `vim/.gitconfig` is git's, but `tmux/scripts/git.sh` is not. A launcher only starts its program.
  const byName = name.endsWith('.desktop') ? undefined : programNamed(name);
  const known = isDotfile ? (byName ?? byFolder) : (byFolder ?? byName);
  if (known) return known;
  if (folders[0] && foldersArePrograms) return spelled(folders[0]);
  if (isShell) return isDotfile ? anyShell : scripts;
  if (/\.(?:ps1|py|rb)$|^(?:[Mm]akefile|[Jj]ustfile|Rakefile)$/.test(name)) return scripts;
  return /^[^.]{3,}rc$/.test(name.replace(/^\./, '')) && name !== '.envrc' ? wordIn(name) : otherFiles;
}

/** Whether a file near the top is one that some program starts with, other than this editor and the tools for working on its config. */
export function startsAnotherProgram(meant: string, editor: string | undefined): boolean {
  const isAtHome = /^\.?(?:(?:zsh|bash)rc|tmux\.conf|gitconfig)$|^\.(?:config|emacs\.d)\//.test(meant);
  return isAtHome && programOf(meant, false, true) !== editor;
}
