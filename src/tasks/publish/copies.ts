// An image cannot carry a banner, so a site has a list of the files that were copied into it.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { bannerText } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { isWithin, relativePath } from '../../base/files/paths.js';
import type { Write } from '../../base/files/write.js';
import { hasBanner } from './saved-text.js';

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

const ownListName = '.orgweave-copies';

/** A site in HTML has `.nojekyll` anyway, and its content means nothing to a server. */
const listNames = ['.nojekyll', ownListName];

/** The list's lines are those of `sha256sum`. */
export class Copies {
  private readonly digests = new Map<string, string>();
  private readonly lists: string[];
  /** The list that an earlier build left. */
  private readonly kept: string | undefined;

  constructor(
    private readonly files: Files,
    private readonly outDir: string,
  ) {
    this.lists = listNames.map((name) => files.confine(path.join(outDir, name)));
    this.kept = this.lists.find((list) => hasBanner(files.peek(list)));
    const text = this.kept === undefined ? '' : String(files.peek(this.kept));
    for (const [, digest = '', name = ''] of text.matchAll(/^(\w{64}) {2}(.+)/gm))
      this.digests.set(name, digest);
  }

  isBuilt(copy: string, saved: Buffer): boolean {
    return this.digests.get(this.nameOf(copy)) === digestOf(saved);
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
      ({ path: file, bytes, isRemoval }) => !isRemoval && !this.lists.includes(file) && !hasBanner(bytes),
    );
    if (copies.length === 0) return [...writes];
    const digests = new Map(this.digests);
    for (const { path: copy, bytes } of copies) digests.set(this.nameOf(copy), digestOf(bytes));
    const lines = [...digests].map(([name, digest]) => `${digest}  ${name}\n`);
    const bytes = Buffer.from(`# ${bannerText('the documents of this site')}\n${lines.join('')}`);
    const atHand = writes.find(
      (write) => this.lists.includes(write.path) && (write.bytes.length === 0 || hasBanner(write.bytes)),
    );
    const list = this.kept ?? atHand?.path ?? this.files.confine(path.join(this.outDir, ownListName));
    return [...writes.filter((write) => write.path !== list), { path: list, bytes }];
  }

  private nameOf(copy: string): string {
    return relativePath(this.outDir, copy);
  }
}
