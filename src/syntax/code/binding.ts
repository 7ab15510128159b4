import type { Source } from '../../base/files/source.js';
import type { Findings } from './reader.js';

export interface Binding {
  /** As the editor spells it. */
  key: string;
  /** A name, or the start of the code that runs. */
  command: string;
  /** `global`, `org-mode-map (normal)`, `normal, visual` */
  keymap: string;
  description?: string;
  source: Source;
  /** Where the key is written. */
  at: number;
}

const longestCommand = 48;

/** Code that stands in the place of a command's name, on one short line. */
export function shortened(code: string): string {
  const characters = [...code.trim().replace(/\s+/g, ' ')];
  return characters.length > longestCommand
    ? `${characters.slice(0, longestCommand - 1).join('')}…`
    : characters.join('');
}

/** A binding as it is written, whose key is missing where it is computed. */
export type WrittenBinding = Omit<Binding, 'key'> & { key: string | undefined };

/** A binding whose key is computed becomes a doubt. */
export function bindingFindings(all: readonly WrittenBinding[]): Findings<Binding> {
  return {
    found: all.flatMap(({ key, ...rest }) => (key ? { key, ...rest } : [])),
    doubts: all.flatMap(({ key, at, command }) =>
      key === undefined ? { start: at, end: at, cause: 'its key is computed', command } : [],
    ),
  };
}
