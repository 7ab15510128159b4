// This module implements `Store` for the working tree. It asks git which files are ignored.

import { readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { resourceLimits } from '../diagnostics/limits.js';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { GitAttributes } from '../git/attributes.js';
import { parseGitEntries, submoduleMode, symlinkMode } from '../git/entries.js';
import { hasDotGit, pathsInFolder } from '../git/folders.js';
import {
  findEnclosingOrDotfilesRepository,
  hasExternalGitFolder,
  repositoryRootedAt,
} from '../git/repository.js';
import { pathRelativeToRepositoryTop, type Repository, runGitAndSplitOnNul } from '../git/run.js';
import { IgnoreRules } from './ignore-rules.js';
import { folderAndAncestors, folderContainsPath, relativePath } from './paths.js';
import { SymlinksCheckedOutAsFiles } from './plain-links.js';
import { SparseExcludedFiles } from './sparse.js';
import {
  fileTooLargeFailure,
  gitContentConversionOf,
  type PathEntryKind,
  resolveSymlinksInPath,
  type Store,
} from './store.js';
import { errorReasonOf } from './system.js';

export function realPathOnDisk(file: string): string {
  return (
    undefinedOnExpectedError(() => realpathSync.native(file)) ??
    resolveSymlinksInPath(file, (link) => undefinedOnExpectedError(() => readlinkSync(link)))
  );
}

/**
 * List all files and folders under a folder. Skip `.git` and `node_modules`, which never hold the user's own
 * text.
 */
export function walkFolder(
  folder: string,
  skip?: (folder: string) => boolean,
): { files: string[]; folders: string[] } {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    for (const entry of undefinedOnExpectedError(() => readdirSync(current, { withFileTypes: true })) ?? []) {
      const file = path.join(current, entry.name);
      if (!entry.isDirectory()) files.push(file);
      else if (entry.name !== '.git' && entry.name !== 'node_modules' && !skip?.(file)) folders.push(file);
    }
  }
  return { files, folders };
}

export function fileKindOnDisk(file: string): PathEntryKind {
  try {
    const status = statSync(file);
    if (status.isDirectory()) return 'folder';
    return status.isFile() ? 'file' : 'special';
  } catch (error) {
    // If an ancestor folder is unreadable, treat the path as a file, so that reading it reports the permission
    // error.
    return (error as NodeJS.ErrnoException).code === 'EACCES' ? 'file' : 'missing';
  }
}

/** A `DiskStore` reads files from the working tree. */
export class DiskStore implements Store {
  private readonly ignored = new Map<string, boolean>();
  private readonly repositories = new Map<string, Repository | undefined>();
  private readonly attributes = new Map<string, GitAttributes>();
  private readonly emptySubmodules = new Set<string>();
  private readonly trackedBelow = new Map<string, string[]>();
  private readonly rules: IgnoreRules;
  private plainLinks: SymlinksCheckedOutAsFiles | undefined;
  private sparse: SparseExcludedFiles | undefined;

  /**
   * Create a store that reads from the disk. The store finds an ordinary repository by itself. Pass
   * `repository` for a bare dotfiles repository, which has no `.git` to find. Pass another store as `sibling`
   * to reuse its cache of git attributes.
   */
  constructor(
    private readonly root: string,
    private readonly repository?: Repository,
    private readonly sibling?: Store,
  ) {
    this.rules = new IgnoreRules(root);
  }

  realPath(file: string): string {
    const repository = this.repositoryOf(this.root);
    this.plainLinks ??= repository && new SymlinksCheckedOutAsFiles(repository);
    const real = undefinedOnExpectedError(() => realpathSync.native(file));
    if (real !== undefined && this.plainLinks?.targetOf(real) === undefined) return real;
    return resolveSymlinksInPath(
      file,
      (link) =>
        undefinedOnExpectedError(() => readlinkSync(link)) ??
        this.plainLinks?.targetOf(link) ??
        this.sparseFiles.targetOf(link),
    );
  }

  kind(file: string): PathEntryKind {
    const kind = fileKindOnDisk(file);
    return kind === 'missing' ? this.sparseFiles.kind(file) : kind;
  }

  read(file: string): Buffer {
    try {
      if (statSync(file).size <= resourceLimits.fileBytes) return readFileSync(file);
    } catch (error) {
      const fromGit = this.sparseFiles.read(file, gitContentConversionOf(this, file));
      if (fromGit) return fromGit;
      throw new Failure(
        'unreadable-file',
        `cannot read ${relativePath(this.root, file)}: ${errorReasonOf(error)}`,
      );
    }
    throw fileTooLargeFailure(file);
  }

  list(folder: string): string[] {
    if (this.kind(folder) !== 'folder') return [];
    const isFile = (file: string): boolean => fileKindOnDisk(file) === 'file';
    const repository = this.repositoryOf(folder);
    // A folder that is ignored or outside the project can be reached only with `--allow`, so list it without
    // applying ignore rules.
    const isAllowed = this.isIgnored(folder) || (!repository && !folderContainsPath(this.root, folder));
    if (isAllowed) return walkFolder(folder).files.filter(isFile);
    if (repository) return this.listWithGit(repository, folder);
    const { files } = walkFolder(folder, (each) => this.rules.ignores(each, true));
    return files.filter((file) => !this.rules.ignores(file, false) && isFile(file));
  }

  tracked(folder: string): string[] {
    if (!this.trackedBelow.has(folder)) this.list(folder);
    return this.trackedBelow.get(folder) ?? [];
  }

  missingSubmodules(folder: string): string[] {
    // A submodule that is not checked out is an empty folder on disk, and `list` records each one that it
    // meets. The requested folder may be inside such a submodule. So find the nearest folder that exists, and
    // call `list` on it if it is empty.
    const nearest = [...folderAndAncestors(folder)].find((each) => this.kind(each) === 'folder') ?? folder;
    if (undefinedOnExpectedError(() => readdirSync(nearest).length) === 0) this.list(nearest);
    return [...this.emptySubmodules].filter(
      (each) => folderContainsPath(folder, each) || folderContainsPath(each, folder),
    );
  }

  isIgnored(file: string): boolean {
    if (!this.ignored.has(file)) {
      if (file === this.root || !folderContainsPath(this.root, file)) return false;
      const repository = this.repositoryOf(path.dirname(file));
      if (repository) this.loadIgnoreStatus(repository, file);
      else this.ignored.set(file, this.rules.ignores(file, fileKindOnDisk(file) === 'folder'));
    }
    return this.ignored.get(file) ?? false;
  }

  attributesIn(folder: string): GitAttributes | undefined {
    if (this.sibling) return this.sibling.attributesIn(folder);
    const repository = this.repositoryOf(folder);
    if (!repository) return undefined;
    const attributes = this.attributes.get(repository.top) ?? new GitAttributes(repository);
    this.attributes.set(repository.top, attributes);
    return attributes;
  }

  private get sparseFiles(): SparseExcludedFiles {
    this.sparse ??= new SparseExcludedFiles(this.repositoryOf(this.root));
    return this.sparse;
  }

  private repositoryOf(folder: string): Repository | undefined {
    if (!this.repositories.has(folder))
      this.repositories.set(folder, findEnclosingOrDotfilesRepository(folder, this.repository));
    return this.repositories.get(folder);
  }

  private listWithGit(repository: Repository, folder: string): string[] {
    // In a dotfiles repository, the working tree is the whole home folder. Listing all its untracked files
    // would take minutes.
    const isHome = folder === repository.top && hasExternalGitFolder(repository);
    const kinds = ['--stage', '--deleted', ...(isHome ? [] : ['--others', '--exclude-standard'])];
    const words = ['--literal-pathspecs', 'ls-files', '-z', '-t', ...kinds];
    const records = runGitAndSplitOnNul(repository, [
      ...words,
      '--',
      pathRelativeToRepositoryTop(repository, folder) || '.',
    ]);
    // `git ls-files -t` tags a tracked file with H, S or M, and an untracked file with `?`. It lists a deleted
    // file a second time with the tag R.
    const recordsWithTags = (tags: string): string[] =>
      records.filter((record) => tags.includes(record.charAt(0)));
    const tracked = parseGitEntries(repository, recordsWithTags('HSM'));
    const deleted = new Set(parseGitEntries(repository, recordsWithTags('R')).map(({ file }) => file));
    this.sparseFiles.add(tracked);
    this.trackedBelow.set(
      folder,
      [...new Set(tracked.map(({ file }) => file))].filter((file) => !deleted.has(file)),
    );

    const found = new Set<string>();
    const needingDiskCheck = recordsWithTags('?').map((record) =>
      path.resolve(repository.top, record.slice(2)),
    );
    for (const { file, mode } of tracked) {
      if (mode === submoduleMode && !hasDotGit(file)) this.emptySubmodules.add(file);
      else if (mode === submoduleMode || mode === symlinkMode) needingDiskCheck.push(file);
      else if (!deleted.has(file)) found.add(file);
    }
    for (const file of [...found, ...needingDiskCheck]) this.ignored.set(file, false);
    this.attributesIn(folder)?.queueForLookup([...found, ...needingDiskCheck]);
    const filesAtPath = (file: string): string[] => {
      const real = undefinedOnExpectedError(() => this.realPath(file));
      if (real === file && repositoryRootedAt(file)) return this.list(file);
      return real !== undefined && this.kind(real) === 'file' ? [file] : [];
    };
    return [...found, ...[...new Set(needingDiskCheck)].flatMap(filesAtPath)];
  }

  /**
   * Ask git whether a file is ignored, and cache the answer. The other files in its folder are checked too, so
   * that git runs once per folder rather than once per file.
   */
  private loadIgnoreStatus(repository: Repository, file: string): void {
    const files = [file, ...pathsInFolder(path.dirname(file))];
    // The "./" prefix stops git from reading a leading colon in a file name as special pathspec syntax.
    const input = files.map((each) => `./${pathRelativeToRepositoryTop(repository, each)}\0`).join('');
    const names = runGitAndSplitOnNul(repository, ['check-ignore', '-z', '--stdin'], { input, answers: [1] });
    const inIgnoredRepository = this.isIgnored(repository.top);
    for (const each of files) this.ignored.set(each, inIgnoredRepository);
    for (const name of names) this.ignored.set(path.resolve(repository.top, name), true);
  }
}
