import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { describeExceededYamlLimit } from './limits.js';

const grammar: Grammar = {
  name: 'yaml',
  comments: ['comment'],
  strings: ['block_scalar', 'double_quote_scalar', 'single_quote_scalar', 'plain_scalar'],
  lists: ['block_mapping', 'block_sequence', 'flow_mapping', 'flow_sequence'],
  limitPassedBy: describeExceededYamlLimit,
  queries: ['yaml/definitions.scm'],
};

export const yaml: Language = {
  name: 'yaml',
  files: ['.yaml', '.yml'],
  ...hashCommentSyntax,
  reader: createGrammarReader(grammar),
  surroundings: [['{', '}']],
  endsByIndentation: true,
};
