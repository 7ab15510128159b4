import { perSource, type Source } from '../../../base/files/source.js';
import { hash } from '../../code/comments.js';
import type { Language } from '../../code/language.js';
import { shellConfig } from './config.js';
import { shellLoads } from './loads.js';
import { shellNames } from './names.js';
import { parseScript, type Script } from './parse.js';
import { shellReader } from './reader.js';

function languagePartsFor(parse: (source: Source) => Script): Omit<Language, 'name' | 'files'> {
  const scriptOf = perSource(parse);
  const loads: Language['loads'] = (source) => shellLoads(scriptOf(source), source);
  return { ...hash, reader: shellReader(scriptOf), names: shellNames, loads };
}

/**
 * Parse a file that may be for either shell, such as `.aliases`. Try bash first, and use zsh if that gives
 * errors.
 */
function parseAsBashOrZsh(source: Source): Script {
  const script = parseScript(source, 'bash');
  return script.doubts.length === 0 ? script : parseScript(source, 'zsh');
}

export const shell: Language[] = [
  {
    name: 'sh',
    aliases: ['shell', 'dash', 'ksh'],
    files: ['.sh', '.profile', '.xinitrc', '.xprofile', '.xsession', '.aliases', '.functions', '.exports'],
    ...languagePartsFor(parseAsBashOrZsh),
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
    ...languagePartsFor((source) => parseScript(source, 'bash')),
    filePattern: /^\.bash(?:rc)?[._-]/,
  },
  {
    name: 'zsh',
    files: ['.zsh', '.zshrc', '.zshenv', '.zprofile', '.zlogin', '.zlogout', 'zshrc', 'zshenv', 'zprofile'],
    ...languagePartsFor((source) => parseScript(source, 'zsh')),
    filePattern: /^\.zsh(?:rc)?[._-]/,
  },
];
