// Recognises the files that orgweave has copied into a site, so that a search for inputs never finds them.
// A copy cannot carry a banner, so each site has a list of its copies.

import path from 'node:path';
import { memoized } from '../collections/memoized.js';
import { orNothing } from '../diagnostics/or-nothing.js';
import { isGenerated } from './banner.js';
import { isWithin, relativePath } from './paths.js';
import type { Store } from './store.js';

/** A site in HTML has `.nojekyll` anyway, and its content means nothing to a server. */
export const listNames = { inHtml: '.nojekyll', otherwise: '.orgweave-copies' };

/** The SHA-256 digest of each copy, by its name in the site. The list's lines are those of `sha256sum`. */
export function digestsIn(list: string): Map<string, string> {
  return new Map(
    Array.from(list.matchAll(/^(\w{64}) {2}(.+)/gm), ([, digest = '', name = '']) => [name, digest]),
  );
}

export class Sites {
  constructor(
    private readonly root: string,
    private readonly store: Store,
    /** The site that `orgweave.json` names. */
    public configured?: string,
  ) {}

  withoutCopies(files: readonly string[]): string[] {
    return files.filter((file) => !this.isCopy(file));
  }

  /** A site's list counts as a copy too. */
  private isCopy(file: string): boolean {
    return (
      this.listsAround(path.dirname(file)).some((listed) => listed.has(file)) || this.mirrorsOriginal(file)
    );
  }

  /** Git may hold a site's copies and ignore their list, and then a clone has only their places to go by. */
  private mirrorsOriginal(file: string): boolean {
    const { configured, root } = this;
    if (configured === undefined || configured === root || !isWithin(configured, file)) return false;
    if (this.listedIn(configured).size > 0) return false;
    const original = this.textOf(path.join(root, relativePath(configured, file)));
    return original !== undefined && (this.hasFrontPage(configured) || original === this.textOf(file));
  }

  private hasFrontPage(folder: string): boolean {
    return isGenerated(this.textOf(path.join(folder, 'index.html')) ?? '');
  }

  private readonly listsAround = memoized((folder): Set<string>[] => {
    const above =
      folder === this.root || folder === path.dirname(folder) ? [] : this.listsAround(path.dirname(folder));
    const listed = this.listedIn(folder);
    return listed.size > 0 ? [...above, listed] : above;
  });

  private readonly listedIn = memoized((folder): Set<string> => {
    const listed = Object.values(listNames).flatMap((name) => {
      const text = this.textOf(path.join(folder, name));
      if (text === '' && this.hasFrontPage(folder)) return [name];
      return text && isGenerated(text) ? [name, ...digestsIn(text).keys()] : [];
    });
    return new Set(listed.map((name) => path.join(folder, name)));
  });

  private textOf(file: string): string | undefined {
    const kind = this.store.kind(file);
    return kind === 'file' || kind === 'unstaged'
      ? orNothing(() => this.store.read(file).toString())
      : undefined;
  }
}
