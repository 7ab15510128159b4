// This module handles the container prefix of a Markdown line, such as `> - `, which says which quotes and list
// items the line is in.

const containerMarks = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])*/;

export const containerPrefixOf = (line = ''): string => containerMarks.exec(line)?.[0] ?? '';

/** Return the prefix that keeps a following line in the same quotes and list items. Bullets become spaces. */
export const continuationPrefixFor = (marks: string): string => marks.replace(/[^\t>]/g, ' ');

/** Put a container prefix before a line. If the line is empty, drop the prefix's trailing spaces. */
export const addContainerPrefix = (marks: string, line: string): string =>
  line ? marks + line : marks.trimEnd();
