// This module keeps the ledger, a file in `.git` that records which outputs orgweave has written.

import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { ignoreAnyError, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { pathRelativeToRepositoryTop, type Repository } from '../../base/git/run.js';
import {
  blockTextsLostOnRebuild,
  type MarkdownBlockUpdate,
  markdownBlockContentsIn,
  type OutputPathAndBytes,
} from './renewal.js';
import { undoGitCheckoutConversions } from './saved-text.js';

const ledgerFileName = 'orgweave-outputs';
/**
 * An existing ledger file normally shows that the hook was installed. A build can create the file too, and then
 * adds this key to tell the two cases apart.
 */
const createdByBuildKey = 'began with';

/**
 * The ledger remembers this many versions of each output, because a stash or another branch may bring back an
 * earlier build.
 */
const maxVersions = 8;

const checksumOf = (bytes: Buffer): string => crc32(undoGitCheckoutConversions(bytes)).toString(16);

const fileStampOf = (file: string): string | undefined =>
  undefinedOnExpectedError(() => {
    const { ino, size, mtimeNs } = statSync(file, { bigint: true });
    return `${ino}:${size}:${mtimeNs}`;
  });

/**
 * The `WrittenOutputsLedger` records what orgweave wrote, so that an earlier build can be told from a manual
 * edit. If the ledger is lost, more files are treated as edited.
 */
export class WrittenOutputsLedger {
  private readonly file: string;
  private notes: Record<string, string | undefined>;

  constructor(private readonly repository: Repository) {
    this.file = path.join(repository.gitFolder, ledgerFileName);
    this.notes =
      undefinedOnExpectedError(() => JSON.parse(readFileSync(this.file, 'utf8')), ignoreAnyError) ?? {};
  }

  /** This is true if the ledger was created by the hook or by `hook install`. */
  get wasCreatedByHook(): boolean {
    return existsSync(this.file) && !this.notes[createdByBuildKey];
  }

  ensureExists(): void {
    if (!existsSync(this.file)) this.save({});
  }

  discard(): void {
    undefinedOnExpectedError(() => rmSync(this.file, { force: true }));
  }

  record(outputs: readonly OutputPathAndBytes[]): void {
    if (outputs.length === 0) return;
    if (!existsSync(this.file)) this.save({ [createdByBuildKey]: 'build' });
    const entries = outputs.flatMap(({ path: output, bytes, renewal }) => {
      // In a document that is its own output, record only the blocks. The author wrote the rest, so the whole
      // file must not count as generated.
      if (renewal) return [[output, undefined], this.blocksEntry(renewal)];
      const versions = new Set([checksumOf(bytes), ...this.checksumsOf(output)]);
      return [
        [output, fileStampOf(output)],
        [this.versionsKey(output), [...versions].slice(0, maxVersions).join(' ')],
      ];
    });
    this.save(Object.fromEntries(entries));
  }

  /** Return true if a file's inode, size and modification time are the same as when orgweave last wrote it. */
  isUntouched(output: string): boolean {
    const stamp = fileStampOf(output);
    return stamp !== undefined && this.notes[output] === stamp;
  }

  /**
   * Return true if a recent build wrote exactly these bytes to the file, ignoring changes made by a checkout.
   */
  hasWritten(output: string, bytes: Buffer): boolean {
    return this.checksumsOf(output).includes(checksumOf(bytes));
  }

  /** Return true if a recent build of a document wrote the given text into one of its blocks. */
  hasWrittenBlock(output: string, text: string): boolean {
    return this.checksumsOf(output, 'blocks').includes(checksumOf(Buffer.from(text)));
  }

  hasRecordOf(output: string): boolean {
    return this.checksumsOf(output).length > 0 || this.notes[output] !== undefined;
  }

  /**
   * Record that a warning has been given. Return true only the first time for each subject, so that the caller
   * warns once.
   */
  markWarnedOnce(subject: string): boolean {
    const key = `said ${subject}`;
    if (this.notes[key]) return false;
    this.save({ [key]: 'once' });
    return true;
  }

  /**
   * Return the ledger entry for a Markdown document that is updated in place. The entry holds checksums of the
   * blocks that orgweave wrote. Add only the blocks that this build changed, because an unchanged block may
   * contain a manual edit.
   */
  private blocksEntry({ before, after }: MarkdownBlockUpdate): [key: string, versions: string] {
    const fresh = blockTextsLostOnRebuild({ before: after, after: before }).map((text) =>
      checksumOf(Buffer.from(text)),
    );
    const shown = new Set(markdownBlockContentsIn(after).map((text) => checksumOf(Buffer.from(text))));
    const earlier = this.checksumsOf(after.path, 'blocks');
    const versions = new Set([...fresh, ...earlier.filter((each) => shown.has(each)), ...earlier]);
    return [this.versionsKey(after.path, 'blocks'), [...versions].slice(0, maxVersions * shown.size).join(' ')];
  }

  private versionsKey(output: string, kind = 'versions'): string {
    return `${kind} of ${pathRelativeToRepositoryTop(this.repository, output)}`;
  }

  private checksumsOf(output: string, kind?: 'blocks'): string[] {
    return this.notes[this.versionsKey(output, kind)]?.split(' ') ?? [];
  }

  private save(changes: Record<string, string | undefined>): void {
    this.notes = { ...this.notes, ...changes };
    undefinedOnExpectedError(() => writeFileSync(this.file, JSON.stringify(this.notes)));
  }
}
