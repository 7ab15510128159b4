import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import { at } from '../../base/diagnostics/diagnostic.js';
import { checkNesting, Growth } from '../../base/diagnostics/limits.js';
import { cycleTopic, Failure, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import { asKeyword } from './element-parser.js';
import { elementsOfType, type Keyword, lineage, type Org, type Section } from './elements.js';
import { orgOf } from './parse.js';

export interface Heading {
  todo?: string;
  isDone: boolean;
  priority?: string;
  isComment: boolean;
  text: string;
}

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** `OrgSettings` gives access to the `#+keyword:` lines of a document and of its setup files. */
export class Settings {
  private readonly byKey: Map<string, Keyword[]>;
  /** This map tells, for each TODO keyword, whether it marks a task as done. */
  private readonly isDoneByTodoKeyword = new Map<string, boolean>();

  private readonly properties: Keyword[];

  constructor(keywords: readonly Keyword[]) {
    this.byKey = groupBy(keywords, ({ key }) => key);
    this.properties = this.all('property').map(({ value, line }) => {
      const [key = ''] = value.split(/\s/, 1);
      return { key: key.toLowerCase(), value: value.slice(key.length).trim(), line };
    });
    const sequences = ['todo', 'seq_todo', 'typ_todo'].flatMap((key) => this.values(key));
    for (const sequence of sequences.length > 0 ? sequences : ['TODO DONE']) {
      const words = wordsOf(sequence).map((word) => word.replace(/\(.*\)$/, ''));
      const firstDone = words.includes('|') ? words.indexOf('|') : words.length - 1;
      for (const [index, word] of words.entries())
        if (word !== '|') this.isDoneByTodoKeyword.set(word, index >= firstDone);
    }
  }

  all(key: string): Keyword[] {
    return this.byKey.get(key) ?? [];
  }

  values(key: string): string[] {
    return this.all(key).map(({ value }) => value);
  }

  heading({ title }: Section): Heading {
    const [word = ''] = title.split(/[ \t]/, 1);
    const todo = this.isDoneByTodoKeyword.has(word) ? word : undefined;
    const rest = title.slice(todo?.length ?? 0).trimStart();
    // A priority has one character, so `[#123]` is ordinary text. The author may still have meant it as a
    // priority, so a COMMENT after it hides the heading all the same.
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

  isCommented(section: Section): boolean {
    return lineage(section).some((each) => each.title.includes('COMMENT') && this.heading(each).isComment);
  }

  /**
   * Return the lines that make up a property's inherited value in a section: the nearest line that sets `NAME`,
   * followed by each later `NAME+` line, which appends to the value.
   */
  inherited(section: Section, name: string): Keyword[] {
    let values: Keyword[] = [];
    for (const properties of [
      this.properties,
      ...lineage(section)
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

export function setupPath({ value }: Pick<Keyword, 'value'>): string {
  return value.replace(/^"(.*)"$/, '$1');
}

export const isRemote = (target: string): boolean => /^(?:https?|ftps?):\/\//i.test(target);

export function readSettings(org: Org, files: Files, report: Report): Settings {
  const growth = new Growth('setup files');
  const defaultSettings = new Settings([]);
  const keywordsOf = (text: Org, chain: string[]): Keyword[] =>
    elementsOfType(text, 'keyword')
      .filter(({ section }) => !defaultSettings.isCommented(section))
      .flatMap(({ element }) =>
        element.name === 'setupfile' ? loadSetupFile(asKeyword(element), chain) : asKeyword(element),
      );

  const loadSetupFile = (keyword: Keyword, outer: string[]): Keyword[] => {
    const place = at(keyword.line);
    if (isRemote(setupPath(keyword))) {
      const hint = 'orgweave never uses the network; keep a copy in the project';
      report.add(place, { code: 'unsupported', message: 'a remote setup file is skipped', hint });
      return [];
    }
    const keywords = report.attemptPart(place, () => {
      const source = files.read(resolveFrom(keyword.line.file, setupPath(keyword)));
      const chain = [...outer, keyword.line.file];
      if (chain.includes(source.path)) {
        const names = [...chain, source.path].map((file) => path.basename(file));
        throw new Failure('cycle', `setup files name each other: ${names.join(' -> ')}`, {
          topic: cycleTopic([...chain, source.path]),
        });
      }
      checkNesting(chain.length, 'setup files');
      growth.add(source.text.length, source.lines.length);
      return keywordsOf(orgOf(source), chain);
    });
    return keywords ?? [];
  };
  return new Settings(keywordsOf(org, []));
}

/** Return the settings that an Org file declares itself, without reading its `#+setupfile:` files. */
export function ownSettings(org: Org): Settings {
  return new Settings(elementsOfType(org, 'keyword').map(({ element }) => asKeyword(element)));
}
