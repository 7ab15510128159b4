// Quoting for the shell, in hook scripts and in hints.
export const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** A name as a hint spells it, so that the command can be pasted. */
export const shellWord = (word: string): string => (/^[\p{L}\p{N}_./@+-]+$/u.test(word) ? word : quoted(word));
