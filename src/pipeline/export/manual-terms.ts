// This module recognises description list terms, such as `Function: f arg`, that Texinfo prints as definitions.

import type { TexinfoDefinitionListItem } from './manual.js';
import type { Inline } from './tree.js';
import { visibleTextOfInlines } from './tree.js';

export function parseTermAsTexinfoDefinition(
  written: string,
  term: readonly Inline[],
): TexinfoDefinitionListItem | undefined {
  // Converting a list item's term turns `--` into a dash, which would spoil a key such as `C-c --`. So use the
  // term's original text, unless the term has markup.
  const isPlain = term.every(({ type }) => type === 'text') && !written.includes('{{{');
  const pattern = /^(Key|Command|Function|Macro|Special Form|Variable|User Option): +(\S.*)$/;
  const [, category, text = ''] = pattern.exec(isPlain ? written.trim() : visibleTextOfInlines(term)) ?? [];
  return category ? { category: category as TexinfoDefinitionListItem['category'], text } : undefined;
}
