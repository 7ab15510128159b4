import { memoizePerSource } from '../../../base/files/source.js';
import { dashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { neovimConfigKind } from './config.js';
import { findUnlinkableNames, luaFileFactsOf } from './file.js';
import { luaGrammar } from './grammar.js';
import { vimEditor } from './setup.js';

const reader = createGrammarReader(luaGrammar);

const definitions = memoizePerSource((source) =>
  [...reader.definitions(source), ...luaFileFactsOf(source).plugins].sort(
    (a, b) => a.form.start - b.form.start,
  ),
);

export const lua: Language = {
  name: 'lua',
  files: ['.lua'],
  ...dashCommentSyntax,
  blockComment: ['--[[', ']]'],
  reader: { ...reader, definitions },
  surroundings: [['return {', '}']],
  names: {
    unlinkableNamesIn: (source) => findUnlinkableNames(luaFileFactsOf(source).meanings, definitions(source)),
  },
  editor: vimEditor,
  loads: (source) => luaFileFactsOf(source).loads,
  config: neovimConfigKind,
};
