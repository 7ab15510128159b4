// This module recognises description list terms, such as `Function: f arg`, that Texinfo prints as definitions.

import type { TexinfoDefinition } from './manual.js';
import type { Inline } from './tree.js';
import { plainText } from './tree.js';

export function parseTexinfoDefinition(
  written: string,
  term: readonly Inline[],
): TexinfoDefinition | undefined {
  // Read a plain term as it was written, because conversion would turn the hyphens of a key like `C-c --` into
  // a dash.
  const isPlain = term.every(({ type }) => type === 'text') && !written.includes('{{{');
  const pattern = /^(Key|Command|Function|Macro|Special Form|Variable|User Option): +(\S.*)$/;
  const [, category, text = ''] = pattern.exec(isPlain ? written.trim() : plainText(term)) ?? [];
  return category ? { category: category as TexinfoDefinition['category'], text } : undefined;
}
