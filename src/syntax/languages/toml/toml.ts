import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'toml',
  comments: ['comment'],
  strings: ['string'],
  lists: ['document', 'table', 'table_array_element', 'array'],
  sections: ['table', 'table_array_element'],
  dottedNames: ['dotted_key'],
  queries: ['toml/definitions.scm'],
};

export const toml: Language = {
  name: 'toml',
  files: ['.toml'],
  ...hashCommentSyntax,
  aliases: ['conf-toml'],
  reader: createGrammarReader(grammar),
};
