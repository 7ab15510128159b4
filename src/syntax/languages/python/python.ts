import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'python',
  comments: ['comment'],
  strings: ['string'],
  lists: ['module', 'block', 'list', 'dictionary', 'set'],
  wrappers: ['decorated_definition', 'expression_statement', 'assignment'],
  decorators: ['decorator'],
  queries: ['python/definitions.scm'],
};

export const python: Language = { name: 'python', files: ['.py'], ...hash, reader: grammarReader(grammar) };
