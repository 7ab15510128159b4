import { existsSync } from 'node:fs';
import path from 'node:path';
import { memoized } from '../../../base/collections/memoized.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { Report } from '../../../base/diagnostics/report.js';
import { isWithin } from '../../../base/files/paths.js';
import { Project } from '../../../pipeline/project/project.js';
import { Stop } from '../../../pipeline/project/run.js';
import { isDocument } from '../directives.js';
import { type OpenFile, withBuffers } from './buffers.js';
import { type Checked, checkScope, dependsOn, follows, mergedDiagnostics } from './checked.js';
import { DiskMemory } from './disk-memory.js';
import { type Scope, type Surroundings, surroundingsOf } from './scopes.js';

/** After this long the disk is read anew, so that what half-typed paths left in memory does not pile up. */
const memoryMilliseconds = 60_000;

/** The open files, the projects that they are in, and what `check` says of those. All paths are real ones. */
export class Workspace {
  private readonly buffers = new Map<string, OpenFile>();
  private readonly checks = new Map<string, Checked>();
  /** Each open file's root from the last check, so that a hover need not wait for the next. */
  private readonly roots = new Map<string, string>();
  private memory = new DiskMemory();
  private surroundings = this.findSurroundings();
  private revision = 0;

  /** `allow` holds absolute paths. */
  constructor(
    private readonly allow: readonly string[],
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Without a text, the file is closed. */
  set(file: string, text: string | undefined): void {
    const comesOrGoes = this.buffers.has(file) !== (text !== undefined);
    if (text === undefined) {
      this.buffers.delete(file);
      this.roots.delete(file);
    } else this.buffers.set(file, { text, isDocument: isDocument(file, text) });
    this.revision++;
    const changesFolder = comesOrGoes && !existsSync(file);
    if (changesFolder || Date.now() - this.memory.since > memoryMilliseconds) this.forget();
    for (const [key, checked] of this.checks) if (dependsOn(checked, file)) this.checks.delete(key);
  }

  /** Drops the caches if the disk has changed, and returns whether it had. */
  refresh(): boolean {
    const { isOutdated } = this.memory;
    if (isOutdated) this.forget();
    return isOutdated;
  }

  /** The problems of every project that reads an open file; undefined if a file changed meanwhile. */
  async diagnostics(): Promise<Diagnostic[] | undefined> {
    const { revision } = this;
    const concerned = new Set<Checked>();
    for (const file of [...this.buffers.keys()]) {
      for (const checked of await this.checksAbove(file)) if (dependsOn(checked, file)) concerned.add(checked);
    }
    for (const file of [...this.roots.keys()]) await this.findRoot(file);
    return revision === this.revision ? mergedDiagnostics([...concerned]) : undefined;
  }

  /** The checks of the file's own project, those of the open documents there included. */
  async checksOf(file: string): Promise<Checked[]> {
    const checks = new Set(await this.checksAbove(file));
    for (const other of [...this.buffers.keys()].filter((each) => this.isDocument(each))) {
      for (const checked of await this.checksAbove(other)) checks.add(checked);
    }
    return [...checks].filter(
      ({ project, documents }) => project && documents.length > 0 && isWithin(project.files.root, file),
    );
  }

  /** The file's project as it is now, with nothing composed yet. Undefined if its settings cannot be read. */
  async projectOf(file: string): Promise<Project | undefined> {
    const cwd =
      this.surroundings(path.dirname(file)).top ?? this.roots.get(file) ?? (await this.findRoot(file));
    try {
      return this.open({ cwd }, new Report());
    } catch (error) {
      if (error instanceof Stop) return undefined;
      throw error;
    }
  }

  private async findRoot(file: string): Promise<string> {
    const checks = await this.checksOf(file);
    const reads = this.isDocument(file) ? follows : dependsOn;
    const home = checks.find((checked) => reads(checked, file)) ?? checks[0];
    const root = home?.project?.files.root ?? path.dirname(file);
    if (this.buffers.has(file)) this.roots.set(file, root);
    return root;
  }

  private isDocument(file: string): boolean {
    return this.buffers.get(file)?.isDocument ?? false;
  }

  /** Those of the scopes around the file, and of the file itself if it is a document. None is checked twice. */
  private async checksAbove(file: string): Promise<Checked[]> {
    const { top, scopes } = this.surroundings(path.dirname(file));
    const own = this.isDocument(file) ? [{ cwd: top ?? path.dirname(file), document: file }] : [];
    const checks: Checked[] = [];
    for (const scope of [...scopes, ...own]) {
      const { document } = scope;
      const isCovered = document && checks.some((each) => follows(each, document));
      if (!isCovered) checks.push(await this.check(scope, file));
    }
    return checks;
  }

  private async check(scope: Scope, asker: string): Promise<Checked> {
    const key = `${scope.cwd}\0${scope.document}`;
    const { revision, memory, onFault } = this;
    const open = (report: Report): Project => this.open(scope, report);
    const checked = this.checks.get(key) ?? (await checkScope(scope, asker, { open, memory, onFault }));
    if (revision === this.revision) this.checks.set(key, checked);
    return checked;
  }

  private open({ cwd, document }: Scope, report: Report): Project {
    const options = { cwd, documents: document ? [document] : [], allow: this.allow };
    return new Project(options, report, (root, repository) =>
      withBuffers(this.memory.storeAt(root, repository), this.buffers, root),
    );
  }

  private findSurroundings(): (folder: string) => Surroundings {
    const exists = (file: string): boolean => {
      this.memory.watch(file);
      return this.buffers.has(file) || existsSync(file);
    };
    return memoized((folder) => surroundingsOf(folder, exists));
  }

  private forget(): void {
    this.revision++;
    this.memory = new DiskMemory();
    this.surroundings = this.findSurroundings();
    this.checks.clear();
  }
}
