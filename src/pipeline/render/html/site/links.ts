// This module redirects each link with a `#fragment` to the page of the split site that contains its target.

import path from 'node:path';
import { tryDecodeUri } from '../../../export/address.js';
import { htmlTagPattern } from '../../../export/safe-html.js';
import { escapeHtml, relativeUrlFromOutputToFile, unescapeHtml } from '../../renderer.js';
import type { Chapter } from './chapters.js';

const anyTag = new RegExp(htmlTagPattern, 'g');

/**
 * Extract and unescape the value of an attribute. A simple pattern is enough, because sanitising has made the
 * author's HTML quote and escape values in the same way as ours.
 */
function attributeValue(tag: string, pattern: RegExp): string | undefined {
  const value = pattern.exec(tag)?.[1];
  return value && unescapeHtml(value);
}

/**
 * A `CrossChapterLinkRewriter` points each `#fragment` link to the chapter that contains its target. It scans
 * rendered HTML, so that it also sees the ids and links in the author's raw HTML.
 */
export class CrossChapterLinkRewriter {
  /**
   * `chaptersById` maps an HTML id to the chapters that contain it. A repeated footnote puts one id in several
   * chapters. Each key starts with the path of the document's front page, as in `index.html#fn.1`.
   */
  private readonly chaptersById = new Map<string, Chapter[]>();

  recordIds(chapter: Chapter, html: string): void {
    for (const [tag] of html.matchAll(anyTag)) {
      const id = attributeValue(tag, / (?:id|name)="([^"]*)/);
      if (id === undefined) continue;
      const key = `${chapter.job.output}#${id}`;
      this.chaptersById.set(key, [...(this.chaptersById.get(key) ?? []), chapter]);
    }
  }

  /**
   * Find the chapter of a document that contains an HTML id. `front` identifies the document by the path of its
   * front page. If several chapters contain the id, prefer the chapter given as `near`.
   */
  chapterWithId(front: string, id: string, near?: Chapter): Chapter | undefined {
    const holders = this.chaptersById.get(`${front}#${id}`);
    return holders?.find((each) => each === near) ?? holders?.[0];
  }

  redirectLinks(chapter: Chapter, html: string): string {
    return html.replace(anyTag, (tag) => {
      const href = attributeValue(tag, /^<a\b[^>]* href="([^"]*)/);
      const [, page, fragment = ''] = /^([^#:]*)#(.*)$/s.exec(href ?? '') ?? [];
      if (page === undefined) return tag;
      const front = page ? path.resolve(path.dirname(chapter.file), tryDecodeUri(page)) : chapter.job.output;
      const file = fragment || page ? this.chapterWithId(front, tryDecodeUri(fragment), chapter)?.file : front;
      if (file === undefined || (file === chapter.file && !page)) return tag;
      const address = relativeUrlFromOutputToFile(chapter.file, file) + (fragment && `#${fragment}`);
      return tag.replace(/(?<=\shref=")[^"]*/, () => escapeHtml(address));
    });
  }
}
