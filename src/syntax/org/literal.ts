// Writes any text as Org in which nothing is markup by accident.
import { plainLinkTypes } from './inline/objects.js';

/** Org's way to keep characters from being markup is a zero-width space beside them. */
export const guard = '\u200b';

export const quotedSymbol = /[`‘]([^\s`'‘’](?:[^`'‘’]{0,80}[^\s`'‘’])?)['’`]/;

export const webAddress = /(<https?:\/\/[^\s<>]+>|\bhttps?:\/\/[^\s<>()[\]"'`]*[\w/](?:\([\w-]+\))?)/;

/** What could open markup, an entity, a link, a macro or a special string. */
const guardedAfter = /(?<![\p{L}\p{N}])[*/=~+_](?=\S)|[$\\[<{@]|[_^](?=[{(])|-(?=-)|\.(?=\.)|(?<=src|call)_/gu;
/** What would make inline source or a link of the word before it. */
const guardedBefore = new RegExp(String.raw`(?<=src|call)_|(?<=(?<![a-z\d])(?:${plainLinkTypes})):`, 'gi');
/** What means something at the start of a line or a heading. */
const guardedStart = /^(?:[-+*#:|%]|\d+[.)]|CLOCK|SCHEDULED|DEADLINE|CLOSED|COMMENT|TODO|DONE)/;

/** Org that reads as exactly this text. Web addresses stay links. */
export function literal(text: string): string {
  const guarded = (part: string): string =>
    part.replace(guardedAfter, `$&${guard}`).replace(guardedBefore, `${guard}$&`);
  const org = text
    .split(webAddress)
    .map((part, index) => (index % 2 ? part.replace(/^[^<].*/, '<$&>') : guarded(part)))
    .join('');
  return guardedStart.test(org) ? guard + org : org;
}

/** Org for inline code between two texts. Text that no marker can hold stays plain. */
export function inlineCode(text: string, before = ' ', after = ' '): string {
  const marker = ['~', '='].find((each) => !text.includes(each));
  // No marker can hold both marks, but pieces side by side read as one.
  if (!marker) {
    return text
      .split(/(?=[~=])/)
      .map((piece) => inlineCode(piece, '', ''))
      .join('');
  }
  if (!/^\S(?:.*\S)?$/.test(text)) return literal(text);
  return `${/[ (]$/.test(before) ? '' : guard}${marker}${text}${marker}${/^[ .,;:)]/.test(after) ? '' : guard}`;
}

/** Prose from a comment or a docstring: `quoted' symbols are code, and all else is as typed. */
export function commentText(text: string): string {
  const parts = text.split(quotedSymbol);
  const neighbour = (index: number): string | undefined =>
    index === 0 || index === parts.length - 1 ? parts[index] || undefined : parts[index];
  return parts
    .map((part, index) =>
      index % 2 ? inlineCode(part, neighbour(index - 1), neighbour(index + 1)) : literal(part),
    )
    .join('');
}

/** The guard keeps a last word such as ":noexport:" from being a tag, and "Footnotes" from being left out. */
export function headingText(title: string): string {
  return commentText(title) + (title.endsWith(':') || title === 'Footnotes' ? guard : '');
}
