// This module reads the keywords and properties of Org's Texinfo exporter, which describe a document as a
// manual.
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import {
  type OrgElement,
  type OrgKeyword,
  type OrgSection,
  sectionAndAncestors,
  sectionPropertyOf,
} from '../../syntax/org/elements.js';
import { type OrgSettings, splitOnWhitespace } from '../../syntax/org/settings.js';

export interface TexinfoSettings {
  /** The `#+texinfo_filename:` keyword names the Info file. */
  filename?: OrgKeyword;
  /**
   * `header` holds raw Texinfo lines that go at the end of the output's header. The lines in `postHeader` go
   * just after the header.
   */
  header: OrgKeyword[];
  postHeader: OrgKeyword[];
  /** `directory` describes the manual's entry in Info's top-level directory. */
  directory: { category?: string; title?: string; description?: string };
  printedTitle?: string;
  otherAuthors: string[];
  /**
   * `numbersAll` is true if the export option `num:` is absent or `t`. Texinfo then numbers the chapters and
   * sections at every level.
   */
  numbersAll: boolean;
}

export interface TexinfoSectionSettings {
  /** `shortTitle` and `description` make up the section's entry in an Info menu. */
  shortTitle?: string;
  description?: string;
  /** If the section prints an index, `index` is the two-letter name of that index, such as `fn`. */
  index?: string;
  isCopying: boolean;
  isAppendix: boolean;
  isUnnumbered: boolean;
}

export function texinfoSettingsOf(settings: OrgSettings): TexinfoSettings {
  const last = (key: string): string | undefined => settings.values(key).at(-1) || undefined;
  return {
    filename: settings.keywordsNamed('texinfo_filename').at(-1),
    header: settings.keywordsNamed('texinfo_header'),
    postHeader: settings.keywordsNamed('texinfo_post_header'),
    directory: {
      category: last('texinfo_dir_category'),
      title: last('texinfo_dir_name') ?? last('texinfo_dir_title'),
      description: last('texinfo_dir_desc'),
    },
    printedTitle: last('texinfo_printed_title'),
    otherAuthors: settings.values('subauthor'),
    numbersAll: !settings
      .values('options')
      .flatMap(splitOnWhitespace)
      .some((option) => option.startsWith('num:') && option !== 'num:t'),
  };
}

export function texinfoSectionSettingsOf(section: OrgSection): TexinfoSectionSettings {
  const isSet = (key: string): boolean =>
    (sectionAndAncestors(section)
      .map((each) => sectionPropertyOf(each, key))
      .find(Boolean) ?? 'nil') !== 'nil';
  return {
    shortTitle: sectionPropertyOf(section, 'alt_title'),
    description: sectionPropertyOf(section, 'description'),
    index: sectionPropertyOf(section, 'index'),
    isCopying: isSet('copying'),
    isAppendix: isSet('appendix'),
    isUnnumbered: isSet('unnumbered'),
  };
}

/**
 * `TexinfoAttributes` holds the attributes on an element's `#+attr_texinfo:` lines. For example, `:indic @code`
 * is stored as the key `indic` with the value `@code`.
 */
export type TexinfoAttributes = ReadonlyMap<string, string>;

export function texinfoAttributesOf({ affiliated }: OrgElement): TexinfoAttributes {
  const written = affiliated.filter(({ key }) => key === 'attr_texinfo').flatMap(parseHeaderArguments);
  return new Map(written.map(({ name, value }) => [name, value]));
}

/**
 * A `TexinfoDefinitionListItem` is a list item, such as `- Function: f arg ::`, that Org's Texinfo exporter
 * prints as a definition.
 */
export interface TexinfoDefinitionListItem {
  category: 'Key' | 'Command' | 'Function' | 'Macro' | 'Special Form' | 'Variable' | 'User Option';
  /** `text` is what follows the category in a definition. In `Function: f arg`, it is `f arg`. */
  text: string;
}
