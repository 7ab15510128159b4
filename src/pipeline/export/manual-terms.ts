// This module recognises description list terms, such as `Function: f arg`, that Texinfo prints as definitions.

import type { TexinfoDefinition } from './manual.js';
import type { Inline } from './tree.js';
import { plainText } from './tree.js';

export function parseTexinfoDefinition(
  written: string,
  term: readonly Inline[],
): TexinfoDefinition | undefined {
  // If a list item's term has no markup, use its original text. The converted text would have a dash in place
  // of the hyphens in a key such as `C-c --`.
  const isPlain = term.every(({ type }) => type === 'text') && !written.includes('{{{');
  const pattern = /^(Key|Command|Function|Macro|Special Form|Variable|User Option): +(\S.*)$/;
  const [, category, text = ''] = pattern.exec(isPlain ? written.trim() : plainText(term)) ?? [];
  return category ? { category: category as TexinfoDefinition['category'], text } : undefined;
}
