import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { memoizePerSource } from '../../base/files/source.js';
import { elementsOfType, type OrgElement, type ParsedOrg } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import type { Block } from './tree.js';

export function footnoteDefinitionsIn(org: ParsedOrg): OrgElement[] {
  return elementsOfType(org, 'footnote-definition').map(({ element }) => element);
}

const definitionsByLabel = memoizePerSource(
  (source) =>
    new Map(
      footnoteDefinitionsIn(parsedOrgOf(source))
        .reverse()
        .map((it) => [it.name, it]),
    ),
);

/** Find a footnote's definition anywhere in a file, even outside the part that was transcluded. */
export function findFootnoteInFile(files: Files, file: string, label: string): OrgElement | undefined {
  return undefinedOnExpectedError(() => definitionsByLabel(files.read(file)).get(label));
}

/**
 * `Footnotes` numbers a page's footnotes in the order of their first references. Labels are scoped to their
 * file, so two files may use the same label.
 */
export class Footnotes {
  private readonly wovenDefinitions = new Map<string, OrgElement>();
  private readonly numbers = new Map<OrgElement | string, number>();
  /**
   * The queue holds the footnotes to convert, in numerical order. Each item is a footnote's definition, or a
   * callback that converts an inline footnote.
   */
  private readonly queue: (OrgElement | (() => Block[]))[] = [];

  constructor(
    org: ParsedOrg,
    private readonly files: Files,
  ) {
    for (const definition of footnoteDefinitionsIn(org).reverse()) {
      this.wovenDefinitions
        .set(definition.name, definition)
        .set(`${definition.line.file}\0${definition.name}`, definition);
    }
  }

  /** Return the number for a footnote reference, or undefined if its label has no definition. */
  numberFor(
    line: SourceLine,
    label: string | undefined,
    inline: (() => Block[]) | undefined,
  ): number | undefined {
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
      findFootnoteInFile(this.files, line.file, label) ??
      this.wovenDefinitions.get(label);
    if (definition && !this.numbers.has(definition)) this.numbers.set(definition, this.queue.push(definition));
    return definition && this.numbers.get(definition);
  }

  /**
   * Convert all referenced footnotes. One footnote may refer to another, so the queue can grow during the loop.
   */
  convertAll(convert: (definition: OrgElement) => Block[]): Block[][] {
    const converted: Block[][] = [];
    for (const content of this.queue)
      converted.push(typeof content === 'function' ? content() : convert(content));
    return converted;
  }
}
