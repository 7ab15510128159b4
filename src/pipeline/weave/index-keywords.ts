import type { Definition } from '../../syntax/code/reader.js';

/** The keyword that puts a definition in the index of a Texinfo manual. Other formats show nothing for it. */
export function indexKeywords({ name, role, kind }: Definition): string[] {
  if (role !== 'definition' || kind === 'other' || kind === 'package') return [];
  return [`#+${kind === 'function' ? 'findex' : 'vindex'}: ${name.replace(/\s+/g, ' ')}`];
}
