import { runWithTimeLimit } from '../../base/diagnostics/limits.js';
import { type OrgSection, sectionAndAncestors } from './elements.js';
import { compileEmacsRegExp } from './regexp.js';
import { type OrgSettings, splitOnWhitespace } from './settings.js';

/**
 * `TagOptions` holds the tags given on the command line. `selectTags` replaces the document's own select tags,
 * whereas `excludeTags` adds to the document's exclude tags.
 */
export interface TagOptions {
  selectTags?: readonly string[];
  excludeTags?: readonly string[];
}

export interface TagFilter {
  /**
   * Tell whether a section's own heading has an exclude tag or the word COMMENT. Either one hides the whole
   * subtree.
   */
  hidesOwnSubtree(section: OrgSection): boolean;
  /** Tell whether a section is hidden, either by its own heading or by the heading of an ancestor. */
  isHidden(section: OrgSection): boolean;
  selects(section: OrgSection): boolean;
}

/** Return the members of each tag group, which a document declares as `#+tags: [ group : member member ]`. */
function readTagGroups(settings: OrgSettings): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  let groupWords: string[] | undefined;
  for (const word of settings.values('tags').flatMap(splitOnWhitespace)) {
    if (word === '[' || word === '{') groupWords = [];
    else if (word !== ']' && word !== '}') groupWords?.push(word.replace(/\(.\)$/, ''));
    else if (groupWords?.[0] && groupWords[1] === ':') groups.set(groupWords[0], groupWords.slice(2));
  }
  return groups;
}

function createTagMatcher(
  tags: readonly string[],
  groups: Map<string, string[]>,
): (section: OrgSection) => boolean {
  const names = new Set(tags.map((tag) => tag.normalize()));
  for (const name of names) for (const member of groups.get(name) ?? []) names.add(member);
  const patterns = [...names]
    .filter((name) => /^\{.+\}$/.test(name))
    .map((name) => compileEmacsRegExp(name.slice(1, -1)));
  const matchesPattern = (tag: string): boolean =>
    patterns.some((pattern) => runWithTimeLimit('a tag group', () => tag.search(pattern) >= 0));
  return (section) => section.tags.some((tag) => names.has(tag) || matchesPattern(tag));
}

export function createTagFilter(settings: OrgSettings, choice: TagOptions): TagFilter {
  const groups = readTagGroups(settings);
  const declared = (key: string): string[] => settings.values(key).flatMap(splitOnWhitespace);
  const selected = choice.selectTags ?? declared('select_tags');
  // Unlike in Emacs, `#+exclude_tags:` adds to `noexport` and never replaces it. Otherwise a mistake in that
  // line could publish private text.
  const excludes = createTagMatcher(
    ['noexport', ...declared('exclude_tags'), ...(choice.excludeTags ?? [])],
    groups,
  );
  const hides = (section: OrgSection): boolean => excludes(section) || settings.parseHeading(section).isComment;
  return {
    hidesOwnSubtree: hides,
    isHidden: (section) => sectionAndAncestors(section).some(hides),
    selects: createTagMatcher(selected.length > 0 ? selected : ['export'], groups),
  };
}
