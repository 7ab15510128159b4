import type { Definition } from '../../syntax/code/reader.js';

/**
 * Return the `#+findex:` or `#+vindex:` line that adds a definition to the index of a Texinfo manual. Other
 * formats ignore these lines.
 */
export function texinfoIndexKeywordsFor({ name, role, kind }: Definition): string[] {
  if (role !== 'definition' || kind === 'other' || kind === 'package') return [];
  return [`#+${kind === 'function' ? 'findex' : 'vindex'}: ${name.replace(/\s+/g, ' ')}`];
}
