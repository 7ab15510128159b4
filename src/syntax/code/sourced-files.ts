// Finds the file of a repository that a sourced path means, such as `~/.zsh/aliases.zsh`. The repository's place on
// its author's machine is not known, so the folders in the path have to agree. A base name alone proves nothing.

import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { globMatcher, isGlob } from '../../base/files/glob.js';
import { foldersUpFrom, isWithin, relativePath } from '../../base/files/paths.js';

/** A repository often keeps `~/.zsh/x` as `zsh/x`, and stow and chezmoi write the dot as `dot-` and `dot_`. */
const undotted = (name: string): string => name.replace(/(?<=^|\/|[{,])(?:\.(?=[\w{])|dot[-_])/g, '');

const variable = /\$\{[^}]*\}+|\$\((?:[^()]|\([^()]*\))*\)|\((?:dirname|status)\b.*\)|\$\w+|<sfile>[:\w]*/g;

/** What the first part of a path stands for, where its spelling tells. The first row that matches counts. */
const starts: [spelling: RegExp, start: Start][] = [
  [/^\$\{?(?:ZDOTDIR|__fish_config_dir|MYVIMDIR)\b/, 'program'],
  [/^\$\{?XDG_CONFIG_HOME\b/, 'settings'],
  [/^(?:~|\$HOME|\$\{HOME\})$/, 'home'],
  [/^\$\{?\w*(?:dotfiles|dots)/i, 'repository'],
  [/\$\{?0\b|BASH_SOURCE|\(%\):-%[xN]|\(status\b|<sfile>/, 'holder'],
];

/** `program` is the folder of the start-up files, `settings` is `~/.config`, and `holder` is the sourcing file's folder. */
type Start = 'program' | 'settings' | 'home' | 'repository' | 'holder' | 'unknown';

/** The start of a path, and the parts after it. A variable among those is a wildcard. */
function parse(written: string): { start: Start; parts: string[] } {
  // The parentheses at the end hold zsh's glob qualifiers.
  const plain = written.replace(/\([\w.-]+\)$/, '');
  const [first = '', ...rest] = plain.replace(variable, '$$').split('/');
  if (first !== '~' && !first.includes('$'))
    return { start: 'holder', parts: [first, ...rest].map(withWildcards) };
  const spelling = first === '$' ? (plain.match(variable)?.[0] ?? '') : first;
  const start = starts.find(([pattern]) => pattern.test(spelling))?.[1] ?? 'unknown';
  return { start, parts: rest.filter(Boolean).map(withWildcards) };
}

const withWildcards = (part: string): string => part.replaceAll('$', '*');

export class SourcedFiles {
  /** Each file's path from the top, without its dots. */
  private readonly names: Map<string, string>;
  private readonly byBaseName: Map<string, string[]>;
  private readonly programFolders: string[];
  /** The folders that may stand for the home folder: those that hold the start-up files, and stow's packages. */
  private readonly homes: string[];

  /** `ownFolder` matches the names that the program's own folder has in a home folder, such as `zsh`. */
  constructor(
    private readonly files: readonly string[],
    private readonly top: string,
    entries: readonly string[],
    private readonly ownFolder: RegExp,
  ) {
    this.names = new Map(files.map((file) => [file, undotted(relativePath(top, file))]));
    this.byBaseName = groupBy(files, (file) => undotted(path.basename(file)));
    this.programFolders = [...new Set(entries.map((entry) => path.dirname(entry)))];
    const above = this.programFolders.flatMap((folder) =>
      [...foldersUpFrom(folder)].filter((each) => isWithin(top, each)),
    );
    this.homes = [...new Set([...above, ...(this.programFolders.includes(top) ? [] : [path.join(top, '*')])])];
  }

  /** The files that `written` names in the file `holder`. */
  at(written: string, holder: string): string[] {
    const { start, parts } = parse(written);
    const isOnlyWildcards = !/[^*./]/.test(parts.join('/'));
    if (written.startsWith('/') || isOnlyWildcards) return [];
    const searches = this.searchesFor(start, parts, path.dirname(holder));
    for (const search of searches) {
      const found = search();
      const near = found.filter((file) => isWithin(path.dirname(holder), file));
      if (found.length > 0) return near.length > 0 ? near : found;
    }
    return [];
  }

  /** The ways to look for a path, from the most certain to the least. */
  private searchesFor(start: Start, parts: string[], holderFolder: string): (() => string[])[] {
    const { top, programFolders } = this;
    const inRepository = (): string[] => this.inFolder([top, ...programFolders], parts);
    if (start === 'unknown') return [inRepository];
    if (start === 'settings') return this.searchesFor('home', ['.config', ...parts], holderFolder);
    if (start === 'repository') return [() => this.below([top], parts), inRepository];
    if (start === 'program') return [() => this.below(programFolders, parts), inRepository];
    if (start === 'holder') return [() => this.below([holderFolder, ...programFolders], parts), inRepository];

    const inSettings = parts[0] === '.config' ? parts.slice(1) : parts;
    const clone = parts.slice(0, -1).findIndex((part) => /dotfiles|^\.?dots$/i.test(part));
    return [
      () => this.below([...programFolders, top], parts),
      () => (parts.length === 1 ? this.inOnePackage(parts[0] ?? '') : this.inFolder(this.homes, parts)),
      () => (clone < 0 ? [] : this.below([top], parts.slice(clone + 1))),
      () => this.inFolder(this.homes, inSettings),
      () =>
        this.ownFolder.test(undotted(inSettings[0] ?? ''))
          ? this.below(programFolders, inSettings.slice(1))
          : [],
    ];
  }

  private below(folders: readonly string[], parts: string[]): string[] {
    // A wildcard with no folder before it and no ending after it would take in every file.
    if (parts.length === 0 || (parts.length === 1 && /\*[^.]*$/.test(parts[0] ?? ''))) return [];
    const patterns = folders.map((folder) => path.posix.join(relativePath(this.top, folder), ...parts));
    return [...new Set(patterns.flatMap((pattern) => this.matching(undotted(pattern))))];
  }

  /** `below`, where the start of the path is less certain, and so the path has to name a folder. */
  private inFolder(folders: readonly string[], parts: string[]): string[] {
    const named = parts.filter((part) => part !== '.' && part !== '..');
    return named.slice(0, -1).some((part) => !part.includes('*')) ? this.below(folders, named) : [];
  }

  /** With stow, each folder at the top stands for the home folder. The start-up files then lie in one of them too. */
  private inOnePackage(name: string): string[] {
    if (!name.startsWith('.') || name.includes('*') || this.programFolders.includes(this.top)) return [];
    const found = this.matching(`*/${undotted(name)}`).filter(
      (file) => undotted(path.basename(file)) !== path.basename(file),
    );
    const isAmbiguous = new Set(found.map((file) => path.basename(file))).size < found.length;
    return isAmbiguous ? [] : found;
  }

  private matching(pattern: string): string[] {
    const baseName = path.posix.basename(pattern);
    const candidates = isGlob(baseName) ? this.files : (this.byBaseName.get(baseName) ?? []);
    const matches = isGlob(pattern) ? globMatcher(pattern) : (name: string): boolean => name === pattern;
    return candidates.filter((file) => matches(this.names.get(file) ?? ''));
  }
}
