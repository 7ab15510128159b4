import { memoizePerSource, type Source } from '../../../base/files/source.js';
import { hashCommentSyntax } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { shellConfigKind } from './config.js';
import { findShellLoads } from './loads.js';
import { rulesForLinkingNamesInShell } from './names.js';
import { type ParsedShellScript, parseShellScript } from './parse.js';
import { createShellReader } from './reader.js';

function languagePartsFor(parse: (source: Source) => ParsedShellScript): Omit<Language, 'name' | 'files'> {
  const scriptOf = memoizePerSource(parse);
  const loads: Language['loads'] = (source) => findShellLoads(scriptOf(source), source);
  return {
    ...hashCommentSyntax,
    reader: createShellReader(scriptOf),
    names: rulesForLinkingNamesInShell,
    loads,
  };
}

/**
 * Parse a file that may be for either shell, such as `.aliases`. Try bash first, and use zsh if that gives
 * errors.
 */
function parseAsBashOrZsh(source: Source): ParsedShellScript {
  const script = parseShellScript(source, 'bash');
  return script.doubts.length === 0 ? script : parseShellScript(source, 'zsh');
}

export const shellLanguages: Language[] = [
  {
    name: 'sh',
    aliases: ['shell', 'dash', 'ksh'],
    files: ['.sh', '.profile', '.xinitrc', '.xprofile', '.xsession', '.aliases', '.functions', '.exports'],
    ...languagePartsFor(parseAsBashOrZsh),
    config: shellConfigKind,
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
    ...languagePartsFor((source) => parseShellScript(source, 'bash')),
    filePattern: /^\.bash(?:rc)?[._-]/,
  },
  {
    name: 'zsh',
    files: ['.zsh', '.zshrc', '.zshenv', '.zprofile', '.zlogin', '.zlogout', 'zshrc', 'zshenv', 'zprofile'],
    ...languagePartsFor((source) => parseShellScript(source, 'zsh')),
    filePattern: /^\.zsh(?:rc)?[._-]/,
  },
];
