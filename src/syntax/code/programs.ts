// This module lists the programs that people keep dotfiles for, and recognises them by file or folder name.

export const shellChapterTitle = 'Shell';
export const scriptsChapterTitle = 'Scripts';

/**
 * Each entry has a program's name and, after a colon, other names that its files go by, as in `Neovim: nvim`. A
 * page has a chapter for each program, in the order of this list.
 */
// biome-ignore format: a row for each kind of program
const rows = [
  'Emacs: doom spacemacs', 'Neovim: nvim', 'Vim: gvim', 'Helix', 'Zed', 'VS Code: vscode code', 'Sublime Text: sublime',
  'zsh: zshenv zprofile zlogin zlogout oh-my-zsh p10k zim zprezto', 'bash', 'fish', `${shellChapterTitle}: sh profile aliases exports functions`,
  'Nushell: nu', 'PowerShell: windowspowershell pwsh', 'Oh My Posh: omp', 'Starship', 'Readline: input',
  'Nix: nixos nixpkgs nix-darwin home-manager',
  'tmux', 'Zellij', 'screen', 'git', 'Jujutsu: jj', 'Mercurial: hg', 'lazygit', 'tig', 'SSH', 'GnuPG: gpg',
  'Alacritty', 'foot', 'Ghostty', 'iTerm2: iterm', 'kitty', 'WezTerm',
  'AeroSpace', 'bspwm', 'dunst', 'Hammerspoon', 'Hyprland: hypr', 'i3', 'i3status', 'Karabiner', 'picom', 'Polybar', 'Rectangle', 'rofi',
  'SketchyBar', 'skhd', 'Spectacle', 'Sway', 'sxhkd', 'Waybar', 'yabai', 'X11: x xresources xdefaults xmodmap xinit xprofile xsession',
  'Atuin', 'curl', 'GDB', 'Homebrew: brewfile', 'psql', 'Ruby: irb gem pry', 'Wget', 'macOS: osx', 'chezmoi', 'rcm: rc',
].map((row) => row.split(': '));

export const knownProgramNames = rows.map(([program = '']) => program);

const byWord = new Map(
  rows.flatMap(([program = '', others]) =>
    [program.toLowerCase(), ...(others?.split(' ') ?? [])].map((word) => [word, program]),
  ),
);

/**
 * Reduce a file or folder name to the word that may identify its program, so that `.gitconfig` gives `git`. The
 * leading dot, any extensions, and a generic suffix such as `rc` or `config` are removed.
 */
export const programNameCandidateFromFileName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^[._]|(?<=.)\..*$/g, '')
    .replace(/(?<=.)[-_]?(?:rc|config|ignore|attributes|message)$|(?<=gdb)init$/, '');

/** Return the program that a file or folder is named after, or undefined if the name is not recognised. */
export function programForFileName(name: string): string | undefined {
  const word = programNameCandidateFromFileName(name);
  // The hidden files of one program often share a prefix, as `.bash_profile` and `.chezmoiscripts` do.
  const prefix = name.startsWith('.') ? /^chezmoi|^[^-_]+/.exec(word)?.[0] : undefined;
  return byWord.get(word) ?? byWord.get(prefix ?? '');
}
