// This module recognises description list terms, such as `Function: f arg`, that Texinfo prints as definitions.

import type { TexinfoDefinition } from './manual.js';
import type { Inline } from './tree.js';
import { plainText } from './tree.js';

export function parseTexinfoDefinition(
  written: string,
  term: readonly Inline[],
): TexinfoDefinition | undefined {
  // Converting a list item's term turns `--` into a dash, which would spoil a key such as `C-c --`. So use the
  // term's original text, unless the term has markup.
  const isPlain = term.every(({ type }) => type === 'text') && !written.includes('{{{');
  const pattern = /^(Key|Command|Function|Macro|Special Form|Variable|User Option): +(\S.*)$/;
  const [, category, text = ''] = pattern.exec(isPlain ? written.trim() : plainText(term)) ?? [];
  return category ? { category: category as TexinfoDefinition['category'], text } : undefined;
}
