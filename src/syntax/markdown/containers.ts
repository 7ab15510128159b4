// The marks with which a line of Markdown says which quotes and list items it is in.

const containerMarks = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])*/;

export const marksOf = (line = ''): string => containerMarks.exec(line)?.[0] ?? '';

/** The marks that keep a later line in the same quotes and items. */
export const continuing = (marks: string): string => marks.replace(/[^\t>]/g, ' ');

/** The line behind the marks, with no space at its end if it is empty. */
export const behind = (marks: string, line: string): string => (line ? marks + line : marks.trimEnd());
