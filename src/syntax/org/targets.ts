// This module finds the places in an Org file that a link can point to, and defines how their names are
// compared.
import {
  affiliatedKeywordValue,
  type OrgElement,
  type OrgSection,
  type ParsedOrg,
  sectionPropertyOf,
} from './elements.js';
import type { OrgSettings } from './settings.js';

/**
 * Normalise text for link searches, which ignore case, repeated white space and the Unicode form of accents.
 */
export function normaliseForLinkSearch(text: string): string {
  return text.normalize().toLowerCase().replace(/\s+/g, ' ').trim();
}

/** Remove statistics cookies such as `[1/3]` from a heading, because links name the heading without them. */
export function stripStatisticsCookies(title: string): string {
  return title.replace(/\[\d*(?:%|\/\d*)\]/g, ' ');
}

/**
 * These functions build the keys under which link targets are indexed, such as `*intro` for a heading and
 * `#setup` for a custom ID. The first character keeps the different kinds of target apart.
 */
export const linkTargetKeyFormatters = {
  heading: (title: string): string => `*${normaliseForLinkSearch(stripStatisticsCookies(title))}`,
  customId: (id: string): string => `#${normaliseForLinkSearch(id)}`,
  id: (id: string): string => `@${normaliseForLinkSearch(id)}`,
  name: (name: string): string => `=${normaliseForLinkSearch(name)}`,
};

/**
 * Given the search part of a link, such as `*Intro` or `#setup`, return the keys to look up in the index of
 * link targets. The keys are in the order in which Org tries them.
 */
export function lookupKeysForLinkSearch(search: string): string[] {
  if (search.startsWith('*')) return [linkTargetKeyFormatters.heading(search.slice(1))];
  if (search.startsWith('#')) return [linkTargetKeyFormatters.customId(search.slice(1))];
  return [linkTargetKeyFormatters.name(search), linkTargetKeyFormatters.heading(search)];
}

export interface OrgLinkTarget {
  key: string;
  /** The label is the text that a link would use to name this target, such as `*Intro` or `#setup`. */
  label: string;
  section: OrgSection;
  element?: OrgElement;
}

export function linkTargetsNamingSection(section: OrgSection, settings: OrgSettings): OrgLinkTarget[] {
  const { text } = settings.parseHeading(section);
  const customId = sectionPropertyOf(section, 'custom_id');
  const id = sectionPropertyOf(section, 'id');
  return [
    ...(section.level > 0 ? [{ key: linkTargetKeyFormatters.heading(text), label: `*${text}`, section }] : []),
    ...(customId ? [{ key: linkTargetKeyFormatters.customId(customId), label: `#${customId}`, section }] : []),
    ...(id ? [{ key: linkTargetKeyFormatters.id(id), label: `id:${id}`, section }] : []),
  ];
}

export function orgLinkTargetsIn(org: ParsedOrg, settings: OrgSettings): OrgLinkTarget[] {
  const named = org.elements.flatMap(({ element, section }) => {
    const isProse = element.type === 'paragraph' || element.type === 'table' || element.type === 'comment';
    const inline = isProse
      ? element.body.flatMap(({ text }) => [...text.matchAll(/<<([^<>\s][^<>]*)>>/g)])
      : [];
    return [affiliatedKeywordValue(element, 'name'), ...inline.map((match) => match[1])].flatMap((label) =>
      label ? [{ key: linkTargetKeyFormatters.name(label), label, section, element }] : [],
    );
  });
  return [...org.sections.flatMap((section) => linkTargetsNamingSection(section, settings)), ...named];
}
