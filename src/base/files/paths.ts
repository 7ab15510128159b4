import { homedir } from 'node:os';
import path from 'node:path';

/** Some functions take the `path` module as a parameter, so that tests can pass `path.win32` on any system. */
type PathModule = typeof path.posix;

export function folderContainsPath(folder: string, file: string, pathModule: PathModule = path): boolean {
  const relative = pathModule.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${pathModule.sep}`) && !pathModule.isAbsolute(relative);
}

/** Return a relative path with forward slashes, as used by git, links and messages. */
export function relativePath(folder: string, file: string, pathModule: PathModule = path): string {
  return pathModule.relative(folder, file).split(pathModule.sep).join('/');
}

/**
 * Resolve a path that is written in a file, relative to that file's folder. Expand a leading `~` to the home
 * folder.
 */
export function resolveRelativeToFile(
  containingFile: string,
  written: string,
  pathModule: PathModule = path,
): string {
  const expanded = written.replace(/^~(?=$|[/\\])/, () => homedir());
  return pathModule.resolve(pathModule.dirname(containingFile), expanded);
}

/** Return the path for a link from one file to another, such as `./init.el` or `../lisp/git.el`. */
export function relativeLinkPath(containingFile: string, file: string): string {
  const relative = relativePath(path.dirname(containingFile), file);
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/**
 * Return the name that a page shows for a file. The name is the file's path relative to the document, without
 * any leading `../`. For example, `../lisp/git.el` is shown as `lisp/git.el`.
 *
 * The project root is not used, because the root can differ between a git hook, the command line and a clone.
 */
export function displayPathOf(document: string, file: string): string {
  return relativePath(path.dirname(document), file).replace(/^(?:\.\.\/)+/, '') || '.';
}

/**
 * Return true if a relative path is or is inside a `.git` folder. Also match the spellings that Windows and
 * macOS treat as the same folder, such as `.GIT` and `git~1`.
 */
export function isInGitFolder(relative: string): boolean {
  const visible = relative.replace(/\p{Cf}/gu, '');
  return /(?:^|[/\\])(?:\.git|git~1)[. ]*(?:$|[/\\:])/i.test(visible);
}

export function withExtension(file: string, extension: string): string {
  return `${file.slice(0, file.length - path.extname(file).length)}.${extension}`;
}

export function fileStemOf(file: string): string {
  return path.basename(file, path.extname(file));
}

export function isOrgFile(file: string): boolean {
  return /\.org(?:_archive)?$/i.test(file);
}

export function isMarkdownFile(file: string): boolean {
  return /\.(?:md|markdown)$/i.test(file);
}

/** Yield a folder and then each of its ancestors, up to the file-system root. */
export function* folderAndAncestors(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (current === path.dirname(current)) return;
  }
}

/** Return the deepest folder that contains all the files. */
export function commonFolder(files: readonly string[]): string {
  const above = [...folderAndAncestors(path.dirname(files[0] ?? ''))];
  return above.find((folder) => files.every((file) => folderContainsPath(folder, file))) ?? above.at(-1) ?? '';
}

export const isOrgOrMarkdownFile = (file: string): boolean => isOrgFile(file) || isMarkdownFile(file);
