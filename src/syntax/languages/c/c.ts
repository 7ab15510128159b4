import { slashStarCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { createFallbackReader } from '../../code/readers/fallback.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { createPreprocessorAwareReader } from './preprocessor.js';

const grammar: Grammar = {
  name: 'c',
  comments: ['comment'],
  strings: ['string_literal'],
  lists: [
    'translation_unit',
    'compound_statement',
    'field_declaration_list',
    'initializer_list',
    'enumerator_list',
  ],
  // The grammar leaves the semicolon after `struct a { … }` out of the struct's node, so attach it to the form.
  trailers: [';'],
  wrappers: ['type_definition', 'declaration', 'field_declaration'],
  isFlat: true,
  queries: ['c/definitions.scm'],
};

const comments = { ...slashStarCommentSyntax, lineComment: '//' };

export const c: Language = {
  name: 'c',
  aliases: ['C'],
  files: ['.c', '.h'],
  ...comments,
  reader: createPreprocessorAwareReader(createGrammarReader(grammar), createFallbackReader(comments)),
};
