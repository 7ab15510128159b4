import type { Grammar } from '../../code/readers/grammar/grammar.js';

export const luaGrammar: Grammar = {
  name: 'lua',
  comments: ['comment', 'hash_bang_line'],
  strings: ['string'],
  lists: ['chunk', 'block', 'table_constructor'],
  wrappers: ['variable_declaration'],
  // A bare `local f` is a forward declaration, so it belongs with the later statement that defines `f`.
  belongTogether: (earlier) =>
    earlier.type === 'variable_declaration' && earlier.firstNamedChild?.type === 'variable_list',
  queries: ['lua/definitions.scm'],
};
