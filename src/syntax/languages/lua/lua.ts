import { perSource } from '../../../base/files/source.js';
import { dashes } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import { neovimConfig } from './config.js';
import { factsOf, strangersAmong } from './file.js';
import { grammar } from './grammar.js';
import { vimEditor } from './setup.js';

const reader = grammarReader(grammar);

const definitions = perSource((source) =>
  [...reader.definitions(source), ...factsOf(source).plugins].sort((a, b) => a.form.start - b.form.start),
);

export const lua: Language = {
  name: 'lua',
  files: ['.lua'],
  ...dashes,
  blockComment: ['--[[', ']]'],
  reader: { ...reader, definitions },
  surroundings: [['return {', '}']],
  names: { strangersIn: (source) => strangersAmong(factsOf(source).meanings, definitions(source)) },
  editor: vimEditor,
  loads: (source) => factsOf(source).loads,
  config: neovimConfig,
};
