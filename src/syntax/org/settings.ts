import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { ExpansionSizeLimiter, enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { circularReferenceId, Failure, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import { elementToKeyword } from './element-parser.js';
import {
  elementsOfType,
  type OrgKeyword,
  type OrgSection,
  type ParsedOrg,
  sectionAndAncestors,
} from './elements.js';
import { parsedOrgOf } from './parse.js';

export interface ParsedOrgHeading {
  todo?: string;
  isDone: boolean;
  priority?: string;
  isComment: boolean;
  text: string;
}

export const splitOnWhitespace = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** `OrgSettings` gives access to the `#+keyword:` lines of a document and of its setup files. */
export class OrgSettings {
  private readonly byKey: Map<string, OrgKeyword[]>;
  /** This map tells, for each TODO keyword, whether it marks a task as done. */
  private readonly isDoneByTodoKeyword = new Map<string, boolean>();

  private readonly properties: OrgKeyword[];

  constructor(keywords: readonly OrgKeyword[]) {
    this.byKey = groupBy(keywords, ({ key }) => key);
    this.properties = this.keywordsNamed('property').map(({ value, line }) => {
      const [key = ''] = value.split(/\s/, 1);
      return { key: key.toLowerCase(), value: value.slice(key.length).trim(), line };
    });
    const sequences = ['todo', 'seq_todo', 'typ_todo'].flatMap((key) => this.values(key));
    for (const sequence of sequences.length > 0 ? sequences : ['TODO DONE']) {
      const words = splitOnWhitespace(sequence).map((word) => word.replace(/\(.*\)$/, ''));
      const firstDone = words.includes('|') ? words.indexOf('|') : words.length - 1;
      for (const [index, word] of words.entries())
        if (word !== '|') this.isDoneByTodoKeyword.set(word, index >= firstDone);
    }
  }

  keywordsNamed(key: string): OrgKeyword[] {
    return this.byKey.get(key) ?? [];
  }

  values(key: string): string[] {
    return this.keywordsNamed(key).map(({ value }) => value);
  }

  parseHeading({ title }: OrgSection): ParsedOrgHeading {
    const [word = ''] = title.split(/[ \t]/, 1);
    const todo = this.isDoneByTodoKeyword.has(word) ? word : undefined;
    const rest = title.slice(todo?.length ?? 0).trimStart();
    // Org allows only one character in a priority, so it does not see `[#123] COMMENT` as a commented-out
    // heading. Hide the heading anyway, because that is probably what the author meant.
    const [marks = '', priority, comment] =
      /^(?:\[#(\w)\]\s*)?((?:\[#\w+\]\s*)?COMMENT(?:\s+|$))?/.exec(rest) ?? [];
    return {
      todo,
      isDone: this.isDoneByTodoKeyword.get(word) ?? false,
      priority,
      isComment: Boolean(comment),
      text: rest.slice(marks.length),
    };
  }

  isCommented(section: OrgSection): boolean {
    return sectionAndAncestors(section).some(
      (each) => each.title.includes('COMMENT') && this.parseHeading(each).isComment,
    );
  }

  /**
   * Return the lines that give an inherited property its value in a section. A line for `NAME` replaces the
   * value, and a line for `NAME+` appends to it. So the result is the last `NAME` line and the `NAME+` lines
   * after it.
   */
  inheritedProperty(section: OrgSection, name: string): OrgKeyword[] {
    let values: OrgKeyword[] = [];
    for (const properties of [
      this.properties,
      ...sectionAndAncestors(section)
        .reverse()
        .map((each) => each.properties),
    ]) {
      for (const property of properties) {
        if (property.key === name) values = [property];
        else if (property.key === `${name}+`) values.push(property);
      }
    }
    return values;
  }
}

export function setupFilePathOf({ value }: Pick<OrgKeyword, 'value'>): string {
  return value.replace(/^"(.*)"$/, '$1');
}

export const isRemoteUrl = (target: string): boolean => /^(?:https?|ftps?):\/\//i.test(target);

export function readOrgSettings(org: ParsedOrg, files: Files, report: Report): OrgSettings {
  const growth = new ExpansionSizeLimiter('setup files');
  const defaultSettings = new OrgSettings([]);
  const keywordsOf = (text: ParsedOrg, chain: string[]): OrgKeyword[] =>
    elementsOfType(text, 'keyword')
      .filter(({ section }) => !defaultSettings.isCommented(section))
      .flatMap(({ element }) =>
        element.name === 'setupfile'
          ? loadSetupFile(elementToKeyword(element), chain)
          : elementToKeyword(element),
      );

  const loadSetupFile = (keyword: OrgKeyword, outer: string[]): OrgKeyword[] => {
    const place = diagnosticPlaceInLine(keyword.line);
    if (isRemoteUrl(setupFilePathOf(keyword))) {
      const hint = 'orgweave never uses the network; keep a copy in the project';
      report.add(place, { code: 'unsupported', message: 'a remote setup file is skipped', hint });
      return [];
    }
    const keywords = report.attemptPart(place, () => {
      const source = files.read(resolveRelativeToFile(keyword.line.file, setupFilePathOf(keyword)));
      const chain = [...outer, keyword.line.file];
      if (chain.includes(source.path)) {
        const names = [...chain, source.path].map((file) => path.basename(file));
        throw new Failure('cycle', `setup files name each other: ${names.join(' -> ')}`, {
          topic: circularReferenceId([...chain, source.path]),
        });
      }
      enforceNestingLimit(chain.length, 'setup files');
      growth.add(source.text.length, source.lines.length);
      return keywordsOf(parsedOrgOf(source), chain);
    });
    return keywords ?? [];
  };
  return new OrgSettings(keywordsOf(org, []));
}

/** Return the settings that an Org file declares itself, without reading its `#+setupfile:` files. */
export function orgSettingsIgnoringSetupFiles(org: ParsedOrg): OrgSettings {
  return new OrgSettings(elementsOfType(org, 'keyword').map(({ element }) => elementToKeyword(element)));
}
