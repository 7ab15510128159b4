// This module quotes words for the shell, for use in hook scripts and in hints.
export const quoteForShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * Quote a word only if it has special characters, so that a command in a hint is readable and can be pasted.
 */
export const quoteForShellIfNeeded = (word: string): string =>
  /^[\p{L}\p{N}_./@+-]+$/u.test(word) ? word : quoteForShell(word);
