// After `eject`, a file that used to be tangled holds the only copy of its code. This module sets `:tangle no`
// in the document, so that Emacs never overwrites that file.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { withExtension } from '../../base/files/paths.js';
import type { LineEdit, Source } from '../../base/files/source.js';
import type { OrgSrcBlock } from '../../syntax/babel/blocks.js';
import {
  type HeaderArgument,
  parseHeaderArguments,
  resolveHeaderArguments,
} from '../../syntax/babel/header-arguments.js';
import { elementsOfType, type OrgSection } from '../../syntax/org/elements.js';
import { parsedOrgOf } from '../../syntax/org/parse.js';
import { resolveTangleTarget, type TangledAndUnsupportedBlocks, type TangledFile } from '../tangle/plan.js';

const tangleArgument = /(?<!\S):tangle[ \t]+(?:"(?:[^"\\]|\\.)*"|.*?)(?=[ \t]+:|[ \t]*$)/g;
/**
 * This pattern matches a `header-args` property in a `#+property:` keyword or a drawer. A trailing `+`, as in
 * `header-args:sh+`, is Org's syntax for appending. In `header-args:C++`, the pluses belong to the language's
 * name.
 */
const headerProperty =
  /^\s*(?:#\+property:\s*|:)(?<key>header-args(?::(?<language>[^\s:+]+(?:\+\+)?))?)\+?:?\s/i;

const propertyOn = ({ text }: SourceLine): { key?: string; language?: string } =>
  headerProperty.exec(text)?.groups ?? {};

/**
 * A `HeaderLine` is a line that holds header arguments. Its `language` is undefined if the arguments apply to
 * all languages.
 */
interface HeaderLine {
  line: SourceLine;
  language: string | undefined;
}

export class TangleHeaderDisabler {
  private readonly moved: Set<string | undefined>;

  constructor(
    private readonly document: Source,
    private readonly survey: TangledAndUnsupportedBlocks,
    moving: readonly TangledFile[],
    private readonly files: Files,
  ) {
    this.moved = new Set(moving.map(({ path }) => path));
  }

  /**
   * `eject` replaces a source block with a directive. Check whether a `header-args` property would still turn
   * on tangling for that directive, after `eject` has edited the document's properties.
   */
  wouldInheritTangle({ section, language }: OrgSrcBlock): boolean {
    const inherited = resolveHeaderArguments(this.survey.settings, section, language, []).get('tangle');
    return inherited !== undefined && inherited.value !== 'no' && !this.isPropertyTurnedOff(inherited);
  }

  /**
   * Return the edits that set `:tangle no` wherever the document tangles to a file that `eject` converts. Skip
   * the lines that `removals` is about to delete.
   */
  editsToExistingLines(removals: readonly LineEdit[]): LineEdit[] {
    const texts = new Map<number, string>();
    for (const { line, language } of this.headerLines()) {
      const switched = line.text.replace(tangleArgument, (value) =>
        parseHeaderArguments({ value, line }).some((argument) => this.namesMovedFile(argument, language))
          ? ':tangle no'
          : value,
      );
      if (switched !== line.text) texts.set(line.number, switched);
    }
    // One `:tangle yes` property can produce several files, such as `config.el` and `config.sh`. If only
    // `config.el` is converted, turning the property off would stop `config.sh` from being tangled too. So give
    // the blocks of each unconverted file a `:tangle yes` of their own.
    for (const { arguments: given, element, language } of this.survey.blocks) {
      const argument = given.get('tangle');
      if (argument && this.isPropertyTurnedOff(argument) && !this.namesMovedFile(argument, language)) {
        texts.set(element.line.number, `${element.line.text.trimEnd()} :tangle yes`);
      }
    }
    const stays = (number: number): boolean =>
      !removals.some(({ line, count }) => line <= number && number < line + count);
    return [...texts]
      .filter(([line]) => stays(line))
      .map(([line, text]) => ({ line, count: 1, lines: [text] }));
  }

  /**
   * Return an edit that adds `:tangle no` properties to the document, to override settings from outside it.
   * Tangling may be turned on by a `#+setupfile:`, or by `org-babel-load-file`. The setup file itself is not
   * edited, because other documents may share it.
   */
  overridingEdits(): LineEdit[] {
    const { document, survey } = this;
    const org = parsedOrgOf(document);
    const top = { ...(org.sections[0] as OrgSection), properties: [] };
    const tangleUnder = (key: string): HeaderArgument | undefined =>
      survey.settings
        .inheritedProperty(top, key)
        .flatMap(parseHeaderArguments)
        .findLast(({ name }) => name === 'tangle');
    const keys = new Set(
      survey.settings.keywordsNamed('property').flatMap(({ line }) => propertyOn(line).key ?? []),
    );
    const overruled = [...keys].filter((key) => {
      const argument = tangleUnder(key.toLowerCase());
      return argument && argument.line.file !== document.path && this.isPropertyTurnedOff(argument);
    });
    const loadsMoved = survey.isLoaded && this.moved.has(withExtension(document.path, 'el'));
    if (loadsMoved && !tangleUnder('header-args')) overruled.push('header-args');

    const keywords = elementsOfType(org, 'keyword').filter(
      ({ section }) => !survey.settings.isCommented(section),
    );
    const last =
      keywords.findLast(({ element }) => /^(?:property|setupfile)$/.test(element.name)) ??
      keywords.find(({ element }) => element.name === 'title');
    const lines = overruled.map((key) => `#+property: ${key}+ :tangle no`);
    // The file's own property drawer and its `-*-` line have to stay at the top.
    const start = Math.max(top.contentStart, /^#.*-\*-/.test(document.lines[0] ?? '') ? 1 : 0);
    return lines.length > 0 ? [{ line: (last?.element.end ?? start) + 1, count: 0, lines }] : [];
  }

  private headerLines(): HeaderLine[] {
    const { document, survey } = this;
    const inProperties = [
      ...survey.settings.keywordsNamed('property'),
      ...parsedOrgOf(document).sections.flatMap(({ properties }) => properties),
    ]
      .filter(({ line }) => line.file === document.path && propertyOn(line).key)
      .map(({ line }) => ({ line, language: propertyOn(line).language }));
    const inBlock = ({ element, language }: OrgSrcBlock): HeaderLine[] =>
      [element, ...element.affiliated.filter(({ key }) => key === 'header')].map(({ line }) => ({
        line,
        language,
      }));
    return [...inProperties, ...survey.blocks.flatMap(inBlock)];
  }

  /**
   * Check whether a `:tangle` argument comes from a `header-args` property that `eject` changes to
   * `:tangle no`. One property can tangle to several files, such as `config.el` and `config.sh`. `eject`
   * changes the property if it converts any of those files.
   */
  private isPropertyTurnedOff(argument: HeaderArgument): boolean {
    const { key, language } = propertyOn(argument.line);
    return key !== undefined && this.namesMovedFile(argument, language);
  }

  private namesMovedFile({ value, isLisp }: HeaderArgument, language: string | undefined): boolean {
    if (isLisp || !value || value === 'no') return false;
    const languages = language ? [language] : new Set(this.survey.blocks.map((block) => block.language));
    return [...languages].some((each) =>
      this.moved.has(
        undefinedOnExpectedError(() =>
          this.files.resolveInProject(resolveTangleTarget(value, each, this.document.path)),
        ),
      ),
    );
  }
}
