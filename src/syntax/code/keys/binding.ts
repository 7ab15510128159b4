import type { Source } from '../../../base/files/source.js';

export interface Binding {
  /** As the editor spells it. Missing where it is computed. */
  key: string | undefined;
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
