// This module defines the types of parsed Org, and small functions that query them.
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';

/** The element types have the same names as in Org itself. `:exclude-elements` accepts these names too. */
export const orgElementTypes = [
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

export type OrgElementType = (typeof orgElementTypes)[number];

export interface OrgKeyword {
  /** A keyword's key is stored in lower case, such as `title` for `#+TITLE:`. */
  key: string;
  value: string;
  line: SourceLine;
}

export interface OrgListItem {
  bullet: string;
  counter?: number;
  checkbox?: ' ' | 'X' | '-';
  term?: string;
}

/**
 * An `OrgElement` is a paragraph, block, list, table or similar part of a section. Its positions are indexes
 * into the parsed lines, and `end` is exclusive.
 */
export interface OrgElement {
  type: OrgElementType;
  /**
   * `start` is the index of the element's first line, counting keywords such as `#+name:` that are attached
   * above it.
   */
  start: number;
  /**
   * `head` is the index of the element's own first line, such as `#+begin_src`, below any attached keywords.
   */
  head: number;
  end: number;
  /** `line` is the element's own first line, such as `#+begin_src`, and not an attached keyword above it. */
  line: SourceLine;
  /**
   * `name` holds a keyword's key (`title`), a block's kind (`src`), a drawer's name or a footnote's label. Keys
   * and block kinds are stored in lower case.
   */
  name: string;
  /** `value` is the rest of the element's first line, such as `My notes` in `#+title: My notes`. */
  value: string;
  /** The body holds the lines of an element that has no children, without delimiters such as `#+begin_src`. */
  body: SourceLine[];
  children: OrgElement[];
  affiliated: OrgKeyword[];
  item?: OrgListItem;
}

/**
 * An `OrgSection` is a heading with its content, up to the next heading of any level. The text before the first
 * heading is a section of level 0.
 */
export interface OrgSection {
  level: number;
  /** The title is the text of the heading without its stars and tags. */
  title: string;
  tags: string[];
  line: SourceLine;
  start: number;
  /** A section's content starts after its heading, its planning line and its property drawer. */
  contentStart: number;
  end: number;
  subtreeEnd: number;
  parent: OrgSection | undefined;
  properties: OrgKeyword[];
  elements: OrgElement[];
}

export interface ParsedOrg {
  lines: readonly SourceLine[];
  sections: OrgSection[];
  /** This list holds every element of the document, including nested ones, in source order. */
  elements: ElementWithAncestors[];
  /** This list holds the `#+begin` lines that have no matching `#+end`. Org treats such lines as plain text. */
  unclosedBlocks: SourceLine[];
}

export interface ElementWithAncestors {
  element: OrgElement;
  section: OrgSection;
  parents: readonly OrgElement[];
}

export function elementsOfType({ elements }: ParsedOrg, type: OrgElementType): ElementWithAncestors[] {
  return elements.filter(({ element }) => element.type === type);
}

export function affiliatedKeywordValue(element: OrgElement, key: string): string | undefined {
  return element.affiliated.findLast((keyword) => keyword.key === key)?.value;
}

export function sectionPropertyOf(section: OrgSection, key: string): string | undefined {
  return section.properties.find((property) => property.key === key)?.value;
}

/** Return a section followed by its ancestors, innermost first. */
export function sectionAndAncestors(section: OrgSection): OrgSection[] {
  const sections: OrgSection[] = [];
  for (let current: OrgSection | undefined = section; current; current = current.parent) sections.push(current);
  return sections;
}

/**
 * Tell whether a section is called "Footnotes" and holds nothing but footnote definitions. Org does not export
 * the heading of such a section.
 */
export function isFootnoteDefinitionsOnlySection({ title, elements, end, subtreeEnd }: OrgSection): boolean {
  const printsNothing = ({ type }: OrgElement): boolean =>
    type === 'footnote-definition' || type === 'comment' || type === 'keyword';
  return title === 'Footnotes' && end === subtreeEnd && elements.every(printsNothing);
}
