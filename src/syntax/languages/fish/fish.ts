import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { withSyntaxTree } from '../../code/readers/grammar/runtime.js';
import { rulesForLinkingNamesInShell } from '../shell/names.js';
import { findFishCommandDefinitions } from './commands.js';
import { findFishLoads } from './loads.js';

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
  moreDefinitions: findFishCommandDefinitions,
  queries: ['fish/definitions.scm'],
};

export const fish: Language = {
  name: 'fish',
  files: ['.fish'],
  ...hashCommentSyntax,
  reader: createGrammarReader(grammar),
  names: rulesForLinkingNamesInShell,
  loads: (source) => withSyntaxTree(source, grammar, findFishLoads),
};
