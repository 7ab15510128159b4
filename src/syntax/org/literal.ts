// This module escapes arbitrary text, so that Org does not mistake any of it for markup.
import { plainLinkTypesPattern } from './inline/objects.js';

/**
 * Org has no escape character. A zero-width space next to a character stops that character from being markup.
 */
export const zeroWidthSpace = '\u200b';

export const quotedSymbolPattern = /[`‘]([^\s`'‘’](?:[^`'‘’]{0,80}[^\s`'‘’])?)['’`]/;

export const webAddressPattern = /(<https?:\/\/[^\s<>]+>|\bhttps?:\/\/[^\s<>()[\]"'`]*[\w/](?:\([\w-]+\))?)/;

/**
 * A zero-width space goes after any character that could start emphasis, an entity, a link, a macro or a
 * special string such as `--`.
 */
const needsEscapeAfter =
  /(?<![\p{L}\p{N}])[*/=~+_](?=\S)|[$\\[<{@]|[_^](?=[{(])|-(?=-)|\.(?=\.)|(?<=src|call)_/gu;
/**
 * A zero-width space goes before the `_` of `src_` or `call_`, and before the colon of a link type such as
 * `file:`. Otherwise Org would see inline code or a link there.
 */
const needsEscapeBefore = new RegExp(
  String.raw`(?<=src|call)_|(?<=(?<![a-z\d])(?:${plainLinkTypesPattern})):`,
  'gi',
);
/**
 * A zero-width space goes before text that is special at the start of a line or a heading, such as `-` or
 * `TODO`.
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
 * Format text as Org inline code, given the text that comes `before` and `after` it. Text that is empty, spans
 * lines, or starts or ends with white space cannot be Org code, and is escaped as plain text instead.
 */
export function formatOrgInlineCode(text: string, before = ' ', after = ' '): string {
  const marker = ['~', '='].find((each) => !text.includes(each));
  // The text contains both `~` and `=`, so neither can delimit it. Split it into adjacent pieces of code, which
  // look like a single piece.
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
 * Convert a title to the text of an Org heading. A final zero-width space stops a last word such as
 * ":noexport:" from becoming a tag, and stops a heading called "Footnotes" from being left out of the export.
 */
export function titleToOrgHeading(title: string): string {
  return commentToOrg(title) + (title.endsWith(':') || title === 'Footnotes' ? zeroWidthSpace : '');
}
