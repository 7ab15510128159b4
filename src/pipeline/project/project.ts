import path from 'node:path';
import type { ProjectOptions } from '../../api.js';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { Report, runWithDefaultErrorLocation } from '../../base/diagnostics/report.js';
import { UsageError } from '../../base/diagnostics/usage.js';
import { hasOrgweaveBanner } from '../../base/files/banner.js';
import { DiskStore, realPathOnDisk } from '../../base/files/disk.js';
import { Files } from '../../base/files/files.js';
import { expandFileNamesAndGlobs } from '../../base/files/glob.js';
import { relativePath, resolveRelativeToFile } from '../../base/files/paths.js';
import type { Store } from '../../base/files/store.js';
import type { Repository } from '../../base/git/run.js';
import { blockDelimiterPattern } from '../../syntax/markdown/blocks.js';
import { isItsOwnOutput } from '../../syntax/markdown/keywords.js';
import { outputFormatNames } from '../render/formats.js';
import { configFileName, type ProjectConfig, readConfig } from './config.js';
import { findProjectRoot, resolveFolderSymlinks, stowLinkTargetOf } from './root.js';
import { AlreadyReportedError, resolveWorkingFolder } from './run.js';

export const defaultDocumentNames = ['config.org', 'README.org'];

/**
 * If a project has no other document, a README with directives serves as its document. These file names are
 * tried in order.
 */
const readmeNames = ['README.md', 'readme.md', 'Readme.md', 'README.markdown', '.github/README.md'];

/**
 * A `Project` holds what one run needs to know about a project: its repository, files, settings and documents.
 */
export class Project {
  readonly cwd: string;
  readonly repository: Repository | undefined;
  readonly files: Files;
  readonly config: ProjectConfig;
  private readonly patterns: readonly string[];
  /**
   * `startFolder` is where the search for the project begins. It is normally the current folder.
   *
   * GNU Stow may have symlinked a file such as `config.org` into the current folder. If the user named no
   * documents, the search then begins in the folder of the real file.
   */
  private readonly startFolder: string;

  constructor(
    private readonly options: ProjectOptions,
    readonly report: Report,
    storeFor: (root: string, repository: Repository | undefined) => Store = (root, repository) =>
      new DiskStore(root, repository),
    parent?: Files,
  ) {
    this.cwd = resolveWorkingFolder(options);
    this.patterns = (options.documents ?? []).map((pattern) => resolveFolderSymlinks(this.cwd, pattern));
    const stowed = [configFileName, ...defaultDocumentNames].flatMap(
      (name) => stowLinkTargetOf(path.join(this.cwd, name)) ?? [],
    );
    this.startFolder = stowed[0] === undefined || this.patterns.length > 0 ? this.cwd : path.dirname(stowed[0]);
    const { root, repository } = findProjectRoot(this.startFolder, this.patterns);
    this.repository = repository;
    const allowed = (options.allow ?? []).map((each) =>
      realPathOnDisk(resolveRelativeToFile(path.join(this.cwd, '_'), each)),
    );
    this.files = new Files(root, storeFor(root, repository), allowed, repository, parent);
    this.files.queueAttributeLookup(
      outputFormatNames.map((format) => path.join(this.startFolder, `README.${format}`)),
    );
    this.config = readConfig(this.files, report);
    if (report.failed) throw new AlreadyReportedError();
    const { outDir } = this.config;
    if (outDir !== undefined) this.files.sites.configuredFolder = realPathOnDisk(path.resolve(root, outDir));
  }

  /** Return a copy of the project that reads from another store. By default, the copy gets a new report. */
  withStore(store: Store, report = new Report()): Project {
    return new Project(this.options, report, () => store, this.files);
  }

  /** Return the documents in the `documents` list or the `tangle` list of the project's settings. */
  configuredDocuments(key: 'documents' | 'tangle'): string[] {
    return runWithDefaultErrorLocation(diagnosticPlaceAtLineStart(this.config.file), () =>
      this.expand(this.files.root, this.config[key] ?? []),
    );
  }

  /**
   * Return the documents to work on. Use the first of these that is available: the documents that the user
   * named, the list in the settings, or the default document.
   */
  chosenDocuments(key: 'documents' | 'tangle' = 'documents'): string[] {
    if (this.patterns.length > 0) {
      return runWithDefaultErrorLocation(
        diagnosticPlaceAtLineStart(path.resolve(this.cwd, this.patterns[0] ?? '')),
        () => this.expand(this.cwd, this.patterns),
      );
    }
    if (this.config[key]) return this.configuredDocuments(key);
    const candidates = [this.startFolder, this.files.root].flatMap((folder) =>
      defaultDocumentNames.map((name) => path.join(folder, name)),
    );
    const exists = (file: string): boolean => !['missing', 'unstaged'].includes(this.files.store.kind(file));
    const found = candidates.find((file) => exists(file) && !this.isOutput(file));
    if (found) return [found];
    const readmes = [this.startFolder, this.files.root].flatMap((folder) =>
      readmeNames.map((name) => path.join(folder, name)),
    );
    return readmes.filter((file) => key === 'documents' && exists(file) && this.holdsBlocks(file)).slice(0, 1);
  }

  /** Return the documents to work on, as `chosenDocuments` does, but throw a usage error if there are none. */
  requireDocuments(key?: 'documents' | 'tangle'): string[] {
    const documents = this.chosenDocuments(key);
    if (documents.length > 0) return documents;
    if (this.config[key ?? 'documents']) {
      throw new UsageError(
        `the list of ${key ?? 'documents'} in ${path.basename(this.config.file)} comes to no file`,
      );
    }
    throw new UsageError(
      'there is no config.org or README.org here, nor a README.md with blocks; name a document, or start one with "orgweave init"',
    );
  }

  /** Format a path for results and messages, relative to the current folder. */
  displayPath(file: string): string {
    return relativePath(this.cwd, file) || '.';
  }

  private expand(folder: string, patterns: readonly string[]): string[] {
    const isNamed = (file: string): boolean =>
      patterns.some((pattern) => path.resolve(folder, pattern) === file);
    return expandFileNamesAndGlobs(this.files, folder, patterns).filter(
      (file) => isNamed(file) || !this.isOutput(file),
    );
  }

  /**
   * Return true if a README contains directives and is updated in place. The README may be ignored by git or
   * wrongly encoded. In that case, search its raw bytes for `<!-- #+transclude:` or a similar comment, so that
   * the build picks the file and reports the problem.
   */
  private holdsBlocks(file: string): boolean {
    const source = undefinedOnExpectedError(() => this.files.read(file));
    if (!source)
      return blockDelimiterPattern.test(
        undefinedOnExpectedError(() => this.files.peek(file)?.toString()) ?? '',
      );
    return !hasOrgweaveBanner(source.text) && (undefinedOnExpectedError(() => isItsOwnOutput(source)) ?? true);
  }

  private isOutput(file: string): boolean {
    return hasOrgweaveBanner(undefinedOnExpectedError(() => this.files.read(file))?.text ?? '');
  }
}
