// This module assigns the anchor ids of a page, and records the names by which links refer to the anchors.
import Slugger, { slug } from 'github-slugger';
import type { Anchor, Heading, Inline } from './tree.js';

/**
 * An `AnchorWithDefaultLinkText` holds the anchor that a link leads to, and the text to show if the link has no
 * description.
 */
export interface AnchorWithDefaultLinkText {
  anchor: Anchor;
  label?: Inline[];
}

/** An `AnchorRegistry` holds every position on one page that a link can point to. */
export class AnchorRegistry {
  private readonly anchorsByKey = new Map<string, AnchorWithDefaultLinkText>();
  private readonly headings: { anchor: Anchor; text: string }[] = [];
  private readonly explicitAnchors: { anchor: Anchor; preferredId: string }[] = [];

  forHeading(text: string): Anchor {
    const anchor = { id: '' };
    this.headings.push({ anchor, text });
    return anchor;
  }

  /**
   * Create an anchor that belongs to no heading, so the renderer has to write it out. Its id will be a unique
   * slug of `preferredId`.
   */
  createExplicit(preferredId: string): Anchor {
    const anchor = { id: '' };
    this.explicitAnchors.push({ anchor, preferredId });
    return anchor;
  }

  /**
   * Register an anchor under a key that links can look up, such as `*intro` or `#setup`. A lookup can cover the
   * whole page, or only the anchors from one file. If two anchors have the same key, the first one wins.
   */
  register(key: string, file: string, landing: AnchorWithDefaultLinkText): void {
    for (const each of [key, `${file}\0${key}`])
      if (!this.anchorsByKey.has(each)) this.anchorsByKey.set(each, landing);
  }

  find(keys: readonly string[], file?: string): AnchorWithDefaultLinkText | undefined {
    return keys.map((key) => this.anchorsByKey.get(file ? `${file}\0${key}` : key)).find(Boolean);
  }

  keys(): string[] {
    return [...this.anchorsByKey.keys()].filter((key) => !key.includes('\0'));
  }

  /**
   * Give every anchor its id. Headings get theirs first, because those must match the ids that GitHub
   * generates.
   */
  assignIds(): void {
    const slugger = new Slugger();
    for (const { anchor, text } of this.headings) {
      anchor.id = slugger.slug(text);
      anchor.needsExplicitId = slug(text) === '';
    }
    for (const { anchor } of this.headings) {
      if (anchor.needsExplicitId) anchor.id = slugger.slug('section');
      this.register(`#${anchor.id}`, '', { anchor });
    }
    for (const { anchor, preferredId } of this.explicitAnchors) {
      anchor.id = slugger.slug(/[\p{L}\p{N}]/u.test(preferredId) ? preferredId : 'anchor');
    }
  }
}

export const anchorAndTitleOfHeading = ({ anchor, title }: Heading): AnchorWithDefaultLinkText => ({
  anchor,
  label: title,
});
