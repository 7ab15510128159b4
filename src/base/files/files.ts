import path from 'node:path';
import { sortedBy } from '../collections/sorted.js';
import type { HintAndFix } from '../diagnostics/diagnostic.js';
import { findMostSimilar, isTypo } from '../diagnostics/nearest.js';
import { ignoreAnyFailure, undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import {
  type GitContentConversion,
  hasRedactingFilter,
  isLfsPointer,
  undoGitIdentExpansion,
} from '../git/attributes.js';
import type { Repository } from '../git/run.js';
import { quoteForShellIfNeeded } from '../git/shell.js';
import { DiskStore } from './disk.js';
import { folderContainsPath, isInGitFolder, relativePath } from './paths.js';
import { CopiedSiteAssetExcluder } from './sites.js';
import { copySourceWithNewText, type Source, sourceFromBytes } from './source.js';
import { gitContentConversionOf, type PathEntryKind, redactWithCleanFilter, type Store } from './store.js';

/**
 * In a project with more files than this limit, only the folder of a misspelt file is searched for similar
 * names.
 */
const maxSuggestionCandidates = 2000;

/**
 * All file access goes through `Files`. It checks paths, decodes and caches files, and records what was read.
 */
export class Files {
  /**
   * `consulted` holds every path that was looked up, whether or not the file exists. Watch mode watches these
   * paths.
   */
  readonly consulted = new Set<string>();
  /** `listed` maps each folder that was listed during the run to the files that were found in it. */
  readonly listed = new Map<string, string[]>();
  readonly sites: CopiedSiteAssetExcluder;
  private readonly sources = new Map<string, Source>();
  private readonly realPaths = new Map<string, string>();
  private readonly suggestions = new Map<string, string | undefined>();
  private allProjectFiles: string[] | undefined;

  constructor(
    readonly root: string,
    readonly store: Store,
    private readonly allowed: readonly string[],
    readonly repository?: Repository,
    private readonly parent?: Files,
  ) {
    this.sites = new CopiedSiteAssetExcluder(root, store, parent?.sites.configuredFolder);
  }

  /** Return a `Files` for the same project and the same allowed paths that reads from another store. */
  withStore(store: Store): Files {
    return new Files(this.root, store, this.allowed, this.repository, this);
  }

  /**
   * Return a `Files` for the same project that reads from the working tree. Use it for files that may be
   * missing from git's index or from an editor's buffers.
   */
  onDisk(): Files {
    return this.withStore(new DiskStore(this.root, undefined, this.store));
  }

  name(file: string): string {
    return relativePath(this.root, file) || '.';
  }

  /**
   * Return a file's real path. Throw if the file is inside git's own folder, or if it is outside the project
   * and `--allow` does not cover it.
   */
  resolveInProject(file: string): string {
    const real = this.realPath(file);
    if (
      isInGitFolder(this.name(file)) ||
      isInGitFolder(this.name(real)) ||
      (this.repository && folderContainsPath(this.repository.gitFolder, real))
    ) {
      throw new Failure('outside-root', `${this.name(file)} is inside git's own folder`);
    }
    if (!folderContainsPath(this.root, real) && !this.isAllowed(real)) {
      const how = folderContainsPath(this.root, file) ? 'is a link that leads' : 'is';
      const hint = 'move it into the project, or pass --allow with its path';
      throw new Failure('outside-root', `${this.name(file)} ${how} outside the project`, { hint });
    }
    return real;
  }

  /**
   * Return the real path of a file that may be published. Throw for a file in git's own folder. Also throw for
   * a file that is ignored or outside the project, unless `--allow` covers it.
   */
  resolvePublishable(file: string): string {
    const real = this.resolveInProject(file);
    if (this.store.kind(real) !== 'missing' && this.store.isIgnored(real) && !this.isAllowed(real)) {
      const hint = 'take it out of .gitignore, add it with git add -f, or pass --allow with its path';
      throw new Failure('ignored-file', `${this.name(real)} is ignored by git, so it is not published`, {
        hint,
      });
    }
    return real;
  }

  kind(file: string): PathEntryKind {
    return undefinedOnExpectedError(() => this.store.kind(this.resolveInProject(file))) ?? 'missing';
  }

  /**
   * Return the bytes of a file that may be published. If a git clean filter may redact the file, return the
   * filtered bytes that git stores.
   */
  bytes(file: string): Buffer {
    const real = this.resolvePublishable(file);
    return this.publishableBytes(real, this.workingBytes(real));
  }

  private publishableBytes(real: string, working: Buffer): Buffer {
    if (!hasRedactingFilter(gitContentConversionOf(this.store, real))) return working;
    return this.store.blobOf?.(real) ?? redactWithCleanFilter(this.store, real, working);
  }

  private workingBytes(real: string): Buffer {
    const kind = this.store.kind(real);
    if (kind !== 'file') throw this.notAFileFailure(real, kind);
    const bytes = this.store.read(real);
    if (isLfsPointer(bytes) && gitContentConversionOf(this.store, real)?.filter === 'lfs') {
      throw new Failure('git-failed', `the content of ${this.name(real)} is in Git LFS, not here`, {
        hint: 'orgweave never fetches; run: git lfs pull',
      });
    }
    return bytes;
  }

  read(file: string): Source {
    const real = this.realPath(file);
    let source = this.sources.get(real);
    if (!source) {
      source = this.decodeSource(real, this.workingBytes(this.resolvePublishable(file)));
      this.sources.set(real, source);
    }
    return source;
  }

  /**
   * Queue files that are likely to be read or written, so that one git process looks up the attributes of them
   * all.
   */
  queueAttributeLookup(files: readonly string[]): void {
    this.store.attributesIn(this.root)?.queueForLookup(files);
  }

  /** Return a file's source if this run has already read it, and undefined otherwise. */
  alreadyRead(real: string): Source | undefined {
    return this.sources.get(real);
  }

  /**
   * Return a file's current bytes even if git ignores it, or undefined if it does not exist. Use this method
   * only for outputs and settings, whose content is not copied into published pages.
   */
  peek(file: string): Buffer | undefined {
    const real = this.resolveInProject(file);
    return this.store.kind(real) === 'file' ? this.store.read(real) : undefined;
  }

  /**
   * Return the files under a folder, in an order that is the same on every machine. Omit the files that
   * orgweave has copied into a site.
   */
  list(folder = this.root): string[] {
    const real = this.resolvePublishable(folder);
    let files = this.listed.get(real);
    if (!files) {
      const key = (file: string): string => file.slice(real.length).replaceAll(path.sep, '/').normalize();
      files = sortedBy(this.sites.withoutCopies(this.store.list(real)), key);
      this.listed.set(real, files);
    }
    return files;
  }

  /** Return the files under a folder, including the git-ignored files that `--allow` covers. */
  listAllowed(folder: string): string[] {
    const real = this.resolvePublishable(folder);
    const allowed = this.allowed
      .filter((each) => folderContainsPath(real, each))
      .flatMap((each) => (this.store.kind(each) === 'file' ? each : this.store.list(each)));
    return [...new Set([...this.list(folder), ...this.sites.withoutCopies(allowed)])];
  }

  /**
   * Throw if a folder contains, or is inside, a submodule that is not checked out. The `matters` callback can
   * exempt submodules whose files are not needed.
   */
  requireCheckedOut(folder: string, matters: (submodule: string) => boolean = () => true): void {
    const missingSubmodule = this.store.missingSubmodules?.(folder).find(matters);
    if (missingSubmodule === undefined) return;
    throw new Failure('missing-file', `${this.name(missingSubmodule)} is a submodule that is not checked out`, {
      hint: `run: git submodule update --init ${quoteForShellIfNeeded(this.name(missingSubmodule))}`,
    });
  }

  /**
   * Decode a file into a `Source`. If git filters or converts the file, use the text that git stores, so that
   * the commit hook, a build and every clone produce the same output.
   */
  private decodeSource(real: string, bytes: Buffer): Source {
    const conversion = gitContentConversionOf(this.store, real);
    const parentSource = this.parent?.findCachedSource(real);
    // The method `withStore` makes a child `Files` that reads another store. Most files have the same bytes in
    // both stores, so reuse the parent's `Source` to avoid parsing the file again.
    if (!conversion && parentSource?.saved.bytes.equals(bytes)) return parentSource;
    const source = sourceFromBytes(bytes, real, this.name(real), conversion?.encoding);
    if (!conversion) return source;
    const isRedacted = hasRedactingFilter(conversion) && !this.store.givesUnredactedText;
    const { text } = isRedacted ? this.storedSource(real, bytes, conversion) : source;
    return copySourceWithNewText(source, conversion.ident ? undoGitIdentExpansion(text) : text);
  }

  private findCachedSource(real: string): Source | undefined {
    return this.sources.get(real) ?? this.parent?.findCachedSource(real);
  }

  private storedSource(real: string, working: Buffer, { encoding, filter }: GitContentConversion): Source {
    const name = `${this.name(real)}, as git stores it through the filter "${filter}",`;
    // Git stores a file that has a `working-tree-encoding` as UTF-8.
    return sourceFromBytes(this.publishableBytes(real, working), real, name, encoding && 'utf-8');
  }

  /**
   * Resolve a path's symlinks, and record that the path was consulted. macOS and Linux store accented file
   * names in different Unicode forms, so try both NFC and NFD.
   */
  private realPath(file: string): string {
    let real = this.realPaths.get(file);
    if (real === undefined) {
      const name = path.relative(this.root, file);
      const spellings = new Set([name, name.normalize('NFC'), name.normalize('NFD')]);
      const candidates = [...spellings].map((each) => this.store.realPath(path.resolve(this.root, each)));
      const existing =
        candidates.length > 1 ? candidates.find((it) => this.store.kind(it) !== 'missing') : undefined;
      real = existing ?? candidates[0] ?? file;
      this.realPaths.set(file, real);
      this.consulted.add(file).add(real);
    }
    return real;
  }

  isAllowed(real: string): boolean {
    return this.allowed.some((allowed) => folderContainsPath(allowed, real));
  }

  private notAFileFailure(file: string, kind: PathEntryKind): Failure {
    const name = this.name(file);
    if (kind === 'folder') return new Failure('unreadable-file', `${name} is a folder, not a file`);
    if (kind === 'special') {
      return new Failure('unreadable-file', `${name} is a pipe or a device, not a regular file`);
    }
    if (kind === 'unstaged') {
      return new Failure('missing-file', `${name} is not staged for this commit`, {
        hint: `run: git add ${quoteForShellIfNeeded(name)}`,
      });
    }
    this.requireCheckedOut(file);
    if (!this.suggestions.has(file)) this.suggestions.set(file, this.findSimilarFile(file));
    const similar = this.suggestions.get(file);
    const advice: HintAndFix = similar
      ? { hint: `did you mean ${this.name(similar)}?`, fix: { kind: 'file', wrong: file, right: similar } }
      : {};
    return new Failure('missing-file', `${name} does not exist`, advice);
  }

  private findSimilarFile(file: string): string | undefined {
    // The project's files are listed here only for a "did you mean" hint. The list is therefore not sorted or
    // recorded for watch mode, and a failure is ignored.
    this.allProjectFiles ??=
      undefinedOnExpectedError(() => this.sites.withoutCopies(this.store.list(this.root)), ignoreAnyFailure) ??
      [];
    const all = this.allProjectFiles;
    const [folder, ending] = [path.dirname(file) + path.sep, path.sep + path.basename(file)];
    const near = all.length > maxSuggestionCandidates ? all.filter((other) => other.startsWith(folder)) : all;
    const sameNameFile = all.find((other) => other.endsWith(ending));
    if (sameNameFile) return sameNameFile;
    const closest = findMostSimilar(this.name(file), near.slice(0, maxSuggestionCandidates), (other) =>
      this.name(other),
    );
    // Compare the base names too, because a shared folder and extension make any two paths look similar.
    return closest && isTypo(path.parse(file).name, path.parse(closest).name) ? closest : undefined;
  }
}
