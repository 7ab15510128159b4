// What sourcing a file looks like in all the shells, fish among them.

/** `source`, `.`, and what people call their own, such as `safe_source`. */
export const isSourcing = (command = ''): boolean => /^(?:source|\.)$|[-_]source$|^source[-_]/.test(command);

export const unquoted = (written: string): string => written.replace(/["']/g, '');

export interface Loop {
  variable: string;
  values: string[];
}

/** In `for f in a b; do source $f; done`, each value takes the variable's place. */
export function pathsIn(written: string, loops: readonly Loop[]): string[] {
  let paths = [written];
  for (const { variable, values } of loops.filter((loop) => /^\w+$/.test(loop.variable))) {
    const use = new RegExp(`\\$${variable}\\b|\\$\\{${variable}\\}`, 'g');
    paths = [...new Set(paths.flatMap((path) => values.map((value) => path.replace(use, () => value))))];
  }
  return paths;
}
