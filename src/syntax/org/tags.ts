import { withinTime } from '../../base/diagnostics/limits.js';
import { lineage, type Section } from './elements.js';
import { emacsRegExp } from './regexp.js';
import { type Settings, wordsOf } from './settings.js';

/** From the command line. Selected tags replace the document's; excluded tags add to them. */
export interface TagChoice {
  selectTags?: readonly string[];
  excludeTags?: readonly string[];
}

export interface TagFilter {
  /** Whether the heading itself says that its subtree is not published. */
  hides(section: Section): boolean;
  /** Whether it or a heading above it does. */
  isHidden(section: Section): boolean;
  selects(section: Section): boolean;
}

/** `#+tags: [ group : member member ]` */
function tagGroups(settings: Settings): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  let open: string[] | undefined;
  for (const word of settings.values('tags').flatMap(wordsOf)) {
    if (word === '[' || word === '{') open = [];
    else if (word !== ']' && word !== '}') open?.push(word.replace(/\(.\)$/, ''));
    else if (open?.[0] && open[1] === ':') groups.set(open[0], open.slice(2));
  }
  return groups;
}

function matcher(tags: readonly string[], groups: Map<string, string[]>): (section: Section) => boolean {
  const names = new Set(tags.map((tag) => tag.normalize()));
  for (const name of names) for (const member of groups.get(name) ?? []) names.add(member);
  const patterns = [...names]
    .filter((name) => /^\{.+\}$/.test(name))
    .map((name) => emacsRegExp(name.slice(1, -1)));
  const matchesPattern = (tag: string): boolean =>
    patterns.some((pattern) => withinTime('a tag group', () => tag.search(pattern) >= 0));
  return (section) => section.tags.some((tag) => names.has(tag) || matchesPattern(tag));
}

export function tagFilter(settings: Settings, choice: TagChoice): TagFilter {
  const groups = tagGroups(settings);
  const declared = (key: string): string[] => settings.values(key).flatMap(wordsOf);
  const selected = choice.selectTags ?? declared('select_tags');
  // Unlike in Emacs, other tags never replace `noexport`: a mistake there would publish private text.
  const excludes = matcher(['noexport', ...declared('exclude_tags'), ...(choice.excludeTags ?? [])], groups);
  const hides = (section: Section): boolean => excludes(section) || settings.heading(section).isComment;
  return {
    hides,
    isHidden: (section) => lineage(section).some(hides),
    selects: matcher(selected.length > 0 ? selected : ['export'], groups),
  };
}
