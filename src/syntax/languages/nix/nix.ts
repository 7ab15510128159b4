import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { ReferenceToLoadedFile } from '../../code/reader.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import type { TreeSitterNode } from '../../code/readers/grammar/runtime.js';
import { withSyntaxTree } from '../../code/readers/grammar/runtime.js';
import { nixConfigKind } from './config.js';

/**
 * The list passed to `mkMerge` may be wrapped in other expressions, as in
 * `mkMerge ([ … ] ++ optionals x [ … ])`. This pattern matches the node types of those wrappers.
 */
const mergeWrapperPattern = /^(?:parenthesized|binary|apply|with|if)_expression$/;

/**
 * Return whether a list is passed to `mkMerge`, which merges the list's attribute sets into the enclosing set.
 */
function isMergedList(list: TreeSitterNode): boolean {
  for (let node = list.parent; node && mergeWrapperPattern.test(node.type); node = node.parent) {
    if (/(?:^|\.)mkMerge$/.test(node.childForFieldName('function')?.text ?? '')) return true;
  }
  return false;
}

const isInMerge = ({ parent }: TreeSitterNode): boolean =>
  parent !== null && (parent.type === 'list_expression' ? isMergedList(parent) : isInMerge(parent));

const grammar: Grammar = {
  name: 'nix',
  comments: ['comment'],
  strings: ['string_expression', 'indented_string_expression'],
  lists: ['binding_set', 'list_expression'],
  dottedNames: ['attrpath'],
  isTransparent: isMergedList,
  belongTogether: (earlier, later) => isInMerge(earlier) || isInMerge(later),
  queries: ['nix/definitions.scm'],
};

/** Treat every path literal in a Nix file as a load, since any of them may be imported. */
const loadsIn = (root: TreeSitterNode): ReferenceToLoadedFile[] =>
  root.descendantsOfType('path_expression').map(({ text }) => ({ kind: 'path', name: text }));

export const nix: Language = {
  name: 'nix',
  files: ['.nix'],
  ...hashCommentSyntax,
  blockComment: ['/*', '*/'],
  reader: createGrammarReader(grammar),
  surroundings: [['{', '}']],
  // A Nix module may put its settings under `config` or at its top level, so `:form` lets users omit `config.`.
  impliedKey: 'config',
  loads: (source) => ({ found: withSyntaxTree(source, grammar, loadsIn), doubts: [] }),
  config: nixConfigKind,
};
