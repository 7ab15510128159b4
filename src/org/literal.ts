/** Org's way to keep characters from being markup is a zero-width space beside them. */
export const guard = '\u200b';

const url = /(\bhttps?:\/\/[^\s<>()[\]"'`]*[\w/])/;

/** Org that reads as exactly this text. Web addresses stay links. */
export function literal(text: string): string {
  const guarded = (part: string): string =>
    part
      .replace(
        /(?<![\p{L}\p{N}])[*/=~+_](?=\S)|[$\\[<{@]|[_^](?=[{(])|-(?=-)|\.(?=\.)|(?<=src|call)_|(?<=\w):(?=\S)/gu,
        `$&${guard}`,
      )
      .replace(/(?<=\b(?:src|call))_|(?<=\w):(?=\u200b)/g, `${guard}$&`);
  const escaped = text
    .split(url)
    .map((part, index) => (index % 2 ? `${guard}<${part}>` : guarded(part)))
    .join('');
  return /^(?:[-+*#:|%]|\d+[.)]|CLOCK|SCHEDULED|DEADLINE|CLOSED|COMMENT|TODO|DONE)/.test(escaped)
    ? guard + escaped
    : escaped;
}

/** Org for inline code, wherever it stands. Text that no marker can hold stays plain. */
export function inlineCode(text: string): string {
  const marker = ['~', '='].find((each) => !text.includes(each));
  return marker && /^\S(?:.*\S)?$/.test(text) ? `${guard}${marker}${text}${marker}${guard}` : literal(text);
}

/** Prose from a comment or a docstring: `quoted' symbols are code, and all else is as typed. */
export function commentText(text: string): string {
  return text
    .split(/[`‘]([^\s`'‘’](?:[^`'‘’]{0,80}[^\s`'‘’])?)['’`]/)
    .map((part, index) => (index % 2 ? inlineCode(part) : literal(part)))
    .join('')
    .replace(/(?<= )\u200b(?=[~=<])|(?<=[~=])\u200b(?=[ .,;:]|$)/g, '');
}

/** The guard keeps a last word such as ":noexport:" from being a tag. */
export function headingText(title: string): string {
  return commentText(title) + (title.endsWith(':') ? guard : '');
}
