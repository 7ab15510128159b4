import { slashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { jsonReader } from './reader.js';

const common = { reader: jsonReader, surroundings: [['{', '}']] } satisfies Partial<Language>;

export const jsonLanguages: Language[] = [
  { name: 'json', files: ['.json'], ...common },
  {
    name: 'jsonc',
    aliases: ['json-with-comments'],
    files: ['.jsonc', '.sublime-settings', '.sublime-keymap'],
    ...slashCommentSyntax,
    ...common,
  },
];
