import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'ruby',
  comments: ['comment'],
  strings: ['string', 'heredoc_body', 'string_array', 'regex', 'subshell', 'uninterpreted'],
  lists: ['program', 'body_statement', 'block_body', 'then', 'else', 'do', 'hash', 'array'],
  wrappers: ['argument_list', 'call', 'if_modifier', 'unless_modifier', 'rescue_modifier'],
  trailers: ['heredoc_body'],
  queries: ['ruby/definitions.scm'],
};

export const ruby: Language = {
  name: 'ruby',
  files: ['.rb'],
  ...hashCommentSyntax,
  reader: createGrammarReader(grammar),
};
