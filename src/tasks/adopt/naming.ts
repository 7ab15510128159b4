// Markers for a source file: what they are called, where they may stand, and how a directive finds them.

import { linkPath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Language } from '../../syntax/code/language.js';
import { certainComment, languageOf } from '../../syntax/code/languages.js';
import { markerKey, markersOf } from '../../syntax/code/markers.js';
import { isContinued, linesInForms, linesInStrings } from '../../syntax/code/outline.js';
import { escapeLink } from '../../syntax/org/syntax.js';

export const linkTo = (document: string, file: string, search?: string): string =>
  `[[${escapeLink(linkPath(document, file) + (search ? `::${search}` : ''))}]]`;

export const quoted = (value: string): string => `"${value.replaceAll('"', '\\"')}"`;

const longestName = 40;

/** Lines that must stay first or second in a file, such as `#!` and `-*- … -*-`. */
const worksOnlyAtTop = /^#!|^<\?|-\*-.*-\*-|coding[:=]|^---$|^# *(?:syntax|escape)=|^@charset|^#lang /;

/** How many lines have to stay at the top of the file. */
export function pinnedLines({ lines }: Source): number {
  return lines.slice(0, 2).findLastIndex((line) => worksOnlyAtTop.test(line)) + 1;
}

/** Lower-case words joined by hyphens: as many as fit, and the first in any case. */
function slugOf(wish: string): string {
  const [first = 'code', ...words] =
    wish
      .normalize()
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  let slug = first;
  for (const word of words) {
    if (slug.length + 1 + word.length > longestName) break;
    slug += `-${word}`;
  }
  return slug;
}

/** Gives out names for new marker pairs in one file, and spells their lines. */
export class MarkerWriter {
  private readonly syntax: Language['comment'];
  /**
   * org-transclusion finds a bare name inside a longer one, so a search has the comment characters too. But
   * only Lisp's: to Org, a search that starts with "#" is for a custom id.
   */
  private readonly searchStart: string;
  private readonly taken: string[];
  private readonly text: string;

  constructor(private readonly source: Source) {
    this.syntax = certainComment(source);
    this.searchStart = this.syntax?.open.startsWith(';') ? this.syntax.open : '';
    this.taken = markersOf(source).all.map(({ name }) => markerKey(name));
    this.text = markerKey(source.text);
  }

  get canWrite(): boolean {
    return this.syntax !== undefined;
  }

  /** Whether a comment line above this line leaves the code's meaning as it is. */
  fitsBefore(line: number): boolean {
    const { source } = this;
    const { lineComment } = languageOf(source);
    // Comments with two ends do not nest.
    const closed = lineComment && !this.syntax?.close ? linesInStrings(source) : linesInForms(source);
    return this.canWrite && line > pinnedLines(source) && !isContinued(source, line) && !closed.has(line);
  }

  name(wish: string): string {
    const base = slugOf(wish);
    let name = base;
    for (let count = 2; !this.isFree(name); count++) name = `${base}-${count}`;
    this.taken.push(name);
    return name;
  }

  search(text: string): string {
    return this.searchStart + text;
  }

  line(text: string): string {
    return `${this.syntax?.open}${text}${this.syntax?.close}`;
  }

  /** Whether a search for these markers would find nothing else, and no other search would find them. */
  private isFree(name: string): boolean {
    const clashes = (other: string): boolean =>
      this.searchStart || !other ? other === name : other.endsWith(name) || name.endsWith(other);
    const isInText = (side: string): boolean => this.text.includes(this.search(`${name}_${side}`));
    return !this.taken.some(clashes) && !isInText('begin') && !isInText('end');
  }
}

/** A directive for the lines between two markers, in the form that org-transclusion understands. */
export function betweenMarkers(
  document: string,
  file: string,
  language: string,
  begin: string,
  end: string,
): string {
  return `${linkTo(document, file, begin)} :lines 2- :src ${language} :end ${quoted(end)}`;
}
