// This module handles the container prefix of a Markdown line, such as `> - `, which says which quotes and list
// items the line is in.

const containerMarks = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])*/;

export const quoteOrListPrefixOf = (line = ''): string => containerMarks.exec(line)?.[0] ?? '';

/**
 * Given a line's quote and list markers, such as `> - `, return the prefix for the lines that continue it.
 * Quote markers are kept, and bullets become spaces.
 */
export const prefixForContinuationLines = (marks: string): string => marks.replace(/[^\t>]/g, ' ');

/** Put quote or list markers such as `> ` before a line. If the line is empty, leave no trailing spaces. */
export const addQuoteOrListPrefix = (marks: string, line: string): string =>
  line ? marks + line : marks.trimEnd();
