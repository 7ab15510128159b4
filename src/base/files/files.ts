import path from 'node:path';
import { sortedBy } from '../collections/sorted.js';
import type { Advice } from '../diagnostics/diagnostic.js';
import { isTypo, nearest } from '../diagnostics/nearest.js';
import { anyFailure, orNothing } from '../diagnostics/or-nothing.js';
import { Failure } from '../diagnostics/report.js';
import { type Conversion, isLfsPointer, mayRedact, withoutIdents } from '../git/attributes.js';
import type { Repository } from '../git/run.js';
import { shellWord } from '../git/shell.js';
import { Disk } from './disk.js';
import { isInGitFolder, isWithin, relativePath } from './paths.js';
import { Sites } from './sites.js';
import { type Source, sourceFrom, withText } from './source.js';
import { conversionIn, type Kind, redacted, type Store } from './store.js';

/** Past this many files, a misspelt name is looked for in its own folder only. */
const mostCompared = 2000;

/** All file access goes through this. It checks paths, decodes, caches, and records what was read. */
export class Files {
  /** Every file whose content or absence mattered; watching watches these. */
  readonly consulted = new Set<string>();
  /** Every folder whose list of files mattered. */
  readonly listed = new Map<string, string[]>();
  readonly sites: Sites;
  private readonly sources = new Map<string, Source>();
  private readonly realPaths = new Map<string, string>();
  private readonly suggestions = new Map<string, string | undefined>();
  private everything: string[] | undefined;

  constructor(
    readonly root: string,
    readonly store: Store,
    private readonly allowed: readonly string[],
    readonly repository?: Repository,
    private readonly parent?: Files,
  ) {
    this.sites = new Sites(root, store, parent?.sites.configured);
  }

  /** The same project, with the same guards, over another store. */
  over(store: Store): Files {
    return new Files(this.root, store, this.allowed, this.repository, this);
  }

  /** The same project in the work tree, for what the hook's index or an editor's buffers may lack. */
  onDisk(): Files {
    return this.over(new Disk(this.root, undefined, this.store));
  }

  name(file: string): string {
    return relativePath(this.root, file) || '.';
  }

  /** The real path of a file that may be touched at all. */
  confine(file: string): string {
    const real = this.realPath(file);
    if (
      isInGitFolder(this.name(file)) ||
      isInGitFolder(this.name(real)) ||
      (this.repository && isWithin(this.repository.gitFolder, real))
    ) {
      throw new Failure('outside-root', `${this.name(file)} is inside git's own folder`);
    }
    if (!isWithin(this.root, real) && !this.isAllowed(real)) {
      const how = isWithin(this.root, file) ? 'is a link that leads' : 'is';
      const hint = 'move it into the project, or pass --allow with its path';
      throw new Failure('outside-root', `${this.name(file)} ${how} outside the project`, { hint });
    }
    return real;
  }

  /** The real path of a file that may be published. */
  admit(file: string): string {
    const real = this.confine(file);
    if (this.store.kind(real) !== 'missing' && this.store.isIgnored(real) && !this.isAllowed(real)) {
      const hint = 'take it out of .gitignore, add it with git add -f, or pass --allow with its path';
      throw new Failure('ignored-file', `${this.name(real)} is ignored by git, so it is not published`, {
        hint,
      });
    }
    return real;
  }

  kind(file: string): Kind {
    return orNothing(() => this.store.kind(this.confine(file))) ?? 'missing';
  }

  /** The bytes that may be published. Under a clean filter, they are those that git stores. */
  bytes(file: string): Buffer {
    const real = this.admit(file);
    return this.publishable(real, this.workingBytes(real));
  }

  private publishable(real: string, working: Buffer): Buffer {
    if (!mayRedact(conversionIn(this.store, real))) return working;
    return this.store.blobOf?.(real) ?? redacted(this.store, real, working);
  }

  private workingBytes(real: string): Buffer {
    const kind = this.store.kind(real);
    if (kind !== 'file') throw this.notAFile(real, kind);
    const bytes = this.store.read(real);
    if (isLfsPointer(bytes) && conversionIn(this.store, real)?.filter === 'lfs') {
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
      source = this.sourceAt(real, this.workingBytes(this.admit(file)));
      this.sources.set(real, source);
    }
    return source;
  }

  /** Names files that are likely to be read or written, so that git is asked about them all at once. */
  expect(files: readonly string[]): void {
    this.store.attributesIn(this.root)?.expect(files);
  }

  /** The file's text if this run has read it. */
  alreadyRead(real: string): Source | undefined {
    return this.sources.get(real);
  }

  /** What a file holds now, ignored or not: for outputs and settings, which are not published from. */
  peek(file: string): Buffer | undefined {
    const real = this.confine(file);
    return this.store.kind(real) === 'file' ? this.store.read(real) : undefined;
  }

  /** The files below a folder, in an order that is the same on every machine. A site's copies are not among them. */
  list(folder = this.root): string[] {
    const real = this.admit(folder);
    let files = this.listed.get(real);
    if (!files) {
      const key = (file: string): string => file.slice(real.length).replaceAll(path.sep, '/').normalize();
      files = sortedBy(this.sites.withoutCopies(this.store.list(real)), key);
      this.listed.set(real, files);
    }
    return files;
  }

  /** `list`, with the ignored files that `--allow` names. */
  listAllowed(folder: string): string[] {
    const real = this.admit(folder);
    const allowed = this.allowed
      .filter((each) => isWithin(real, each))
      .flatMap((each) => (this.store.kind(each) === 'file' ? each : this.store.list(each)));
    return [...new Set([...this.list(folder), ...this.sites.withoutCopies(allowed)])];
  }

  /** Stops at a submodule in or around a folder that is not checked out, if its files would matter. */
  requireCheckedOut(folder: string, matters: (submodule: string) => boolean = () => true): void {
    const gap = this.store.gaps?.(folder).find(matters);
    if (gap === undefined) return;
    throw new Failure('missing-file', `${this.name(gap)} is a submodule that is not checked out`, {
      hint: `run: git submodule update --init ${shellWord(this.name(gap))}`,
    });
  }

  /** Where git converts a file, its text is what git stores, so that the hook, a build and every clone agree. */
  private sourceAt(real: string, bytes: Buffer): Source {
    const conversion = conversionIn(this.store, real);
    const twin = this.parent?.nearestRead(real);
    // Most files are the same in another store, and so what is known of them need not be worked out again.
    if (!conversion && twin?.saved.bytes.equals(bytes)) return twin;
    const source = sourceFrom(bytes, real, this.name(real), conversion?.encoding);
    if (!conversion) return source;
    const isRedacted = mayRedact(conversion) && !this.store.givesWorkingText;
    const { text } = isRedacted ? this.storedSource(real, bytes, conversion) : source;
    return withText(source, conversion.ident ? withoutIdents(text) : text);
  }

  private nearestRead(real: string): Source | undefined {
    return this.sources.get(real) ?? this.parent?.nearestRead(real);
  }

  private storedSource(real: string, working: Buffer, { encoding, filter }: Conversion): Source {
    const name = `${this.name(real)}, as git stores it through the filter "${filter}",`;
    // Git stores a file that has a `working-tree-encoding` as UTF-8.
    return sourceFrom(this.publishable(real, working), real, name, encoding && 'utf-8');
  }

  /** macOS and Linux disagree on how an accent in a name is stored, so either spelling finds the file. */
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
    return this.allowed.some((allowed) => isWithin(allowed, real));
  }

  private notAFile(file: string, kind: Kind): Failure {
    const name = this.name(file);
    if (kind === 'folder') return new Failure('unreadable-file', `${name} is a folder, not a file`);
    if (kind === 'special') {
      return new Failure('unreadable-file', `${name} is a pipe or a device, not a regular file`);
    }
    if (kind === 'unstaged') {
      return new Failure('missing-file', `${name} is not staged for this commit`, {
        hint: `run: git add ${shellWord(name)}`,
      });
    }
    this.requireCheckedOut(file);
    if (!this.suggestions.has(file)) this.suggestions.set(file, this.similarTo(file));
    const similar = this.suggestions.get(file);
    const advice: Advice = similar
      ? { hint: `did you mean ${this.name(similar)}?`, fix: { kind: 'file', wrong: file, right: similar } }
      : {};
    return new Failure('missing-file', `${name} does not exist`, advice);
  }

  private similarTo(file: string): string | undefined {
    // It is only for a hint, so it may fail, and need be neither sorted nor watched.
    this.everything ??= orNothing(() => this.sites.withoutCopies(this.store.list(this.root)), anyFailure) ?? [];
    const all = this.everything;
    const [folder, ending] = [path.dirname(file) + path.sep, path.sep + path.basename(file)];
    const near = all.length > mostCompared ? all.filter((other) => other.startsWith(folder)) : all;
    const namesake = all.find((other) => other.endsWith(ending));
    if (namesake) return namesake;
    const closest = nearest(this.name(file), near.slice(0, mostCompared), (other) => this.name(other));
    // A shared folder and extension make any two names look close.
    return closest && isTypo(path.parse(file).name, path.parse(closest).name) ? closest : undefined;
  }
}
