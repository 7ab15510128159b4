// Dotfile managers store a file under another name than it has in the home folder. This reads such names back.

/** The attributes that chezmoi writes before a name. */
const chezmoiAttributes =
  /^(?:run_(?:once_|onchange_)?(?:before_|after_)?|(?:create|modify|remove|symlink|external|exact|encrypted|private|readonly|empty|executable)_)*/;

/**
 * `dot_zshrc.tmpl`, `dot-zshrc`, `zshrc.symlink` and yadm's `.zshrc##os.Linux` are all `.zshrc`. Outside a repository
 * of chezmoi, words such as `private_` and `run_` belong to the name.
 */
export function meantName(stored: string, isChezmoi: boolean): string {
  const name = (isChezmoi ? stored.replace(chezmoiAttributes, '') : stored)
    .replace(/^dot[-_](?=.)/, '.')
    .replace(/(?<=.)(?:##.*|\.tmpl)$/, '');
  return name.replace(/^\.?(.+)\.symlink$/, '.$1') || stored;
}

/** Whether one of these paths has a name that only chezmoi gives. */
export const usesChezmoi = (paths: readonly string[]): boolean =>
  paths.some((file) => /(?:^|\/)(?:\.chezmoi|(?:[a-z]+_)*dot_)/.test(file));

/** Whether the manager fills in the file before a program reads it, so that it need not be valid as it stands. */
export const isTemplate = (file: string): boolean => /\.tmpl$|##(?:[^/]*,)?t(?:emplate)?\b[^/]*$/.test(file);
