// This module holds the single policy for overwriting files: a table of what each command does with each kind
// of existing content.

import path from 'node:path';
import {
  type DiagnosticPlace,
  diagnosticPlaceAtLineStart,
  type Problem,
} from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { DiskStore, fileKindOnDisk } from '../../base/files/disk.js';
import { type FileWrite, writeAllAtomically } from '../../base/files/write.js';
import { storeBackupBlob } from '../../base/git/objects.js';
import { findEnclosingOrDotfilesRepository } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { quoteForShellIfNeeded } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import { WrittenOutputsLedger } from './ledger.js';
import type { MarkdownBlockUpdate } from './renewal.js';
import { hasGeneratedFileBanner } from './saved-text.js';
import {
  type CopiedOrTangledFileLookups,
  classifyFileToOverwrite,
  type ExistingFileOverwriteStatus,
  type FileEditStatusDetails,
  type FileToOverwrite,
} from './standing.js';

/**
 * Each command has its own policy for overwriting files. `init` and `check --fix` use the `build` policy.
 * `eject` uses `build` for the files that it creates, and `edit` for the document that it rewrites.
 */
type OverwritingCommand = 'build' | 'hook' | 'tangle' | 'edit';

/**
 * The action `warn` replaces the file and tells the user how to recover it. `keep` leaves the file alone with a
 * warning, and `refuse` reports an error. `--force` turns both `keep` and `refuse` into `warn`.
 */
type OverwriteAction = 'replace' | 'warn' | 'keep' | 'refuse';

// biome-ignore format: a table, which docs/safety.md repeats for users
const actions: Record<ExistingFileOverwriteStatus, Record<OverwritingCommand, OverwriteAction>> = {
  'built':             { build: 'replace', hook: 'replace', tangle: 'replace', edit: 'replace' },
  'unverified':        { build: 'replace', hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'staged-edit':       { build: 'warn',    hook: 'warn',    tangle: 'replace', edit: 'replace' },
  'unstaged-edit':     { build: 'warn',    hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'foreign-held':      { build: 'warn',    hook: 'warn',    tangle: 'replace', edit: 'replace' },
  'foreign-changed':   { build: 'refuse',  hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'foreign-untracked': { build: 'refuse',  hook: 'refuse',  tangle: 'replace', edit: 'refuse' },
};

/**
 * A `SafeFileOverwriter` decides whether each file may be replaced. It then writes all the files together, and
 * warns about any content that was replaced.
 */
export class SafeFileOverwriter {
  /**
   * Warnings about replaced content are held here until the files have been written. Each is built lazily,
   * because building it may store a backup of the old content in git.
   */
  private readonly warnings = new Map<string, { place: DiagnosticPlace; problem: () => Problem }>();

  constructor(
    private readonly project: Pick<Project, 'files' | 'report'>,
    private readonly command: OverwritingCommand,
    private readonly options: CopiedOrTangledFileLookups & { force?: boolean } = {},
  ) {}

  /** Return true if a file in the working tree may be replaced. A refusal adds an error to the report. */
  mayReplace(file: string): boolean {
    const { files, report } = this.project;
    if (fileKindOnDisk(file) !== 'file') return true;
    const bytes = report.attempt(diagnosticPlaceAtLineStart(file), () => new DiskStore(files.root).read(file));
    return bytes !== undefined && this.decide({ file, bytes });
  }

  /** Return true if a Markdown document's blocks may be overwritten in the working tree. */
  mayRenew(renewal: MarkdownBlockUpdate): boolean {
    return this.decide({ file: renewal.before.path, bytes: renewal.before.saved.bytes, renewal });
  }

  /**
   * The hook always replaces the staged version of an output. Queue a warning if that would discard content
   * that the user wrote.
   */
  warnAboutStaged(content: FileToOverwrite): void {
    this.decide(content);
  }

  /**
   * Write either all the files or none. `outputs` are recorded in the ledger of generated files, so that the
   * next build may replace them.
   */
  write(writes: readonly FileWrite[], outputs = writes): void {
    const { files, report } = this.project;
    const warnings = new Report();
    for (const { place, problem } of this.warnings.values()) warnings.add(place, problem());
    writeAllAtomically(writes);
    report.include(warnings);
    if (files.repository) new WrittenOutputsLedger(files.repository).record(outputs);
  }

  private decide(content: FileToOverwrite): boolean {
    const { file } = content;
    const classified = classifyFileToOverwrite(content, this.repositoryOf(file), this.options);
    const listed = actions[classified.status][this.command];
    const action = this.options.force && listed !== 'replace' ? 'warn' : listed;
    if (action === 'refuse')
      this.project.report.add(diagnosticPlaceAtLineStart(file), this.refusalProblem(file));
    else if (action !== 'replace' && !(content.stagedId && action === 'keep')) {
      const problem = (): Problem =>
        action === 'keep' ? this.keptWarning(content) : this.replacedWarning(content, classified);
      this.warnings.set(`${file}\0${classified.id}`, {
        place: diagnosticPlaceAtLineStart(file, classified.line),
        problem,
      });
    }
    return action === 'replace' || action === 'warn';
  }

  private repositoryOf(file: string): Repository | undefined {
    return findEnclosingOrDotfilesRepository(path.dirname(file), this.project.files.repository);
  }

  private refusalProblem(file: string): Problem {
    return {
      code: 'unsafe-output',
      message: `${this.project.files.name(file)} has content that git does not hold and orgweave did not write`,
      hint:
        this.command === 'hook'
          ? 'stage it with git add, move it away, or replace it with: orgweave hook run --force'
          : 'commit it or move it away, or pass --force to replace it',
    };
  }

  private keptWarning({ file, renewal }: FileToOverwrite): Problem {
    const name = this.project.files.name(file);
    return {
      code: 'edited-output',
      message: `${name} has unstaged changes${renewal ? ' in a block' : ''}, and is left alone; the commit has the one built from what is staged`,
      // Do not suggest `git restore` for a document that is its own output, because that would also discard its
      // unstaged prose.
      hint: `move any edit to the sources, then run: ${renewal ? 'orgweave build' : `git restore ${quoteForShellIfNeeded(name)}`}`,
    };
  }

  private replacedWarning(
    { file, bytes, renewal }: FileToOverwrite,
    classified: FileEditStatusDetails,
  ): Problem {
    const repository = this.repositoryOf(file);
    const id = (classified.id ?? (repository && storeBackupBlob(repository, file)))?.slice(0, 12);
    const name = this.project.files.name(file);
    if (id && (renewal || hasGeneratedFileBanner(bytes))) {
      return {
        code: 'edited-output',
        message: `${name} had changes${renewal ? ' in a block' : ''} that its sources do not have, and was rebuilt`,
        hint: `to see what it held, run: git show ${id}`,
      };
    }
    return {
      code: 'replaced-file',
      message: `${name} was replaced, and orgweave had not written it`,
      hint: id
        ? `to get it back, run: git show ${id} > ${quoteForShellIfNeeded(`${path.basename(file)}.old`)}`
        : 'there is no git repository here, so no copy was kept',
    };
  }
}
