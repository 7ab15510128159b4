import { existsSync } from 'node:fs';
import path from 'node:path';
import { memoize } from '../../../base/collections/memoized.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { Report } from '../../../base/diagnostics/report.js';
import { folderContainsPath } from '../../../base/files/paths.js';
import { Project } from '../../../pipeline/project/project.js';
import { AlreadyReportedError } from '../../../pipeline/project/run.js';
import { looksLikeDocument } from '../directives.js';
import { type FileOpenInEditor, storeWithUnsavedBuffers } from './buffers.js';
import {
  type CheckRunResult,
  isFileUsedByCheck,
  mergeCheckDiagnostics,
  runCheckForEditor,
  wereDirectivesInFileChecked,
} from './checked.js';
import { DiskCache } from './disk-memory.js';
import { type CheckCommandScope, type EnclosingCheckScopes, findCheckScopesForFolder } from './scopes.js';

/** The disk cache is dropped after this long, so that entries for half-typed paths do not pile up. */
const cacheLifetimeMilliseconds = 60_000;

/**
 * A `Workspace` tracks the editor's open files, the projects that they belong to, and the results of `check`
 * for those projects. All its paths have symbolic links resolved.
 */
export class Workspace {
  private readonly buffers = new Map<string, FileOpenInEditor>();
  private readonly checks = new Map<string, CheckRunResult>();
  /**
   * This map caches the project root of each open file, as an earlier check found it. A hover can then be
   * answered without waiting for the next check.
   */
  private readonly roots = new Map<string, string>();
  private memory = new DiskCache();
  private enclosingScopesOf = this.createScopeFinder();
  private revision = 0;

  /** The paths in `allow` must be absolute. */
  constructor(
    private readonly allow: readonly string[],
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Record the text of an open file. Pass undefined as the text when the file is closed. */
  setBufferText(file: string, text: string | undefined): void {
    const isOpenedOrClosed = this.buffers.has(file) !== (text !== undefined);
    if (text === undefined) {
      this.buffers.delete(file);
      this.roots.delete(file);
    } else this.buffers.set(file, { text, isDocument: looksLikeDocument(file, text) });
    this.revision++;
    const changesFolderListing = isOpenedOrClosed && !existsSync(file);
    if (changesFolderListing || Date.now() - this.memory.createdAt > cacheLifetimeMilliseconds)
      this.dropCaches();
    for (const [key, checked] of this.checks) if (isFileUsedByCheck(checked, file)) this.checks.delete(key);
  }

  /** Drop the caches if the disk has changed, and return true if it has. */
  refresh(): boolean {
    const { isOutdated } = this.memory;
    if (isOutdated) this.dropCaches();
    return isOutdated;
  }

  /**
   * Return the diagnostics of every project that reads an open file. Return undefined if a file changed while
   * the checks ran.
   */
  async diagnostics(): Promise<Diagnostic[] | undefined> {
    const { revision } = this;
    const relevantChecks = new Set<CheckRunResult>();
    for (const file of [...this.buffers.keys()]) {
      for (const checked of await this.checkEnclosingScopes(file))
        if (isFileUsedByCheck(checked, file)) relevantChecks.add(checked);
    }
    for (const file of [...this.roots.keys()]) await this.findRoot(file);
    return revision === this.revision ? mergeCheckDiagnostics([...relevantChecks]) : undefined;
  }

  /**
   * Return the results of `check` for the project that contains a file. Each of the project's documents that is
   * open in the editor is checked too.
   */
  async checksOf(file: string): Promise<CheckRunResult[]> {
    const checks = new Set(await this.checkEnclosingScopes(file));
    for (const other of [...this.buffers.keys()].filter((each) => this.isDocument(each))) {
      for (const checked of await this.checkEnclosingScopes(other)) checks.add(checked);
    }
    return [...checks].filter(
      ({ project, documents }) =>
        project && documents.length > 0 && folderContainsPath(project.files.root, file),
    );
  }

  /**
   * Open a new `Project` for the given file, so that nothing is left over from an earlier check. Return
   * undefined if the project's settings cannot be read.
   */
  async projectOf(file: string): Promise<Project | undefined> {
    const cwd =
      this.enclosingScopesOf(path.dirname(file)).top ?? this.roots.get(file) ?? (await this.findRoot(file));
    try {
      return this.open({ cwd }, new Report());
    } catch (error) {
      if (error instanceof AlreadyReportedError) return undefined;
      throw error;
    }
  }

  private async findRoot(file: string): Promise<string> {
    const checks = await this.checksOf(file);
    const reads = this.isDocument(file) ? wereDirectivesInFileChecked : isFileUsedByCheck;
    const home = checks.find((checked) => reads(checked, file)) ?? checks[0];
    const root = home?.project?.files.root ?? path.dirname(file);
    if (this.buffers.has(file)) this.roots.set(file, root);
    return root;
  }

  private isDocument(file: string): boolean {
    return this.buffers.get(file)?.isDocument ?? false;
  }

  /**
   * Run `check` on each document that could show the given file, and on the file itself if it is a document.
   * Skip a document if an earlier run has already checked its directives.
   */
  private async checkEnclosingScopes(file: string): Promise<CheckRunResult[]> {
    const { top, scopes } = this.enclosingScopesOf(path.dirname(file));
    const own = this.isDocument(file) ? [{ cwd: top ?? path.dirname(file), document: file }] : [];
    const checks: CheckRunResult[] = [];
    for (const scope of [...scopes, ...own]) {
      const { document } = scope;
      const isCovered = document && checks.some((each) => wereDirectivesInFileChecked(each, document));
      if (!isCovered) checks.push(await this.check(scope, file));
    }
    return checks;
  }

  private async check(scope: CheckCommandScope, asker: string): Promise<CheckRunResult> {
    const key = `${scope.cwd}\0${scope.document}`;
    const { revision, memory, onFault } = this;
    const open = (report: Report): Project => this.open(scope, report);
    const checked = this.checks.get(key) ?? (await runCheckForEditor(scope, asker, { open, memory, onFault }));
    if (revision === this.revision) this.checks.set(key, checked);
    return checked;
  }

  private open({ cwd, document }: CheckCommandScope, report: Report): Project {
    const options = { cwd, documents: document ? [document] : [], allow: this.allow };
    return new Project(options, report, (root, repository) =>
      storeWithUnsavedBuffers(this.memory.storeAt(root, repository), this.buffers, root),
    );
  }

  private createScopeFinder(): (folder: string) => EnclosingCheckScopes {
    const exists = (file: string): boolean => {
      this.memory.watch(file);
      return this.buffers.has(file) || existsSync(file);
    };
    return memoize((folder) => findCheckScopesForFolder(folder, exists));
  }

  private dropCaches(): void {
    this.revision++;
    this.memory = new DiskCache();
    this.enclosingScopesOf = this.createScopeFinder();
    this.checks.clear();
  }
}
