// Items such as `- Function: f arg ::` and `- Key: q (my-quit) ::`, as Org 9.6's Texinfo exporter writes them.
import type { ManualDefinition } from '../../export/manual.js';
import type { ListItem } from '../../export/tree.js';
import { environment, escapeCode, keyTexinfo } from './escape.js';
import { indexEntry } from './listing.js';

const commands = {
  Command: ['deffn', 'Command '],
  Function: ['defun', ''],
  Macro: ['defmac', ''],
  'Special Form': ['defspec', ''],
  Variable: ['defvar', ''],
  'User Option': ['defopt', ''],
} as const;

/** `q (my-quit)`; without a key, the command is typed with `M-x`. */
function keyItem({ text }: ManualDefinition): { entries: string[]; term: string } {
  const [, key = '', command] = /^(.*?)(?:(?:^| +)\(([^()]+)\))?$/.exec(text) ?? [];
  const entries = [
    indexEntry({ type: 'index-entry', index: 'ky', term: key }),
    indexEntry({ type: 'index-entry', index: 'fn', term: command ?? '' }),
  ];
  const term = key
    ? keyTexinfo(key) + (command ? ` (@code{${escapeCode(command)}})` : '')
    : keyTexinfo(`M-x ${command}`);
  return { entries: entries.filter(Boolean), term };
}

/** Definitions of one category that share the text of the last. */
export function definitionsTexinfo(definitions: readonly ManualDefinition[], body: string): string {
  const category = definitions[0]?.category ?? 'Key';
  if (category === 'Key') {
    const items = definitions.map(keyItem);
    const terms = items.map(({ term }, index) => `@item${index > 0 ? 'x' : ''} ${term}`);
    return environment(
      'table',
      [...items.flatMap(({ entries }) => entries), ...terms, body].join('\n').trimEnd(),
      '@asis',
    );
  }
  const [command, lead] = commands[category];
  const [first, ...others] = definitions.map(({ text }) => lead + escapeCode(text));
  return environment(
    command,
    [...others.map((each) => `@${command}x ${each}`), body].join('\n').trimEnd(),
    first,
  );
}

/** Plain items in a row stay together, and so do definitions of one category up to the first that has text. */
export function runsOf(items: readonly ListItem[]): ListItem[][] {
  const runs: ListItem[][] = [];
  for (const item of items) {
    const last = runs.at(-1)?.at(-1);
    const isAlike = last && last.definition?.category === item.definition?.category;
    if (isAlike && (!last.definition || last.children.length === 0)) runs.at(-1)?.push(item);
    else runs.push([item]);
  }
  return runs;
}
