// This module holds the helpers for recognising `source` commands that all shells, including fish, share.

/** Return whether a command loads a file: `source`, `.`, or a user's own wrapper such as `safe_source`. */
export const isFileSourcingCommand = (command = ''): boolean =>
  /^(?:source|\.)$|[-_]source$|^source[-_]/.test(command);

export const removeShellQuotes = (written: string): string => written.replace(/["']/g, '');

export interface ShellForLoop {
  variable: string;
  values: string[];
}

/**
 * Expand the loop variables in a sourced path. In `for f in a b; do source $f; done`, `$f` gives `a` and `b`.
 */
export function expandLoopVariables(written: string, loops: readonly ShellForLoop[]): string[] {
  let paths = [written];
  for (const { variable, values } of loops.filter((loop) => /^\w+$/.test(loop.variable))) {
    const use = new RegExp(`\\$${variable}\\b|\\$\\{${variable}\\}`, 'g');
    paths = [...new Set(paths.flatMap((path) => values.map((value) => path.replace(use, () => value))))];
  }
  return paths;
}
