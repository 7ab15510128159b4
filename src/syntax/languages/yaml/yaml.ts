import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import { limitPassedBy } from './limits.js';

const grammar: Grammar = {
  name: 'yaml',
  comments: ['comment'],
  strings: ['block_scalar', 'double_quote_scalar', 'single_quote_scalar', 'plain_scalar'],
  lists: ['block_mapping', 'block_sequence', 'flow_mapping', 'flow_sequence'],
  limitPassedBy,
  queries: ['yaml/definitions.scm'],
};

export const yaml: Language = {
  name: 'yaml',
  files: ['.yaml', '.yml'],
  ...hash,
  reader: grammarReader(grammar),
  surroundings: [['{', '}']],
  endsByIndentation: true,
};
