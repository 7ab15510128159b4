import { linkPath } from '../../base/files/paths.js';
import type { Source } from '../../base/files/source.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markerKey, markersOf } from '../../syntax/code/markers.js';
import { escapeLink } from '../../syntax/org/syntax.js';

export const linkTo = (document: string, file: string, search?: string): string =>
  `[[${escapeLink(linkPath(document, file) + (search ? `::${search}` : ''))}]]`;

export const quoted = (value: string): string => `"${value.replaceAll('"', '\\"')}"`;

/** Gives out names for new marker pairs in one file, and spells their lines. */
export class MarkerWriter {
  private readonly taken: Set<string>;

  constructor(
    source: Source,
    private readonly syntax = languageOf(source).comment,
  ) {
    this.taken = new Set(markersOf(source).all.map(({ name }) => markerKey(name)));
  }

  get canWrite(): boolean {
    return this.syntax !== undefined;
  }

  name(wish: string): string {
    const base =
      wish
        .normalize()
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .slice(0, 40)
        .replace(/^-|-$/g, '') || 'code';
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}-${count}`;
    this.taken.add(name);
    return name;
  }

  /** With its comment characters, because org-transclusion would find a bare name inside a longer one. */
  search(text: string): string {
    return `${this.syntax?.open}${text}`;
  }

  line(text: string): string {
    return `${this.search(text)}${this.syntax?.close}`;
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
