import type { Line } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { perSource } from '../../base/files/source.js';
import { type Element, elementsOfType, type Org } from '../../syntax/org/elements.js';
import { orgOf } from '../../syntax/org/parse.js';
import type { Block } from './tree.js';

export function definitionsIn(org: Org): Element[] {
  return elementsOfType(org, 'footnote-definition').map(({ element }) => element);
}

const definitionsByLabel = perSource(
  (source) =>
    new Map(
      definitionsIn(orgOf(source))
        .reverse()
        .map((it) => [it.name, it]),
    ),
);

/** Find a footnote's definition anywhere in a file, even outside the part that was transcluded. */
export function definitionInFile(files: Files, file: string, label: string): Element | undefined {
  return orNothing(() => definitionsByLabel(files.read(file)).get(label));
}

/**
 * `Footnotes` numbers a page's footnotes in the order of their first references. Labels are scoped to their
 * file, so two files may use the same label.
 */
export class Footnotes {
  private readonly wovenDefinitions = new Map<string, Element>();
  private readonly numbers = new Map<Element | string, number>();
  /**
   * The queue has one item for each footnote number: a definition, or a callback that converts an inline
   * footnote.
   */
  private readonly queue: (Element | (() => Block[]))[] = [];

  constructor(
    org: Org,
    private readonly files: Files,
  ) {
    for (const definition of definitionsIn(org).reverse()) {
      this.wovenDefinitions
        .set(definition.name, definition)
        .set(`${definition.line.file}\0${definition.name}`, definition);
    }
  }

  /** Return the number for a footnote reference, or undefined if its label has no definition. */
  number(line: Line, label: string | undefined, inline: (() => Block[]) | undefined): number | undefined {
    const key = `${line.file}\0${label}`;
    if (inline !== undefined) {
      const number = this.queue.push(inline);
      if (label) this.numbers.set(key, number);
      return number;
    }
    const known = this.numbers.get(key);
    if (known !== undefined || label === undefined) return known;
    const definition =
      this.wovenDefinitions.get(key) ??
      definitionInFile(this.files, line.file, label) ??
      this.wovenDefinitions.get(label);
    if (definition && !this.numbers.has(definition)) this.numbers.set(definition, this.queue.push(definition));
    return definition && this.numbers.get(definition);
  }

  /**
   * Convert all referenced footnotes. One footnote may refer to another, so the queue can grow during the loop.
   */
  convertAll(convert: (definition: Element) => Block[]): Block[][] {
    const converted: Block[][] = [];
    for (const content of this.queue)
      converted.push(typeof content === 'function' ? content() : convert(content));
    return converted;
  }
}
