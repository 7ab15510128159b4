// This module defines the types of parsed Org, and small functions that query them.
import type { Line } from '../../base/diagnostics/diagnostic.js';

/** The element types have the same names as in Org itself. `:exclude-elements` accepts these names too. */
export const elementTypes = [
  'babel-call',
  'center-block',
  'clock',
  'comment',
  'comment-block',
  'diary-sexp',
  'drawer',
  'dynamic-block',
  'example-block',
  'export-block',
  'fixed-width',
  'footnote-definition',
  'horizontal-rule',
  'item',
  'keyword',
  'latex-environment',
  'paragraph',
  'plain-list',
  'planning',
  'property-drawer',
  'quote-block',
  'special-block',
  'src-block',
  'table',
  'verse-block',
] as const;

export type ElementType = (typeof elementTypes)[number];

export interface Keyword {
  /** A keyword's key is stored in lower case, such as `title` for `#+TITLE:`. */
  key: string;
  value: string;
  line: Line;
}

export interface Item {
  bullet: string;
  counter?: number;
  checkbox?: ' ' | 'X' | '-';
  term?: string;
}

/**
 * An `OrgElement` is a paragraph, block, list, table or similar part of a section. Its `start`, `head` and
 * `end` are indexes into the parsed lines, and `end` is exclusive.
 */
export interface Element {
  type: ElementType;
  /** An element starts at its first affiliated keyword, such as `#+name:`, or at `head` if it has none. */
  start: number;
  /** The head is the element's own first line, after any affiliated keywords. */
  head: number;
  end: number;
  /** The `line` field holds the line whose index is `head`. */
  line: Line;
  /**
   * The name is a keyword's key or a block's kind (both in lower case), a drawer's name, or a footnote's label.
   */
  name: string;
  /** The value is the text that follows the name on the element's first line. */
  value: string;
  /** The body holds the lines of an element that has no children, without delimiters such as `#+begin_src`. */
  body: Line[];
  children: Element[];
  affiliated: Keyword[];
  item?: Item;
}

/**
 * An `OrgSection` is a heading with its content, up to the next heading of any level. The text before the first
 * heading is a section of level 0.
 */
export interface Section {
  level: number;
  /** The title is the text of the heading without its stars and tags. */
  title: string;
  tags: string[];
  line: Line;
  start: number;
  /** A section's content starts after its heading, its planning line and its property drawer. */
  contentStart: number;
  end: number;
  subtreeEnd: number;
  parent: Section | undefined;
  properties: Keyword[];
  elements: Element[];
}

export interface Org {
  lines: readonly Line[];
  sections: Section[];
  /** This list holds every element of the document, including nested ones, in source order. */
  elements: Located[];
  /** This list holds the `#+begin` lines that have no matching `#+end`. Org treats such lines as plain text. */
  unclosed: Line[];
}

export interface Located {
  element: Element;
  section: Section;
  parents: readonly Element[];
}

export function elementsOfType({ elements }: Org, type: ElementType): Located[] {
  return elements.filter(({ element }) => element.type === type);
}

export function affiliatedValue(element: Element, key: string): string | undefined {
  return element.affiliated.findLast((keyword) => keyword.key === key)?.value;
}

export function propertyOf(section: Section, key: string): string | undefined {
  return section.properties.find((property) => property.key === key)?.value;
}

/** Return a section followed by its ancestors, innermost first. */
export function lineage(section: Section): Section[] {
  const sections: Section[] = [];
  for (let current: Section | undefined = section; current; current = current.parent) sections.push(current);
  return sections;
}

/**
 * Tell whether a section is the "Footnotes" heading under which Org collects footnote definitions, with no
 * other content. Org does not export that heading.
 */
export function holdsOnlyFootnotes({ title, elements, end, subtreeEnd }: Section): boolean {
  const printsNothing = ({ type }: Element): boolean =>
    type === 'footnote-definition' || type === 'comment' || type === 'keyword';
  return title === 'Footnotes' && end === subtreeEnd && elements.every(printsNothing);
}
