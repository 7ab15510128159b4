// Keeps a site's list of the files that were copied into it.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { bannerText } from '../../base/files/banner.js';
import { realPathOnDisk } from '../../base/files/disk.js';
import type { Files } from '../../base/files/files.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import { digestsIn, listNames } from '../../base/files/sites.js';
import { redacted } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { hasBanner } from './saved-text.js';

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** Gives a reader of the files that a build may remove. It finds nothing behind a symlink, so nothing is removed through one. */
export function removableReader(files: Files): (file: string) => Buffer | undefined {
  const onDisk = files.onDisk();
  return (file) =>
    realPathOnDisk(file) === file ? orNothing(() => files.peek(file) ?? onDisk.peek(file)) : undefined;
}

export class Copies {
  private readonly digests: Map<string, string>;
  private readonly lists: string[];
  /** The list that an earlier build left. */
  private readonly kept: string | undefined;

  constructor(
    private readonly files: Files,
    private readonly outDir: string,
  ) {
    this.lists = Object.values(listNames).map((name) => files.confine(path.join(outDir, name)));
    this.kept = this.lists.find((list) => hasBanner(files.peek(list)));
    this.digests = digestsIn(this.kept === undefined ? '' : String(files.peek(this.kept)));
  }

  /** A checkout may have passed the copy through a smudge filter. */
  isBuilt(copy: string, saved: Buffer): boolean {
    const digest = this.digests.get(this.nameOf(copy));
    if (digest === undefined) return false;
    return digest === digestOf(saved) || digest === digestOf(redacted(this.files.store, copy, saved));
  }

  /** The copies of earlier builds that are still as they were written. */
  unchanged(): string[] {
    const read = removableReader(this.files);
    return [...this.digests.keys()]
      .map((name) => path.join(this.outDir, name))
      .filter((copy) => {
        const saved = this.holds(copy) ? read(copy) : undefined;
        return saved !== undefined && this.isBuilt(copy, saved);
      });
  }

  holds(file: string): boolean {
    return isWithin(this.outDir, file);
  }

  originalOf(copy: string): string {
    return path.join(this.files.root, this.nameOf(copy));
  }

  /** The site's files, and the list brought up to date. */
  withList(writes: readonly Write[]): Write[] {
    const copies = writes.filter(
      ({ path: file, bytes, isRemoval }) =>
        !isRemoval && this.holds(file) && !this.lists.includes(file) && !hasBanner(bytes),
    );
    const digests = new Map(this.digests);
    for (const { path: file, isRemoval } of writes) if (isRemoval) digests.delete(this.nameOf(file));
    if (copies.length === 0 && digests.size === this.digests.size) return [...writes];
    for (const { path: copy, bytes } of copies) digests.set(this.nameOf(copy), digestOf(bytes));
    const lines = [...digests].map(([name, digest]) => `${digest}  ${name}\n`);
    const bytes = Buffer.from(`# ${bannerText('the documents of this site')}\n${lines.join('')}`);
    const atHand = writes.find(
      (write) => this.lists.includes(write.path) && (write.bytes.length === 0 || hasBanner(write.bytes)),
    );
    const list = this.kept ?? atHand?.path ?? this.files.confine(path.join(this.outDir, listNames.otherwise));
    return [...writes.filter((write) => write.path !== list), { path: list, bytes }];
  }

  private nameOf(copy: string): string {
    return relativePath(this.outDir, copy);
  }
}
