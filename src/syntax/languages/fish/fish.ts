import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import { readTree } from '../../code/readers/grammar/runtime.js';
import { shellNames } from '../shell/names.js';
import { definedByCommands } from './commands.js';
import { fishLoads } from './loads.js';

const grammar: Grammar = {
  name: 'fish',
  isFlat: true,
  comments: ['comment'],
  strings: ['single_quote_string', 'double_quote_string'],
  lists: [
    'program',
    'function_definition',
    'if_statement',
    'else_clause',
    'else_if_clause',
    'for_statement',
    'while_statement',
    'begin_statement',
    'switch_statement',
    'case_clause',
  ],
  wrappers: ['redirect_statement'],
  moreDefinitions: definedByCommands,
  queries: ['fish/definitions.scm'],
};

export const fish: Language = {
  name: 'fish',
  files: ['.fish'],
  ...hash,
  reader: grammarReader(grammar),
  names: shellNames,
  loads: (source) => readTree(source, grammar, fishLoads),
};
