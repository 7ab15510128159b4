import { homedir } from 'node:os';
import path from 'node:path';

/** Lets tests run the Windows rules on any system. */
type Flavour = typeof path.posix;

export function isWithin(folder: string, file: string, flavour: Flavour = path): boolean {
  const relative = flavour.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${flavour.sep}`) && !flavour.isAbsolute(relative);
}

/** A relative path with forward slashes, as git, links and messages spell it. */
export function relativePath(folder: string, file: string, flavour: Flavour = path): string {
  return flavour.relative(folder, file).split(flavour.sep).join('/');
}

/** The file that `written` names in the file `holder`. */
export function resolveFrom(holder: string, written: string, flavour: Flavour = path): string {
  const expanded = written.replace(/^~(?=$|[/\\])/, () => homedir());
  return flavour.resolve(flavour.dirname(holder), expanded);
}

/** How a link in `holder` spells `file`. */
export function linkPath(holder: string, file: string): string {
  const relative = relativePath(path.dirname(holder), file);
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/**
 * What a page calls a file: its path from the nearest folder that also holds the document. The root has no part
 * in it, since the hook of a bare repository, the command and a clone may each have another.
 */
export function shownName(document: string, file: string): string {
  return relativePath(path.dirname(document), file).replace(/^(?:\.\.\/)+/, '') || '.';
}

/** Includes the spellings that Windows and macOS take for the same folder. */
export function isInGitFolder(relative: string): boolean {
  const visible = relative.replace(/\p{Cf}/gu, '');
  return /(?:^|[/\\])(?:\.git|git~1)[. ]*(?:$|[/\\:])/i.test(visible);
}

export function withExtension(file: string, extension: string): string {
  return `${file.slice(0, file.length - path.extname(file).length)}.${extension}`;
}

export function stem(file: string): string {
  return path.basename(file, path.extname(file));
}

export function isOrgFile(file: string): boolean {
  return /\.org(?:_archive)?$/i.test(file);
}

export function isMarkdownFile(file: string): boolean {
  return /\.(?:md|markdown)$/i.test(file);
}

/** The folder and each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (current === path.dirname(current)) return;
  }
}

/** The nearest folder that holds all the files. */
export function commonFolder(files: readonly string[]): string {
  const above = [...foldersUpFrom(path.dirname(files[0] ?? ''))];
  return above.find((folder) => files.every((file) => isWithin(folder, file))) ?? above.at(-1) ?? '';
}

/** Whether a file is a document by its name, and not code. */
export const isProse = (file: string): boolean => isOrgFile(file) || isMarkdownFile(file);
