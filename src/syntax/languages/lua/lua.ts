import { perSource } from '../../../base/files/source.js';
import { bindingFindings } from '../../code/binding.js';
import { dashes } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import { readTree } from '../../code/readers/grammar/runtime.js';
import { isSameVimKey } from '../vim/keys.js';
import { neovimConfig } from './config.js';
import { neovimBindings } from './keys.js';
import { luaLoads } from './loads.js';
import { pluginsIn } from './plugins.js';

const grammar: Grammar = {
  name: 'lua',
  comments: ['comment', 'hash_bang_line'],
  strings: ['string'],
  lists: ['chunk', 'block', 'table_constructor'],
  wrappers: ['variable_declaration'],
  // `local f` only declares what a later statement defines.
  belongTogether: (earlier) =>
    earlier.type === 'variable_declaration' && earlier.firstNamedChild?.type === 'variable_list',
  moreDefinitions: pluginsIn,
  queries: ['lua/definitions.scm'],
};

const perFileBindings = perSource((source) =>
  bindingFindings(readTree(source, grammar, (root) => neovimBindings(root, source))),
);

export const lua: Language = {
  name: 'lua',
  files: ['.lua'],
  ...dashes,
  blockComment: ['--[[', ']]'],
  reader: grammarReader(grammar),
  surroundings: [['return {', '}']],
  keys: {
    among: () => perFileBindings,
    isSame: isSameVimKey,
  },
  loads: (source) => readTree(source, grammar, luaLoads),
  config: neovimConfig,
};
