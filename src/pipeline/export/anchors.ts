// The ids of a page, and the names by which links find them.
import Slugger, { slug } from 'github-slugger';
import type { Anchor, Heading, Inline } from './tree.js';

/** Where a link lands, and what to call that place if the link has no words. */
export interface Landing {
  anchor: Anchor;
  label?: Inline[];
}

/** The places of a page that links can name. */
export class Anchors {
  private readonly landings = new Map<string, Landing>();
  private readonly headings: { anchor: Anchor; text: string }[] = [];
  private readonly others: { anchor: Anchor; wish: string }[] = [];

  forHeading(text: string): Anchor {
    const anchor = { id: '' };
    this.headings.push({ anchor, text });
    return anchor;
  }

  /** An anchor that the renderer has to write out. */
  explicit(wish: string): Anchor {
    const anchor = { id: '' };
    this.others.push({ anchor, wish });
    return anchor;
  }

  /** The first place with a name keeps it, both within its own file and on the page. */
  name(key: string, file: string, landing: Landing): void {
    for (const each of [key, `${file}\0${key}`]) if (!this.landings.has(each)) this.landings.set(each, landing);
  }

  find(keys: readonly string[], file?: string): Landing | undefined {
    return keys.map((key) => this.landings.get(file ? `${file}\0${key}` : key)).find(Boolean);
  }

  keys(): string[] {
    return [...this.landings.keys()].filter((key) => !key.includes('\0'));
  }

  /** Headings go first, because their ids must be the ones that GitHub gives them. */
  assignIds(): void {
    const slugger = new Slugger();
    for (const { anchor, text } of this.headings) {
      anchor.id = slugger.slug(text);
      anchor.isOurs = slug(text) === '';
    }
    for (const { anchor } of this.headings) {
      if (anchor.isOurs) anchor.id = slugger.slug('section');
      this.name(`#${anchor.id}`, '', { anchor });
    }
    for (const { anchor, wish } of this.others) {
      anchor.id = slugger.slug(/[\p{L}\p{N}]/u.test(wish) ? wish : 'anchor');
    }
  }
}

export const landingOf = ({ anchor, title }: Heading): Landing => ({ anchor, label: title });
