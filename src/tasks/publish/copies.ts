// An image cannot carry a banner, so a site has a list of the files that were copied into it.
import path from 'node:path';
import { bannerText } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { relativePath } from '../../base/files/paths.js';
import { unlessRefused } from '../../base/files/store.js';
import type { Write } from '../../base/files/write.js';
import { digestOf } from './ledger.js';

/** Pages in HTML need `.nojekyll` anyway, and its content means nothing to a server. */
const listNames = { other: '.orgweave-copies', html: '.nojekyll' };

/** The list's lines are those of `sha256sum`. */
export class Copies {
  private readonly digests = new Map<string, string>();

  constructor(
    private readonly files: Files,
    private readonly outDir: string,
  ) {
    for (const listName of Object.values(listNames)) {
      const list = unlessRefused(() => files.peek(path.join(outDir, listName)))?.toString() ?? '';
      for (const [, digest = '', name = ''] of list.matchAll(/^(\w{64}) {2}(.+)/gm))
        this.digests.set(name, digest);
    }
  }

  isUntouched(copy: string, saved: Buffer): boolean {
    return this.digests.get(this.nameOf(copy)) === digestOf(saved);
  }

  originalOf(copy: string): string {
    return path.join(this.files.root, this.nameOf(copy));
  }

  /** The list with these copies in it, if the site needs one. */
  listWith(copies: readonly Write[], isHtml: boolean): Write[] {
    const digests = new Map(this.digests);
    for (const { path: copy, bytes } of copies) digests.set(this.nameOf(copy), digestOf(bytes));
    if (digests.size === 0 && !isHtml) return [];
    const lines = [...digests].map(([name, digest]) => `${digest}  ${name}\n`);
    const text = lines.length > 0 ? `# ${bannerText('the documents of this site')}\n${lines.join('')}` : '';
    return [
      { path: path.join(this.outDir, isHtml ? listNames.html : listNames.other), bytes: Buffer.from(text) },
    ];
  }

  private nameOf(copy: string): string {
    return relativePath(this.outDir, copy);
  }
}
