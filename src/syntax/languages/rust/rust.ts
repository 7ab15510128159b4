import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'rust',
  comments: ['line_comment', 'block_comment'],
  strings: ['string_literal', 'raw_string_literal'],
  lists: ['source_file', 'block', 'declaration_list', 'field_declaration_list', 'match_block'],
  decorators: ['attribute_item'],
  // Reduce the type of an `impl` block to its bare name: `&Stack<T>` becomes `Stack`.
  plainName: (text, capture) => (capture === 'impl' ? text.replace(/^[*&]|[<[].*/gs, '') : text),
  queries: ['rust/definitions.scm'],
};

export const rust: Language = {
  name: 'rust',
  files: ['.rs'],
  ...slashCommentSyntax,
  reader: createGrammarReader(grammar),
};
