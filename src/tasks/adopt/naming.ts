// This module names new markers in a source file, decides where they can be inserted, and writes the directives
// that refer to them.

import { relativeLinkPath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import type { Language } from '../../syntax/code/language.js';
import { commentSyntaxIfCertain, languageOf } from '../../syntax/code/languages.js';
import { markerIndexOf, normaliseMarkerName } from '../../syntax/code/markers.js';
import {
  isContinuationLine,
  linesStartingInStrings,
  linesStartingInsideForms,
} from '../../syntax/code/outline.js';
import { escapeOrgLinkTarget } from '../../syntax/org/syntax.js';

export const orgLinkToFile = (document: string, file: string, search?: string): string =>
  `[[${escapeOrgLinkTarget(relativeLinkPath(document, file) + (search ? `::${search}` : ''))}]]`;

export const quoteDirectiveValue = (value: string): string => `"${value.replaceAll('"', '\\"')}"`;

const maxNameLength = 40;

/**
 * This pattern matches lines that work only as the first or second line of a file, such as `#!/bin/sh` and
 * `-*- lexical-binding: t -*-`.
 */
const worksOnlyAtTop = /^#!|^<\?|-\*-.*-\*-|coding[:=]|^---$|^# *(?:syntax|escape)=|^@charset|^#lang /;

/** Count the lines that must stay at the top of a file, such as a shebang. No marker may go above them. */
export function countLinesRequiredAtTop({ lines }: Source): number {
  return lines.slice(0, 2).findLastIndex((line) => worksOnlyAtTop.test(line)) + 1;
}

/**
 * Turn a title into lower-case words joined by hyphens, such as `key-bindings`. Words past the length limit are
 * dropped, but the first word is always kept.
 */
function slugOf(title: string): string {
  const [first = 'code', ...words] =
    title
      .normalize()
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  let slug = first;
  for (const word of words) {
    if (slug.length + 1 + word.length > maxNameLength) break;
    slug += `-${word}`;
  }
  return slug;
}

/**
 * A `NewMarkerGenerator` chooses unique names for new marker pairs in one file, and formats the marker lines.
 */
export class NewMarkerGenerator {
  private readonly commentSyntax: Language['comment'];
  /**
   * In Lisp files, a directive searches for `;; theme_begin`, because a bare `theme_begin` would also match
   * `dark_theme_begin` in org-transclusion. Other languages get no comment prefix, because Org would read
   * `# theme_begin` as a custom id.
   */
  private readonly searchPrefix: string;
  private readonly takenNames: string[];
  private readonly text: string;

  constructor(private readonly source: Source) {
    this.commentSyntax = commentSyntaxIfCertain(source);
    this.searchPrefix = this.commentSyntax?.open.startsWith(';') ? this.commentSyntax.open : '';
    this.takenNames = markerIndexOf(source).all.map(({ name }) => normaliseMarkerName(name));
    this.text = normaliseMarkerName(source.text);
  }

  get canWrite(): boolean {
    return this.commentSyntax !== undefined;
  }

  /** Check whether a comment line can be inserted above the given line without changing what the code means. */
  canInsertBefore(line: number): boolean {
    const { source } = this;
    const { lineComment } = languageOf(source);
    // A marker is never safe inside a string. Inside a form, it is safe only as a line comment, because block
    // comments such as `<!-- -->` do not nest.
    const unsafeLines =
      lineComment && !this.commentSyntax?.close
        ? linesStartingInStrings(source)
        : linesStartingInsideForms(source);
    return (
      this.canWrite &&
      line > countLinesRequiredAtTop(source) &&
      !isContinuationLine(source, line) &&
      !unsafeLines.has(line)
    );
  }

  reserveName(title: string): string {
    const base = slugOf(title);
    let name = base;
    for (let count = 2; !this.isFree(name); count++) name = `${base}-${count}`;
    this.takenNames.push(name);
    return name;
  }

  searchTextFor(text: string): string {
    return this.searchPrefix + text;
  }

  commentLineFor(text: string): string {
    return `${this.commentSyntax?.open}${text}${this.commentSyntax?.close}`;
  }

  /**
   * Check whether a name is safe for a new pair of markers. A search for the new markers must match nothing
   * that is already in the file, and a search for an existing marker must not match the new ones.
   */
  private isFree(name: string): boolean {
    const clashes = (other: string): boolean =>
      this.searchPrefix || !other ? other === name : other.endsWith(name) || name.endsWith(other);
    const isInText = (side: string): boolean => this.text.includes(this.searchTextFor(`${name}_${side}`));
    return !this.takenNames.some(clashes) && !isInText('begin') && !isInText('end');
  }
}

/**
 * Return the link and properties of a directive that shows the lines between two markers, in the syntax that
 * org-transclusion understands.
 */
export function directiveTextForMarkedRegion(
  document: string,
  file: string,
  language: string,
  begin: string,
  end: string,
): string {
  return `${orgLinkToFile(document, file, begin)} :lines 2- :src ${language} :end ${quoteDirectiveValue(end)}`;
}
