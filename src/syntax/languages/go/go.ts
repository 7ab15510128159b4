import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'go',
  comments: ['comment'],
  strings: ['raw_string_literal', 'interpreted_string_literal'],
  lists: ['source_file', 'block', 'literal_value', 'field_declaration_list'],
  wrappers: ['type_declaration', 'var_declaration', 'const_declaration'],
  directives: /^\/\/(?:go:(?!build|generate)|export )/,
  // Reduce a method's receiver type to its bare name: `*Stack[T]` becomes `Stack`.
  plainName: (text, capture) => (capture === 'owner' ? text.replace(/^\*|\[.*/gs, '') : text),
  queries: ['go/definitions.scm'],
};

export const go: Language = {
  name: 'go',
  files: ['.go'],
  ...slashCommentSyntax,
  reader: createGrammarReader(grammar),
  surroundings: [
    ['const (', ')'],
    ['var (', ')'],
    ['type (', ')'],
  ],
};
