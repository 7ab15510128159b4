// This module renders list items such as `- Function: f arg ::` and `- Key: q (my-quit) ::` as Texinfo
// definitions, in the same way as Org 9.6's Texinfo exporter.
import type { TexinfoDefinitionListItem } from '../../export/manual.js';
import type { ListItem } from '../../export/tree.js';
import { escapeTexinfoCode, keySequenceToTexinfo, wrapInTexinfoEnvironment } from './escape.js';
import { renderTexinfoIndexEntry } from './listing.js';

const commandsByCategory = {
  Command: ['deffn', 'Command '],
  Function: ['defun', ''],
  Macro: ['defmac', ''],
  'Special Form': ['defspec', ''],
  Variable: ['defvar', ''],
  'User Option': ['defopt', ''],
} as const;

/**
 * Parse a key definition such as `q (my-quit)` into index entries and a table term. If only the command is
 * given, the term is `M-x my-quit`.
 */
function parseKeyDefinition({ text }: TexinfoDefinitionListItem): { entries: string[]; term: string } {
  const [, key = '', command] = /^(.*?)(?:(?:^| +)\(([^()]+)\))?$/.exec(text) ?? [];
  // `M-x my-quit` is not a key binding, so it belongs in the function index instead of the key index.
  const typedCommand = /(?:^| )M-x +(\S+)/.exec(key)?.[1];
  const entries = [
    renderTexinfoIndexEntry({ type: 'index-entry', index: 'ky', term: typedCommand ? '' : key }),
    renderTexinfoIndexEntry({ type: 'index-entry', index: 'fn', term: command ?? typedCommand ?? '' }),
  ];
  const term = key
    ? keySequenceToTexinfo(key) + (command ? ` (@code{${escapeTexinfoCode(command)}})` : '')
    : keySequenceToTexinfo(`M-x ${command}`);
  return { entries: entries.filter(Boolean), term };
}

/** Render a group of definitions that have the same category and share one description, `body`. */
export function renderFunctionOrKeyDefinitions(
  definitions: readonly TexinfoDefinitionListItem[],
  body: string,
): string {
  const category = definitions[0]?.category ?? 'Key';
  if (category === 'Key') {
    const items = definitions.map(parseKeyDefinition);
    const terms = items.map(({ term }, index) => `@item${index > 0 ? 'x' : ''} ${term}`);
    return wrapInTexinfoEnvironment(
      'table',
      [...items.flatMap(({ entries }) => entries), ...terms, body].join('\n').trimEnd(),
      '@asis',
    );
  }
  const [command, lead] = commandsByCategory[category];
  const [first, ...others] = definitions.map(({ text }) => lead + escapeTexinfoCode(text));
  return wrapInTexinfoEnvironment(
    command,
    [...others.map((each) => `@${command}x ${each}`), body].join('\n').trimEnd(),
    first,
  );
}

/**
 * Split a list into groups of items that are rendered together. Consecutive plain items form one group.
 * Consecutive definitions of the same category, such as "Function", also form a group. An item with a
 * description ends that group, and describes all its definitions.
 */
export function groupItemsByDefinitionCategory(items: readonly ListItem[]): ListItem[][] {
  const groups: ListItem[][] = [];
  for (const item of items) {
    const last = groups.at(-1)?.at(-1);
    const hasSameCategory = last && last.definition?.category === item.definition?.category;
    if (hasSameCategory && (!last.definition || last.children.length === 0)) groups.at(-1)?.push(item);
    else groups.push([item]);
  }
  return groups;
}
