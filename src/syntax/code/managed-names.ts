// Dotfile managers such as chezmoi store a file under a different name from the one it has in the home folder.
// This module recovers the name in the home folder.

/** chezmoi encodes a file's attributes as prefixes of its name, such as `private_` or `run_once_`. */
const chezmoiAttributes =
  /^(?:run_(?:once_|onchange_)?(?:before_|after_)?|(?:create|modify|remove|symlink|external|exact|encrypted|private|readonly|empty|executable)_)*/;

/**
 * Return the name that a stored dotfile has once it is installed. For example, `dot_zshrc.tmpl`, `dot-zshrc`,
 * `zshrc.symlink` and yadm's `.zshrc##os.Linux` all become `.zshrc`. Prefixes such as `private_` and `run_` are
 * removed only if `isChezmoi` is true.
 */
export function installedDotfileName(stored: string, isChezmoi: boolean): string {
  const name = (isChezmoi ? stored.replace(chezmoiAttributes, '') : stored)
    .replace(/^dot[-_](?=.)/, '.')
    .replace(/(?<=.)(?:##.*|\.tmpl)$/, '');
  return name.replace(/^\.?(.+)\.symlink$/, '.$1') || stored;
}

/**
 * Check whether any of the paths has a name that is specific to chezmoi, such as `dot_zshrc` or
 * `.chezmoiignore`.
 */
export const usesChezmoi = (paths: readonly string[]): boolean =>
  paths.some((file) => /(?:^|\/)(?:\.chezmoi|(?:[a-z]+_)*dot_)/.test(file));

/**
 * Check whether a file is a template that a dotfile manager fills in. A template need not be valid code as
 * stored.
 */
export const isDotfileTemplate = (file: string): boolean =>
  /\.tmpl$|##(?:[^/]*,)?t(?:emplate)?\b[^/]*$/.test(file);
