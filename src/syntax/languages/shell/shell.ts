import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import type { Grammar } from '../../code/readers/grammar/grammar.js';
import { grammarReader } from '../../code/readers/grammar/reader.js';
import { readTree } from '../../code/readers/grammar/runtime.js';
import { shellConfig } from './config.js';
import { shellLoads } from './loads.js';
import { aliasName, shellNames } from './names.js';

/** `@(a|b)`, `-!(-*)[x]` and zsh's `*(N)` become plain words, the innermost first. */
function withoutExtendedGlobs(text: string, depth = 3): string {
  const plain = text.replace(/(?<![$\\])[@!?*+]\([^()\n"'`#\\]*\)/g, (glob) => '_'.repeat(glob.length));
  return depth > 1 ? withoutExtendedGlobs(plain, depth - 1) : plain;
}

const grammar: Grammar = {
  name: 'bash',
  simplify: withoutExtendedGlobs,
  isFlat: true,
  comments: ['comment'],
  strings: ['string', 'raw_string', 'ansi_c_string', 'heredoc_redirect'],
  lists: [
    'program',
    'compound_statement',
    'do_group',
    'if_statement',
    'elif_clause',
    'else_clause',
    'case_statement',
    'case_item',
    'subshell',
    'array',
  ],
  plainName: (text, capture) => (capture === 'alias' ? aliasName(text) : text),
  queries: ['shell/definitions.scm'],
};

const common = {
  ...hash,
  reader: grammarReader(grammar),
  names: shellNames,
  loads: (source) => readTree(source, grammar, (root) => shellLoads(root, source)),
} satisfies Partial<Language>;

export const shell: Language[] = [
  {
    name: 'sh',
    aliases: ['shell', 'dash', 'ksh'],
    files: ['.sh', '.profile', '.xinitrc', '.xprofile', '.xsession', '.aliases', '.functions', '.exports'],
    ...common,
    config: shellConfig,
  },
  {
    name: 'bash',
    files: [
      '.bash',
      '.bashrc',
      '.bash_profile',
      '.bash_aliases',
      '.bash_login',
      '.bash_logout',
      'bashrc',
      'bash_profile',
    ],
    ...common,
    filePattern: /^\.bash(?:rc)?[._-]/,
  },
  {
    name: 'zsh',
    files: ['.zsh', '.zshrc', '.zshenv', '.zprofile', '.zlogin', '.zlogout', 'zshrc', 'zshenv', 'zprofile'],
    ...common,
    filePattern: /^\.zsh(?:rc)?[._-]/,
  },
];
