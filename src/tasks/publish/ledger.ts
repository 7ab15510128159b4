// The notes on written outputs that are kept in git's folder.
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/files/system.js';
import type { Repository } from '../../base/git/run.js';

const ledgerName = 'orgweave-outputs';
/** Noted in a ledger that a build began, in a repository that may never have had the hook. */
const beganWithBuild = 'began with';

const stampOf = (file: string): string | undefined =>
  orNothing(() => {
    const { ino, size, mtimeNs } = statSync(file, { bigint: true });
    return `${ino}:${size}:${mtimeNs}`;
  });

/**
 * Remembers which working files are as orgweave last wrote them, so that the hook can tell an earlier build
 * from a hand edit. It is a hint: without it, the hook warns and keeps more.
 */
export class Ledger {
  private readonly file: string;

  constructor(repository: Repository) {
    this.file = path.join(repository.gitFolder, ledgerName);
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

  record(outputs: readonly { path: string }[]): void {
    if (outputs.length === 0) return;
    if (!existsSync(this.file)) this.save({ [beganWithBuild]: 'build' });
    this.save(Object.fromEntries(outputs.map(({ path: output }) => [output, stampOf(output)])));
  }

  isUntouched(output: string): boolean {
    const stamp = stampOf(output);
    return stamp !== undefined && this.notes()[output] === stamp;
  }

  /** Whether this has not been said before. From now on it has. */
  isNews(subject: string): boolean {
    const key = `said ${subject}`;
    if (this.notes()[key]) return false;
    this.save({ [key]: 'once' });
    return true;
  }

  private save(changes: Record<string, string | undefined>): void {
    orNothing(() => writeFileSync(this.file, JSON.stringify({ ...this.notes(), ...changes })));
  }

  private notes(): Record<string, string> {
    return orNothing(() => JSON.parse(readFileSync(this.file, 'utf8'))) ?? {};
  }
}
