import { slashes } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';

const grammar: Grammar = {
  name: 'json',
  comments: ['comment'],
  strings: ['string'],
  lists: ['object', 'array'],
  queries: ['json/definitions.scm'],
};

const reader = grammarReader(grammar);

export const json: Language[] = [
  { name: 'json', files: ['.json'], reader },
  { name: 'jsonc', files: ['.jsonc'], ...slashes, reader },
];
