import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../base/files/store.js';
import { gitFolder, type Repository } from '../../base/git/run.js';

const stampOf = (file: string): string | undefined =>
  orNothing(() => {
    const { ino, size, mtimeNs } = statSync(file, { bigint: true });
    return `${ino}:${size}:${mtimeNs}`;
  });

/**
 * Remembers which working files are as orgweave last wrote them, so that the hook can tell an earlier build
 * from a hand edit. Only the hook starts one. It is a hint: without it, the hook warns and keeps more.
 */
export class Ledger {
  private readonly file: string;

  constructor(repository: Repository) {
    this.file = path.join(gitFolder(repository), 'orgweave-outputs');
  }

  start(): void {
    if (!existsSync(this.file)) orNothing(() => writeFileSync(this.file, '{}'));
  }

  discard(): void {
    orNothing(() => rmSync(this.file, { force: true }));
  }

  record(outputs: readonly { path: string }[]): void {
    if (outputs.length === 0 || !existsSync(this.file)) return;
    const stamps = Object.fromEntries(outputs.map(({ path: output }) => [output, stampOf(output)]));
    orNothing(() => writeFileSync(this.file, JSON.stringify({ ...this.stamps(), ...stamps })));
  }

  isUntouched(output: string): boolean {
    const stamp = stampOf(output);
    return stamp !== undefined && this.stamps()?.[output] === stamp;
  }

  private stamps(): Record<string, string> | undefined {
    return orNothing(() => JSON.parse(readFileSync(this.file, 'utf8')));
  }
}
