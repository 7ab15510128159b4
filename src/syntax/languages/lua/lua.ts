import { memoizePerSource } from '../../../base/files/source.js';
import { dashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { createGrammarReader } from '../../code/readers/grammar/reader.js';
import { neovimConfigKind } from './config.js';
import { findNamesExcludedFromLinking, luaFileFactsOf } from './file.js';
import { luaGrammar } from './grammar.js';
import { vimAndNeovimConfigReader } from './setup.js';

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
    unlinkableNamesIn: (source) =>
      findNamesExcludedFromLinking(luaFileFactsOf(source).meanings, definitions(source)),
  },
  editor: vimAndNeovimConfigReader,
  loads: (source) => luaFileFactsOf(source).loads,
  config: neovimConfigKind,
};
