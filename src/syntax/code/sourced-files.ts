// A script may source a path such as `~/.zsh/aliases.zsh`. This module finds the matching file in the
// repository. We do not know where the author installs the repository, so we compare folder names as well as
// the file name.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { createGlobMatcher, isGlob } from '../../base/files/glob.js';
import { folderAndAncestors, folderContainsPath, relativePath } from '../../base/files/paths.js';

/**
 * Remove the leading dot from each part of a path, so that stored and installed paths can be compared. A
 * repository often stores `~/.zsh/x` as `zsh/x`, and stow and chezmoi spell the dot as `dot-` and `dot_`.
 */
const stripLeadingDots = (name: string): string => name.replace(/(?<=^|\/|[{,])(?:\.(?=[\w{])|dot[-_])/g, '');

const variable = /\$\{[^}]*\}+|\$\((?:[^()]|\([^()]*\))*\)|\((?:dirname|status)\b.*\)|\$\w+|<sfile>[:\w]*/g;

/**
 * This table maps the first part of a path, such as `$HOME`, to the folder that it refers to. The first
 * matching row wins.
 */
const rootPatterns: [spelling: RegExp, root: PathRoot][] = [
  [/^\$\{?(?:ZDOTDIR|__fish_config_dir|MYVIMDIR)\b/, 'program'],
  [/^\$\{?XDG_CONFIG_HOME\b/, 'settings'],
  [/^(?:~|\$HOME|\$\{HOME\})$/, 'home'],
  [/^\$\{?\w*(?:dotfiles|dots)/i, 'repository'],
  [/\$\{?0\b|BASH_SOURCE|\(%\):-%[xN]|\(status\b|<sfile>/, 'holder'],
];

/**
 * A `PathRoot` names the folder that a sourced path starts from:
 * - `program` is the folder of the start-up files, such as `$ZDOTDIR`.
 * - `settings` is `~/.config`.
 * - `holder` is the folder of the script that sources the path.
 */
type PathRoot = 'program' | 'settings' | 'home' | 'repository' | 'holder' | 'unknown';

/**
 * Split a sourced path such as `$HOME/.zsh/$name.zsh` into its root (`$HOME`) and the remaining parts. A
 * variable after the root, such as `$name`, becomes the wildcard `*`.
 */
function parseSourcedPath(written: string): { root: PathRoot; parts: string[] } {
  // Remove zsh's glob qualifiers, such as `(N)`, from the end of the path.
  const plain = written.replace(/\([\w.-]+\)$/, '');
  const [first = '', ...rest] = plain.replace(variable, '$$').split('/');
  if (first !== '~' && !first.includes('$'))
    return { root: 'holder', parts: [first, ...rest].map(variablesToWildcards) };
  const spelling = first === '$' ? (plain.match(variable)?.[0] ?? '') : first;
  const root = rootPatterns.find(([pattern]) => pattern.test(spelling))?.[1] ?? 'unknown';
  return { root, parts: rest.filter(Boolean).map(variablesToWildcards) };
}

const variablesToWildcards = (part: string): string => part.replaceAll('$', '*');

export class SourcedPathResolver {
  /**
   * This map gives each file's path within the repository without leading dots, so `.zsh/.aliases` becomes
   * `zsh/aliases`.
   */
  private readonly names: Map<string, string>;
  private readonly byBaseName: Map<string, string[]>;
  private readonly programFolders: string[];
  /**
   * `homes` lists the repository's folders that may correspond to the author's home folder. Any ancestor of a
   * start-up file may do so. So may any top-level folder, if the author uses GNU Stow.
   */
  private readonly homes: string[];

  /**
   * `ownFolder` matches the name of the folder where the program's config is installed, such as `zsh` for
   * `~/.zsh`.
   */
  constructor(
    private readonly files: readonly string[],
    private readonly top: string,
    entries: readonly string[],
    private readonly ownFolder: RegExp,
  ) {
    this.names = new Map(files.map((file) => [file, stripLeadingDots(relativePath(top, file))]));
    this.byBaseName = groupBy(files, (file) => stripLeadingDots(path.basename(file)));
    this.programFolders = [...new Set(entries.map((entry) => path.dirname(entry)))];
    const above = this.programFolders.flatMap((folder) =>
      [...folderAndAncestors(folder)].filter((each) => folderContainsPath(top, each)),
    );
    this.homes = [...new Set([...above, ...(this.programFolders.includes(top) ? [] : [path.join(top, '*')])])];
  }

  /**
   * `written` is a path that a script sources, such as `~/.aliases`. Return the repository's files that the
   * path may refer to.
   */
  resolve(written: string, script: string): string[] {
    const { root, parts } = parseSourcedPath(written);
    const isOnlyWildcards = !/[^*./]/.test(parts.join('/'));
    if (written.startsWith('/') || isOnlyWildcards) return [];
    const searches = this.searchesFor(root, parts, path.dirname(script));
    for (const search of searches) {
      const found = search();
      const near = found.filter((file) => folderContainsPath(path.dirname(script), file));
      if (found.length > 0) return near.length > 0 ? near : found;
    }
    return [];
  }

  /** Return the ways to look for a sourced path in the repository, with the most reliable way first. */
  private searchesFor(root: PathRoot, parts: string[], scriptFolder: string): (() => string[])[] {
    const { top, programFolders } = this;
    const inRepository = (): string[] => this.findWithNamedFolder([top, ...programFolders], parts);
    if (root === 'unknown') return [inRepository];
    if (root === 'settings') return this.searchesFor('home', ['.config', ...parts], scriptFolder);
    if (root === 'repository') return [() => this.findBelow([top], parts), inRepository];
    if (root === 'program') return [() => this.findBelow(programFolders, parts), inRepository];
    if (root === 'holder')
      return [() => this.findBelow([scriptFolder, ...programFolders], parts), inRepository];

    const inSettings = parts[0] === '.config' ? parts.slice(1) : parts;
    const cloneFolderIndex = parts.slice(0, -1).findIndex((part) => /dotfiles|^\.?dots$/i.test(part));
    return [
      () => this.findBelow([...programFolders, top], parts),
      () =>
        parts.length === 1
          ? this.findInStowPackage(parts[0] ?? '')
          : this.findWithNamedFolder(this.homes, parts),
      () => (cloneFolderIndex < 0 ? [] : this.findBelow([top], parts.slice(cloneFolderIndex + 1))),
      () => this.findWithNamedFolder(this.homes, inSettings),
      () =>
        this.ownFolder.test(stripLeadingDots(inSettings[0] ?? ''))
          ? this.findBelow(programFolders, inSettings.slice(1))
          : [],
    ];
  }

  private findBelow(folders: readonly string[], parts: string[]): string[] {
    // Reject a bare wildcard such as `*`, which would match every file. `zsh/*` and `*.zsh` are allowed.
    if (parts.length === 0 || (parts.length === 1 && /\*[^.]*$/.test(parts[0] ?? ''))) return [];
    const patterns = folders.map((folder) => path.posix.join(relativePath(this.top, folder), ...parts));
    return [...new Set(patterns.flatMap((pattern) => this.filesMatching(stripLeadingDots(pattern))))];
  }

  /**
   * Look for a relative path such as `zsh/aliases` below each of the folders. Return nothing for a bare file
   * name such as `aliases`. The folders are only guesses, so a bare name could match an unrelated file.
   */
  private findWithNamedFolder(folders: readonly string[], parts: string[]): string[] {
    const named = parts.filter((part) => part !== '.' && part !== '..');
    return named.slice(0, -1).some((part) => !part.includes('*')) ? this.findBelow(folders, named) : [];
  }

  /**
   * Look for a dotfile such as `.aliases` in each top-level folder, since GNU Stow installs those folders into
   * the home folder. A repository with start-up files at its top level is assumed not to use Stow.
   */
  private findInStowPackage(name: string): string[] {
    if (!name.startsWith('.') || name.includes('*') || this.programFolders.includes(this.top)) return [];
    const found = this.filesMatching(`*/${stripLeadingDots(name)}`).filter(
      (file) => stripLeadingDots(path.basename(file)) !== path.basename(file),
    );
    const isAmbiguous = new Set(found.map((file) => path.basename(file))).size < found.length;
    return isAmbiguous ? [] : found;
  }

  private filesMatching(pattern: string): string[] {
    const baseName = path.posix.basename(pattern);
    const candidates = isGlob(baseName) ? this.files : (this.byBaseName.get(baseName) ?? []);
    const matches = isGlob(pattern) ? createGlobMatcher(pattern) : (name: string): boolean => name === pattern;
    return candidates.filter((file) => matches(this.names.get(file) ?? ''));
  }
}
