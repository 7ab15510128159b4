// This module finds the places in an Org file that a link can point to, and defines how their names are
// compared.
import { affiliatedValue, type Element, type Org, propertyOf, type Section } from './elements.js';
import type { Settings } from './settings.js';

/**
 * Normalise text for link searches, which ignore case, repeated white space and the Unicode form of accents.
 */
export function fold(text: string): string {
  return text.normalize().toLowerCase().replace(/\s+/g, ' ').trim();
}

/** Remove statistics cookies such as `[1/3]` from a heading, because links name the heading without them. */
export function withoutCookies(title: string): string {
  return title.replace(/\[\d*(?:%|\/\d*)\]/g, ' ');
}

/**
 * Each function builds a lookup key for one way of naming a link target. Every kind of key has its own prefix,
 * so that all kinds can share one index.
 */
export const targetKey = {
  heading: (title: string): string => `*${fold(withoutCookies(title))}`,
  customId: (id: string): string => `#${fold(id)}`,
  id: (id: string): string => `@${fold(id)}`,
  name: (name: string): string => `=${fold(name)}`,
};

/**
 * Return the lookup keys that a link's search option, such as `*Intro` or `#setup`, could refer to. The keys
 * are in the order in which Org tries them.
 */
export function keysFor(search: string): string[] {
  if (search.startsWith('*')) return [targetKey.heading(search.slice(1))];
  if (search.startsWith('#')) return [targetKey.customId(search.slice(1))];
  return [targetKey.name(search), targetKey.heading(search)];
}

export interface Target {
  key: string;
  /** The label is the text that a link would use to name this target, such as `*Intro` or `#setup`. */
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
