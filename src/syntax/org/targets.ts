// The places in an Org file that a link can name, and how names are compared.
import { affiliatedValue, type Element, type Org, propertyOf, type Section } from './elements.js';
import type { Settings } from './settings.js';

/** Text as searches compare it: without regard to case, runs of white space or how accents are stored. */
export function fold(text: string): string {
  return text.normalize().toLowerCase().replace(/\s+/g, ' ').trim();
}

/** A heading as links name it: without its statistics cookies. */
export function withoutCookies(title: string): string {
  return title.replace(/\[\d*(?:%|\/\d*)\]/g, ' ');
}

/** The ways that a link can name a place, as keys of one index. */
export const targetKey = {
  heading: (title: string): string => `*${fold(withoutCookies(title))}`,
  customId: (id: string): string => `#${fold(id)}`,
  id: (id: string): string => `@${fold(id)}`,
  name: (name: string): string => `=${fold(name)}`,
};

/** The keys that a search option could mean, in Org's order of preference. */
export function keysFor(search: string): string[] {
  if (search.startsWith('*')) return [targetKey.heading(search.slice(1))];
  if (search.startsWith('#')) return [targetKey.customId(search.slice(1))];
  return [targetKey.name(search), targetKey.heading(search)];
}

export interface Target {
  key: string;
  /** How a search option spells it. */
  label: string;
  section: Section;
  element?: Element;
}

export function sectionTargets(section: Section, settings: Settings): Target[] {
  const { text } = settings.heading(section);
  const customId = propertyOf(section, 'custom_id');
  const id = propertyOf(section, 'id');
  return [
    ...(section.level > 0 ? [{ key: targetKey.heading(text), label: `*${text}`, section }] : []),
    ...(customId ? [{ key: targetKey.customId(customId), label: `#${customId}`, section }] : []),
    ...(id ? [{ key: targetKey.id(id), label: `id:${id}`, section }] : []),
  ];
}

export function targetsOf(org: Org, settings: Settings): Target[] {
  const named = org.elements.flatMap(({ element, section }) => {
    const isProse = element.type === 'paragraph' || element.type === 'table' || element.type === 'comment';
    const inline = isProse
      ? element.body.flatMap(({ text }) => [...text.matchAll(/<<([^<>\s][^<>]*)>>/g)])
      : [];
    return [affiliatedValue(element, 'name'), ...inline.map((match) => match[1])].flatMap((label) =>
      label ? [{ key: targetKey.name(label), label, section, element }] : [],
    );
  });
  return [...org.sections.flatMap((section) => sectionTargets(section, settings)), ...named];
}
