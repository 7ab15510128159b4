// The shape of parsed Org, and small questions about it.
import type { Line } from '../../base/diagnostics/diagnostic.js';

/** Org's own names, which `:exclude-elements` uses too. */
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
  /** In lower case. */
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

/** `start`, `head` and `end` index the parsed lines; `end` is exclusive. */
export interface Element {
  type: ElementType;
  /** At the first affiliated keyword, if there is one. */
  start: number;
  head: number;
  end: number;
  /** The line at `head`. */
  line: Line;
  /** A keyword's key or a block's kind in lower case, a drawer's name, a footnote's label. */
  name: string;
  /** What follows the name on the first line. */
  value: string;
  /** The text of an element that has no children, less its delimiters. */
  body: Line[];
  children: Element[];
  affiliated: Keyword[];
  item?: Item;
}

/** A heading and what stands directly under it. The text before the first heading is a section of level 0. */
export interface Section {
  level: number;
  /** The heading less its stars and tags. */
  title: string;
  tags: string[];
  line: Line;
  start: number;
  /** After the heading, its planning line and its property drawer. */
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
  /** Every element, at any depth, in the order of the text. */
  elements: Located[];
  /** The first lines of blocks that have no last line, which Org reads as plain text. */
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

/** The section and those above it, innermost first. */
export function lineage(section: Section): Section[] {
  const sections: Section[] = [];
  for (let current: Section | undefined = section; current; current = current.parent) sections.push(current);
  return sections;
}

/** Org keeps definitions under a heading that is not itself exported. */
export function holdsOnlyFootnotes({ title, elements, end, subtreeEnd }: Section): boolean {
  const isUnseen = ({ type }: Element): boolean =>
    type === 'footnote-definition' || type === 'comment' || type === 'keyword';
  return title === 'Footnotes' && end === subtreeEnd && elements.every(isUnseen);
}
