import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/files/store.js';
import { gitFolder, type Repository } from '../../base/git/run.js';

const ledgerName = 'orgweave-outputs';
/** Noted in a ledger that a build began, in a repository that may never have had the hook. */
const beganWithBuild = 'began with';

export const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** What ledgers of the first release have in place of a digest. */
function timeStampOf(file: string): string {
  const { ino, size, mtimeNs } = statSync(file, { bigint: true });
  return `${ino}:${size}:${mtimeNs}`;
}

/**
 * Remembers which working files are as orgweave last wrote them, so that the hook can tell an earlier build
 * from a hand edit. It is a hint: without it, the hook warns and keeps more.
 */
export class Ledger {
  private readonly file: string;

  constructor(repository: Repository) {
    this.file = path.join(gitFolder(repository), ledgerName);
  }

  /** Whether the hook, or its install, began the ledger. */
  get isFromHook(): boolean {
    return existsSync(this.file) && !this.notes()[beganWithBuild];
  }

  start(): void {
    if (!existsSync(this.file)) this.save({});
  }

  discard(): void {
    orNothing(() => rmSync(this.file, { force: true }));
  }

  record(outputs: readonly { path: string; bytes: Buffer }[]): void {
    if (outputs.length === 0) return;
    if (!existsSync(this.file)) this.save({ [beganWithBuild]: 'build' });
    this.save(Object.fromEntries(outputs.map(({ path: output, bytes }) => [output, digestOf(bytes)])));
  }

  isUntouched(output: string): boolean {
    const noted = this.notes()[output];
    if (!noted) return false;
    return (
      noted === orNothing(() => (noted.includes(':') ? timeStampOf(output) : digestOf(readFileSync(output))))
    );
  }

  /** Whether this has not been said before. From now on it has. */
  isNews(subject: string): boolean {
    const key = `said ${subject}`;
    if (this.notes()[key]) return false;
    this.save({ [key]: 'once' });
    return true;
  }

  private save(changes: Record<string, string>): void {
    orNothing(() => writeFileSync(this.file, JSON.stringify({ ...this.notes(), ...changes })));
  }

  private notes(): Record<string, string> {
    return orNothing(() => JSON.parse(readFileSync(this.file, 'utf8'))) ?? {};
  }
}
