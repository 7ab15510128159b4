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

/** A label's definition in the file that uses it, even outside the part that was transcluded. */
export function definitionInFile(files: Files, file: string, label: string): Element | undefined {
  return orNothing(() => definitionsByLabel(files.read(file)).get(label));
}

/** Numbers footnotes in the order they are met. A label belongs to its file, so two files may use the same one. */
export class Footnotes {
  private readonly woven = new Map<string, Element>();
  private readonly numbers = new Map<Element | string, number>();
  /** What each footnote says: its definition, or the way to convert an inline one. */
  private readonly queue: (Element | (() => Block[]))[] = [];

  constructor(
    org: Org,
    private readonly files: Files,
  ) {
    for (const definition of definitionsIn(org).reverse()) {
      this.woven
        .set(definition.name, definition)
        .set(`${definition.line.file}\0${definition.name}`, definition);
    }
  }

  /** Undefined if the label has no definition. */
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
      this.woven.get(key) ?? definitionInFile(this.files, line.file, label) ?? this.woven.get(label);
    if (definition && !this.numbers.has(definition)) this.numbers.set(definition, this.queue.push(definition));
    return definition && this.numbers.get(definition);
  }

  /** Converting one footnote may bring up more. */
  convertAll(convert: (definition: Element) => Block[]): Block[][] {
    const converted: Block[][] = [];
    for (const content of this.queue)
      converted.push(typeof content === 'function' ? content() : convert(content));
    return converted;
  }
}
