// This module escapes arbitrary text, so that Org does not mistake any of it for markup.
import { plainLinkTypesPattern } from './inline/objects.js';

/**
 * Org has no escape character. A zero-width space next to a character stops that character from being markup.
 */
export const zeroWidthSpace = '\u200b';

export const quotedSymbolPattern = /[`‘]([^\s`'‘’](?:[^`'‘’]{0,80}[^\s`'‘’])?)['’`]/;

export const webAddressPattern = /(<https?:\/\/[^\s<>]+>|\bhttps?:\/\/[^\s<>()[\]"'`]*[\w/](?:\([\w-]+\))?)/;

/**
 * This pattern matches characters that could start Org markup, such as `*`, `[` or the first dash of `--`. Each
 * is escaped by putting a zero-width space after it.
 */
const needsEscapeAfter =
  /(?<![\p{L}\p{N}])[*/=~+_](?=\S)|[$\\[<{@]|[_^](?=[{(])|-(?=-)|\.(?=\.)|(?<=src|call)_/gu;
/**
 * Org would read `src_` or `call_` as inline code, and `file:` as a link. To prevent that, a zero-width space
 * is put before the `_` or the colon that this pattern matches.
 */
const needsEscapeBefore = new RegExp(
  String.raw`(?<=src|call)_|(?<=(?<![a-z\d])(?:${plainLinkTypesPattern})):`,
  'gi',
);
/**
 * This pattern matches text that is special at the start of an Org line or heading, such as `-` or `TODO`. It
 * is escaped by putting a zero-width space before it.
 */
const needsEscapeAtStart = /^(?:[-+*#:|%]|\d+[.)]|CLOCK|SCHEDULED|DEADLINE|CLOSED|COMMENT|TODO|DONE)/;

/** Escape text so that Org displays it exactly as given. Web addresses remain links. */
export function escapeOrgText(text: string): string {
  const escapePart = (part: string): string =>
    part.replace(needsEscapeAfter, `$&${zeroWidthSpace}`).replace(needsEscapeBefore, `${zeroWidthSpace}$&`);
  const org = text
    .split(webAddressPattern)
    .map((part, index) => (index % 2 ? part.replace(/^[^<].*/, '<$&>') : escapePart(part)))
    .join('');
  return needsEscapeAtStart.test(org) ? zeroWidthSpace + org : org;
}

/**
 * Format text as Org inline code. `before` and `after` are the neighbouring text. If Org cannot mark the text
 * as code, for example because it spans lines, escape it as plain text instead.
 */
export function formatOrgInlineCode(text: string, before = ' ', after = ' '): string {
  const marker = ['~', '='].find((each) => !text.includes(each));
  // Org delimits inline code with `~` or `=`, but this text contains both. Split the text into adjacent pieces
  // of code, so that each piece can use a delimiter that it does not contain.
  if (!marker) {
    return text
      .split(/(?=[~=])/)
      .map((piece) => formatOrgInlineCode(piece, '', ''))
      .join('');
  }
  if (!/^\S(?:.*\S)?$/.test(text)) return escapeOrgText(text);
  return `${/[ (]$/.test(before) ? '' : zeroWidthSpace}${marker}${text}${marker}${/^[ .,;:)]/.test(after) ? '' : zeroWidthSpace}`;
}

/**
 * Convert the text of a comment or a docstring to Org. A symbol that is quoted in the Emacs style, as in
 * `name', becomes inline code, and everything else is displayed as typed.
 */
export function commentToOrg(text: string): string {
  const parts = text.split(quotedSymbolPattern);
  const neighbour = (index: number): string | undefined =>
    index === 0 || index === parts.length - 1 ? parts[index] || undefined : parts[index];
  return parts
    .map((part, index) =>
      index % 2 ? formatOrgInlineCode(part, neighbour(index - 1), neighbour(index + 1)) : escapeOrgText(part),
    )
    .join('');
}

/**
 * Convert a title to the text of an Org heading. Org would read a final ":noexport:" as a tag, and would not
 * export a heading called "Footnotes". Appending a zero-width space prevents both.
 */
export function titleToOrgHeading(title: string): string {
  return commentToOrg(title) + (title.endsWith(':') || title === 'Footnotes' ? zeroWidthSpace : '');
}
