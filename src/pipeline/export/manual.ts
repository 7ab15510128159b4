// What a document says of itself as a manual, in the keywords and properties of Org's Texinfo exporter.
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import { type Element, type Keyword, lineage, propertyOf, type Section } from '../../syntax/org/elements.js';
import { type Settings, wordsOf } from '../../syntax/org/settings.js';

export interface Manual {
  /** The name of the Info file. */
  filename?: Keyword;
  /** Raw Texinfo for the end of the header, and for just after it. */
  header: Keyword[];
  postHeader: Keyword[];
  /** Its entry in Info's directory of manuals. */
  directory: { category?: string; title?: string; description?: string };
  printedTitle?: string;
  otherAuthors: string[];
  /** Whether `num:` leaves the numbers of its chapters to Texinfo, which counts them all. */
  numbersAll: boolean;
}

export interface ManualSection {
  /** Its title and its description in a menu. */
  shortTitle?: string;
  description?: string;
  /** The two letters of the index that it prints. */
  index?: string;
  isCopying: boolean;
  isAppendix: boolean;
  isUnnumbered: boolean;
}

export function manualOf(settings: Settings): Manual {
  const last = (key: string): string | undefined => settings.values(key).at(-1) || undefined;
  return {
    filename: settings.all('texinfo_filename').at(-1),
    header: settings.all('texinfo_header'),
    postHeader: settings.all('texinfo_post_header'),
    directory: {
      category: last('texinfo_dir_category'),
      title: last('texinfo_dir_name') ?? last('texinfo_dir_title'),
      description: last('texinfo_dir_desc'),
    },
    printedTitle: last('texinfo_printed_title'),
    otherAuthors: settings.values('subauthor'),
    numbersAll: !settings
      .values('options')
      .flatMap(wordsOf)
      .some((option) => option.startsWith('num:') && option !== 'num:t'),
  };
}

export function manualSectionOf(section: Section): ManualSection {
  const isSet = (key: string): boolean =>
    (lineage(section)
      .map((each) => propertyOf(each, key))
      .find(Boolean) ?? 'nil') !== 'nil';
  return {
    shortTitle: propertyOf(section, 'alt_title'),
    description: propertyOf(section, 'description'),
    index: propertyOf(section, 'index'),
    isCopying: isSet('copying'),
    isAppendix: isSet('appendix'),
    isUnnumbered: isSet('unnumbered'),
  };
}

/** The values of an element's `#+attr_texinfo:` lines, by their names less the colon. */
export type TexinfoAttributes = ReadonlyMap<string, string>;

export function texinfoAttributes({ affiliated }: Element): TexinfoAttributes {
  const written = affiliated.filter(({ key }) => key === 'attr_texinfo').flatMap(parseHeaderArguments);
  return new Map(written.map(({ name, value }) => [name, value]));
}

/** An item such as `- Function: f arg ::`, which Org's Texinfo exporter makes a definition. */
export interface ManualDefinition {
  category: 'Key' | 'Command' | 'Function' | 'Macro' | 'Special Form' | 'Variable' | 'User Option';
  /** `f arg`, `q (my-quit)` */
  text: string;
}
