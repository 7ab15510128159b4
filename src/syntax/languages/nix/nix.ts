import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Load } from '../../code/reader.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { readTree } from '../../code/readers/grammar/runtime.js';
import { nixConfig } from './config.js';

/** What may stand between `mkMerge` and a list that it merges, as in `mkMerge ([ … ] ++ optionals x [ … ])`. */
const onTheWay = /^(?:parenthesized|binary|apply|with|if)_expression$/;

/** Whether the sets in this list are merged into the set around it. */
function isMerged(list: Node): boolean {
  for (let node = list.parent; node && onTheWay.test(node.type); node = node.parent) {
    if (/(?:^|\.)mkMerge$/.test(node.childForFieldName('function')?.text ?? '')) return true;
  }
  return false;
}

const isInMerge = ({ parent }: Node): boolean =>
  parent !== null && (parent.type === 'list_expression' ? isMerged(parent) : isInMerge(parent));

const grammar: Grammar = {
  name: 'nix',
  comments: ['comment'],
  strings: ['string_expression', 'indented_string_expression'],
  lists: ['binding_set', 'list_expression'],
  dottedNames: ['attrpath'],
  isTransparent: isMerged,
  belongTogether: (earlier, later) => isInMerge(earlier) || isInMerge(later),
  queries: ['nix/definitions.scm'],
};

/** Any path in a Nix file may be imported. */
const loadsIn = (root: Node): Load[] =>
  root.descendantsOfType('path_expression').map(({ text }) => ({ kind: 'path', name: text }));

export const nix: Language = {
  name: 'nix',
  files: ['.nix'],
  ...hash,
  blockComment: ['/*', '*/'],
  reader: grammarReader(grammar),
  surroundings: [['{', '}']],
  // A module may put its settings under `config`, or at its top.
  impliedKey: 'config',
  loads: (source) => ({ found: readTree(source, grammar, loadsIn), doubts: [] }),
  config: nixConfig,
};
