// Makes each link to a place in a document lead to the chapter that has it.

import path from 'node:path';
import { decoded } from '../../../export/address.js';
import { tagPattern } from '../../../export/safe-html.js';
import { escapeHtml, unescapeHtml, urlFrom } from '../../renderer.js';
import type { Chapter } from './chapters.js';

const tags = new RegExp(tagPattern, 'g');

/** The author's own HTML has been cleaned, so it quotes and escapes values as ours does. */
function attribute(tag: string, pattern: RegExp): string | undefined {
  const value = pattern.exec(tag)?.[1];
  return value && unescapeHtml(value);
}

/** It reads the finished HTML, so that ids and links in the author's own HTML count too. */
export class Links {
  /** By a document's front page and an id, the chapters that have it. A footnote may be in several. */
  private readonly holders = new Map<string, Chapter[]>();

  note(chapter: Chapter, html: string): void {
    for (const [tag] of html.matchAll(tags)) {
      const id = attribute(tag, / (?:id|name)="([^"]*)/);
      if (id === undefined) continue;
      const key = `${chapter.job.output}#${id}`;
      this.holders.set(key, [...(this.holders.get(key) ?? []), chapter]);
    }
  }

  holderOf(front: string, id: string, near?: Chapter): Chapter | undefined {
    const holders = this.holders.get(`${front}#${id}`);
    return holders?.find((each) => each === near) ?? holders?.[0];
  }

  redirected(chapter: Chapter, html: string): string {
    return html.replace(tags, (tag) => {
      const href = attribute(tag, /^<a\b[^>]* href="([^"]*)/);
      const [, page, fragment = ''] = /^([^#:]*)#(.*)$/s.exec(href ?? '') ?? [];
      if (page === undefined) return tag;
      const front = page ? path.resolve(path.dirname(chapter.file), decoded(page)) : chapter.job.output;
      const file = fragment || page ? this.holderOf(front, decoded(fragment), chapter)?.file : front;
      if (file === undefined || (file === chapter.file && !page)) return tag;
      const address = urlFrom(chapter.file, file) + (fragment && `#${fragment}`);
      return tag.replace(/(?<=\shref=")[^"]*/, () => escapeHtml(address));
    });
  }
}
