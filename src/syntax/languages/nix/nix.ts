import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Load } from '../../code/reader.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { readTree } from '../../code/readers/grammar/runtime.js';
import { nixConfig } from './config.js';

const grammar: Grammar = {
  name: 'nix',
  comments: ['comment'],
  strings: ['string_expression', 'indented_string_expression'],
  lists: ['binding_set', 'list_expression'],
  dottedNames: ['attrpath'],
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
  loads: (source) => ({ found: readTree(source, grammar, loadsIn), doubts: [] }),
  config: nixConfig,
};
