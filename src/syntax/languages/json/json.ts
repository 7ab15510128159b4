import { slashes } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { jsonReader } from './reader.js';

const common = { reader: jsonReader, surroundings: [['{', '}']] } satisfies Partial<Language>;

export const json: Language[] = [
  { name: 'json', files: ['.json'], ...common },
  {
    name: 'jsonc',
    aliases: ['json-with-comments'],
    files: ['.jsonc', '.sublime-settings', '.sublime-keymap'],
    ...slashes,
    ...common,
  },
];
