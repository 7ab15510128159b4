import { slashes } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { jsonReader } from './reader.js';

const common = { reader: jsonReader, surroundings: [['{', '}']] } satisfies Partial<Language>;

export const json: Language[] = [
  { name: 'json', files: ['.json'], ...common },
  { name: 'jsonc', files: ['.jsonc'], ...slashes, ...common },
];
