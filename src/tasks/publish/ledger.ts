// The notes on written outputs that are kept in git's folder.

import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { anyError, orNothing } from '../../base/diagnostics/or-nothing.js';
import { nameIn, type Repository } from '../../base/git/run.js';
import { type Renewal, type Renewing, textsLostBy, textsShownIn } from './renewal.js';
import { beforeCheckout } from './saved-text.js';

const ledgerName = 'orgweave-outputs';
/** The key that marks a ledger created by `build`. Such a repository may never have had the hook. */
const beganWithBuild = 'began with';

/** A stash or another branch may bring back an earlier build. */
const mostVersions = 8;

const checksumOf = (bytes: Buffer): string => crc32(beforeCheckout(bytes)).toString(16);

const stampOf = (file: string): string | undefined =>
  orNothing(() => {
    const { ino, size, mtimeNs } = statSync(file, { bigint: true });
    return `${ino}:${size}:${mtimeNs}`;
  });

/**
 * Remembers what orgweave wrote, to tell an earlier build from a hand edit. Without it, more files are
 * taken for edited.
 */
export class Ledger {
  private readonly file: string;
  private notes: Record<string, string | undefined>;

  constructor(private readonly repository: Repository) {
    this.file = path.join(repository.gitFolder, ledgerName);
    this.notes = orNothing(() => JSON.parse(readFileSync(this.file, 'utf8')), anyError) ?? {};
  }

  /** Whether the hook, or its install, began the ledger. */
  get isFromHook(): boolean {
    return existsSync(this.file) && !this.notes[beganWithBuild];
  }

  start(): void {
    if (!existsSync(this.file)) this.save({});
  }

  discard(): void {
    orNothing(() => rmSync(this.file, { force: true }));
  }

  record(outputs: readonly Renewing[]): void {
    if (outputs.length === 0) return;
    if (!existsSync(this.file)) this.save({ [beganWithBuild]: 'build' });
    const entries = outputs.flatMap(({ path: output, bytes, renewal }) => {
      // The rest of such a file is its author's, so the file as a whole must not count as ours.
      if (renewal) return [[output, undefined], this.blocksEntry(renewal)];
      const versions = new Set([checksumOf(bytes), ...this.versionsOf(output)]);
      return [
        [output, stampOf(output)],
        [this.versionsKey(output), [...versions].slice(0, mostVersions).join(' ')],
      ];
    });
    this.save(Object.fromEntries(entries));
  }

  isUntouched(output: string): boolean {
    const stamp = stampOf(output);
    return stamp !== undefined && this.notes[output] === stamp;
  }

  /** Whether one of the last builds of the file gave these bytes. */
  hasWritten(output: string, bytes: Buffer): boolean {
    return this.versionsOf(output).includes(checksumOf(bytes));
  }

  /** Whether one of the last builds of a document put this text into one of its blocks. */
  hasShown(output: string, text: string): boolean {
    return this.versionsOf(output, 'blocks').includes(checksumOf(Buffer.from(text)));
  }

  knows(output: string): boolean {
    return this.versionsOf(output).length > 0 || this.notes[output] !== undefined;
  }

  /** Notes that a warning was given, and tells whether this was the first time. */
  markWarnedOnce(subject: string): boolean {
    const key = `said ${subject}`;
    if (this.notes[key]) return false;
    this.save({ [key]: 'once' });
    return true;
  }

  /** Of a document that is its own output, the versions are those of its blocks. One that the build has left as it was may hold an edit. */
  private blocksEntry({ before, after }: Renewal): [key: string, versions: string] {
    const fresh = textsLostBy({ before: after, after: before }).map((text) => checksumOf(Buffer.from(text)));
    const shown = new Set(textsShownIn(after).map((text) => checksumOf(Buffer.from(text))));
    const earlier = this.versionsOf(after.path, 'blocks');
    const versions = new Set([...fresh, ...earlier.filter((each) => shown.has(each)), ...earlier]);
    return [
      this.versionsKey(after.path, 'blocks'),
      [...versions].slice(0, mostVersions * shown.size).join(' '),
    ];
  }

  private versionsKey(output: string, kind = 'versions'): string {
    return `${kind} of ${nameIn(this.repository, output)}`;
  }

  private versionsOf(output: string, kind?: 'blocks'): string[] {
    return this.notes[this.versionsKey(output, kind)]?.split(' ') ?? [];
  }

  private save(changes: Record<string, string | undefined>): void {
    this.notes = { ...this.notes, ...changes };
    orNothing(() => writeFileSync(this.file, JSON.stringify(this.notes)));
  }
}
