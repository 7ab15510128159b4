// Finds the definitions among the terms of a description list.

import type { ManualDefinition } from './manual.js';
import type { Inline } from './tree.js';
import { plainText } from './tree.js';

export function manualDefinitionIn(written: string, term: readonly Inline[]): ManualDefinition | undefined {
  // In a key such as `C-c --`, the hyphens must not become a dash.
  const isPlain = term.every(({ type }) => type === 'text') && !written.includes('{{{');
  const pattern = /^(Key|Command|Function|Macro|Special Form|Variable|User Option): +(\S.*)$/;
  const [, category, text = ''] = pattern.exec(isPlain ? written.trim() : plainText(term)) ?? [];
  return category ? { category: category as ManualDefinition['category'], text } : undefined;
}
