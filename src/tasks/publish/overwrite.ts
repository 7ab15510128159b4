// The one rule for replacing a file: what each command does about each kind of content.

import path from 'node:path';
import { atFile, type Place, type Problem } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import { Disk, kindOnDisk } from '../../base/files/disk.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { storeCopy } from '../../base/git/objects.js';
import { repositoryFor } from '../../base/git/repository.js';
import type { Repository } from '../../base/git/run.js';
import { shellWord } from '../../base/git/shell.js';
import type { Project } from '../../pipeline/project/project.js';
import { Ledger } from './ledger.js';
import type { Renewal } from './renewal.js';
import { hasBanner } from './saved-text.js';
import { type Classified, type Content, classify, type Provenance, type Standing } from './standing.js';

/** `build` stands for `init`, `--fix` and the targets of `eject` too. `edit` is for the document that `eject` rewrites. */
type Command = 'build' | 'hook' | 'tangle' | 'edit';

/** `warn` replaces the file and says how to get it back. `--force` turns `keep` and `refuse` into `warn`. */
type Action = 'replace' | 'warn' | 'keep' | 'refuse';

// biome-ignore format: a table, which docs/safety.md repeats for users
const actions: Record<Standing, Record<Command, Action>> = {
  'built':             { build: 'replace', hook: 'replace', tangle: 'replace', edit: 'replace' },
  'unverified':        { build: 'replace', hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'staged-edit':       { build: 'warn',    hook: 'warn',    tangle: 'replace', edit: 'replace' },
  'unstaged-edit':     { build: 'warn',    hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'foreign-held':      { build: 'warn',    hook: 'warn',    tangle: 'replace', edit: 'replace' },
  'foreign-changed':   { build: 'refuse',  hook: 'keep',    tangle: 'replace', edit: 'refuse' },
  'foreign-untracked': { build: 'refuse',  hook: 'refuse',  tangle: 'replace', edit: 'refuse' },
};

/** Decides for each file whether it may be replaced, then writes all of them and warns of what was replaced. */
export class Overwriter {
  /** Warnings that are true only once the files are written. Making one may store a copy in git. */
  private readonly warnings = new Map<string, { place: Place; problem: () => Problem }>();

  constructor(
    private readonly project: Pick<Project, 'files' | 'report'>,
    private readonly command: Command,
    private readonly options: Provenance & { force?: boolean } = {},
  ) {}

  /** Whether the file in the work tree may be replaced. A refusal is an error in the report. */
  mayReplace(file: string): boolean {
    const { files, report } = this.project;
    if (kindOnDisk(file) !== 'file') return true;
    const bytes = report.attempt(atFile(file), () => new Disk(files.root).read(file));
    return bytes !== undefined && this.decide({ file, bytes });
  }

  /** `mayReplace`, for the blocks of a document in the work tree that is its own output. */
  mayRenew(renewal: Renewal): boolean {
    return this.decide({ file: renewal.before.path, bytes: renewal.before.saved.bytes, renewal });
  }

  /** Records a warning for staged content. The hook always replaces that. */
  noteStaged(content: Content): void {
    this.decide(content);
  }

  /** Writes all the files or none. `outputs` are those among them that the next build may replace. */
  write(writes: readonly Write[], outputs = writes): void {
    const { files, report } = this.project;
    const warnings = new Report();
    for (const { place, problem } of this.warnings.values()) warnings.add(place, problem());
    writeAll(writes);
    report.include(warnings);
    if (files.repository) new Ledger(files.repository).record(outputs);
  }

  private decide(content: Content): boolean {
    const { file } = content;
    const classified = classify(content, this.repositoryOf(file), this.options);
    const listed = actions[classified.standing][this.command];
    const action = this.options.force && listed !== 'replace' ? 'warn' : listed;
    if (action === 'refuse') this.project.report.add(atFile(file), this.refusal(file));
    else if (action !== 'replace' && !(content.stagedId && action === 'keep')) {
      const problem = (): Problem =>
        action === 'keep' ? this.kept(content) : this.replaced(content, classified);
      this.warnings.set(`${file}\0${classified.id}`, { place: atFile(file, classified.line), problem });
    }
    return action === 'replace' || action === 'warn';
  }

  private repositoryOf(file: string): Repository | undefined {
    return repositoryFor(path.dirname(file), this.project.files.repository);
  }

  private refusal(file: string): Problem {
    return {
      code: 'unsafe-output',
      message: `${this.project.files.name(file)} has content that git does not hold and orgweave did not write`,
      hint:
        this.command === 'hook'
          ? 'stage it with git add, move it away, or replace it with: orgweave hook run --force'
          : 'commit it or move it away, or pass --force to replace it',
    };
  }

  private kept({ file, renewal }: Content): Problem {
    const name = this.project.files.name(file);
    return {
      code: 'edited-output',
      message: `${name} has unstaged changes${renewal ? ' in a block' : ''}, and is left alone; the commit has the one built from what is staged`,
      // To restore a document would take its unstaged prose too.
      hint: `move any edit to the sources, then run: ${renewal ? 'orgweave build' : `git restore ${shellWord(name)}`}`,
    };
  }

  private replaced({ file, bytes, renewal }: Content, classified: Classified): Problem {
    const repository = this.repositoryOf(file);
    const id = (classified.id ?? (repository && storeCopy(repository, file)))?.slice(0, 12);
    const name = this.project.files.name(file);
    if (id && (renewal || hasBanner(bytes))) {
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
        ? `to get it back, run: git show ${id} > ${shellWord(`${path.basename(file)}.old`)}`
        : 'there is no git repository here, so no copy was kept',
    };
  }
}
