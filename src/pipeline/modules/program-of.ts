// This module works out which program a config file belongs to, from the path at which the file is installed.

import path from 'node:path';
import {
  programForFileName,
  programNameCandidateFromFileName,
  scriptsChapterTitle,
  shellChapterTitle,
} from '../../syntax/code/programs.js';

export const otherFilesChapterTitle = 'Other files';

/** Each of these file extensions is used by only one program. */
const programsByExtension = new Map(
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

/**
 * This pattern matches generic folders, such as `dotfiles/`, whose names say nothing about the program. It
 * includes the folder below `users/` or `hosts/`, which is named after a person or a machine.
 */
const genericFolders =
  /(?<=^|\/)(?:(?:users|hosts|machines|roles)\/[^/]+|\.?(?:home|configs?|dotfiles|dots|stow|local|share|etc|usr|hooks|pkgs|services|features|init|misc|files|apps|programs|modules|packages|common|base|linux|darwin|mac|windows|library|preferences|documents))\//gi;

const displayNameOf = (name: string): string => programForFileName(name) ?? name.replace(/^\./, '');

/**
 * Return the program that a config file belongs to. `isShell` says whether the file is written in a shell
 * language. If `foldersArePrograms` is true, an unrecognised folder such as `foo/` is taken to name a program.
 */
export function programConfiguredByFile(
  installedPath: string,
  isShell: boolean,
  foldersArePrograms: boolean,
): string {
  const name = path.posix.basename(installedPath);
  // By the XDG convention, each program has its own folder or file directly below `~/.config`.
  const [, inSettings, slash] =
    /(?:^|\/)(?:\.config|Application Support)\/([^/]+)(\/?)/.exec(installedPath) ?? [];
  if (inSettings)
    return slash
      ? displayNameOf(inSettings)
      : (programForFileName(inSettings) ?? programNameCandidateFromFileName(inSettings));

  const folders = installedPath.replace(genericFolders, '').split('/').slice(0, -1);
  const byFolder = folders.map((folder) => programForFileName(folder.replace(/^git_/, '.git_'))).find(Boolean);
  const language = programsByExtension.get(path.extname(name));
  if (language) return language === 'vim' && byFolder === 'Neovim' ? byFolder : displayNameOf(language);
  const isDotfile = name.startsWith('.');
  if (!isDotfile && scriptFolder.test(folders[0] ?? '')) return scriptsChapterTitle;
  // For a dotfile, the name decides: `vim/.gitconfig` belongs to git. For any other file, the folder decides:
  // `tmux/scripts/git.sh` belongs to tmux. Ignore the name of a `.desktop` file, which only launches a program.
  const byName = name.endsWith('.desktop') ? undefined : programForFileName(name);
  const known = isDotfile ? (byName ?? byFolder) : (byFolder ?? byName);
  if (known) return known;
  if (folders[0] && foldersArePrograms) return displayNameOf(folders[0]);
  if (isShell) return isDotfile ? shellChapterTitle : scriptsChapterTitle;
  if (/\.(?:ps1|py|rb)$|^(?:[Mm]akefile|[Jj]ustfile|Rakefile)$/.test(name)) return scriptsChapterTitle;
  return /^[^.]{3,}rc$/.test(name.replace(/^\./, '')) && name !== '.envrc'
    ? programNameCandidateFromFileName(name)
    : otherFilesChapterTitle;
}

/**
 * Check whether a file is the config of a program other than `editor`. Only well-known paths count, such as a
 * top-level `.zshrc`. The settings of development tools, such as a formatter, do not count.
 */
export function isWellKnownNonEditorConfig(installedPath: string, editor: string | undefined): boolean {
  const isAtHome = /^\.?(?:(?:zsh|bash)rc|tmux\.conf|gitconfig)$|^\.(?:config|emacs\.d)\//.test(installedPath);
  return isAtHome && programConfiguredByFile(installedPath, false, true) !== editor;
}
