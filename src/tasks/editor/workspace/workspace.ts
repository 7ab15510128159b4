import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { quietly, Report } from '../../../base/diagnostics/report.js';
import { Project } from '../../../pipeline/project/project.js';
import { Stop } from '../../../pipeline/project/run.js';
import { isDocument } from '../directives.js';
import { type OpenFile, withBuffers } from './buffers.js';
import { type Checked, checkScope, dependsOn, follows, merged } from './checked.js';
import { DiskMemory, remembering } from './disk-memory.js';
import { type Scope, type Surroundings, surroundingsOf } from './scopes.js';

/** After this long the disk is read anew, so that what half-typed paths left in memory does not pile up. */
const memoryMilliseconds = 60_000;

/** The open files, the projects that they are in, and what `check` says of those. All paths are real ones. */
export class Workspace {
  private readonly buffers = new Map<string, OpenFile>();
  private readonly checks = new Map<string, Checked>();
  /** Where each open file was last found to belong, which spares a hover the wait for a check. */
  private readonly homes = new Map<string, Scope>();
  private memory = new DiskMemory();
  private surroundings = this.findSurroundings();
  private revision = 0;

  /** `allow` holds absolute paths. */
  constructor(private readonly allow: readonly string[] = []) {}

  /** Without a text, the file is closed. */
  set(file: string, text: string | undefined): void {
    const comesOrGoes = this.buffers.has(file) !== (text !== undefined);
    if (text === undefined) {
      this.buffers.delete(file);
      this.homes.delete(file);
    } else this.buffers.set(file, { text });
    this.revision++;
    const changesFolder = comesOrGoes && !existsSync(file);
    if (changesFolder || Date.now() - this.memory.since > memoryMilliseconds) this.forget();
    for (const [key, checked] of this.checks) if (dependsOn(checked, file)) this.checks.delete(key);
  }

  /** Catches up with the disk, and tells whether it had changed. */
  refresh(): boolean {
    const { isOutdated } = this.memory;
    if (isOutdated) this.forget();
    return isOutdated;
  }

  /**
   * The problems of every project that has an open file; nothing if a file changed meanwhile.
   * A fault in one project does not hide the problems of the others.
   */
  async diagnostics(onFault: (error: unknown) => void): Promise<Diagnostic[] | undefined> {
    const { revision } = this;
    const concerned = new Set<Checked>();
    for (const file of [...this.buffers.keys()]) {
      const checked = await this.checkOf(file).catch(onFault);
      if (checked && this.reads(checked, file)) concerned.add(checked);
    }
    return revision === this.revision ? merged([...concerned]) : undefined;
  }

  /** The first check that reads the file; else, for a source, the nearest one that has a document. */
  async checkOf(file: string): Promise<Checked | undefined> {
    const { top, scopes } = this.surroundings(path.dirname(file));
    const own = this.isOpenDocument(file) ? [{ cwd: top ?? path.dirname(file), document: file }] : [];
    let found: Checked | undefined;
    for (const scope of [...scopes, ...own]) {
      const checked = await this.check(scope, file);
      const isReader = this.reads(checked, file);
      if (isReader || (!found && checked.documents.length > 0)) found = checked;
      if (isReader) break;
    }
    if (found && this.buffers.has(file)) this.homes.set(file, found.scope);
    return found;
  }

  /** The file's project as it is now, with nothing composed yet. */
  async projectOf(file: string): Promise<Project | undefined> {
    const folder = path.dirname(file);
    const { top } = this.surroundings(folder);
    const cwd = top ?? (this.homes.get(file) ?? (await this.checkOf(file))?.scope)?.cwd ?? folder;
    try {
      return quietly(() => this.open({ cwd }, new Report()));
    } catch (error) {
      if (error instanceof Stop) return undefined;
      throw error;
    }
  }

  private reads(checked: Checked, file: string): boolean {
    return this.isOpenDocument(file) ? follows(checked, file) : dependsOn(checked, file);
  }

  private isOpenDocument(file: string): boolean {
    return isDocument(file, this.buffers.get(file)?.text ?? '');
  }

  private async check(scope: Scope, asker: string): Promise<Checked> {
    const key = `${scope.cwd}\0${scope.document}`;
    const { revision } = this;
    const checked =
      this.checks.get(key) ?? (await checkScope(scope, (report) => this.open(scope, report), asker));
    if (revision === this.revision) this.checks.set(key, checked);
    return checked;
  }

  private open({ cwd, document }: Scope, report: Report): Project {
    const options = { cwd, documents: document ? [document] : [], allow: this.allow };
    return new Project(options, report, (root) => withBuffers(this.memory.storeAt(root), this.buffers, root));
  }

  private findSurroundings(): (folder: string) => Surroundings {
    const exists = (file: string): boolean => {
      this.memory.watch(file);
      return this.buffers.has(file) || existsSync(file);
    };
    return remembering((folder) => surroundingsOf(folder, exists));
  }

  private forget(): void {
    this.revision++;
    this.memory = new DiskMemory();
    this.surroundings = this.findSurroundings();
    this.checks.clear();
  }
}
