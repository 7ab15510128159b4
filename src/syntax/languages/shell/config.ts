// The config of the shells, fish among them.

import path from 'node:path';
import { relativePath } from '../../../base/files/paths.js';
import type { Config, ConfigKind, Search } from '../../code/config.js';
import { filesNamed, firstOfEach, resolved, withAndWithoutDot } from '../../code/config.js';
import { anyShell } from '../../code/programs.js';
import { SourcedFiles } from '../../code/sourced-files.js';

/** As each shell reads them. */
const shellFiles = [
  'zshenv',
  'zprofile',
  'zshrc',
  'zlogin',
  'zlogout',
  'bash_profile',
  'bash_login',
  'bashrc',
  'bash_logout',
];

function find({ paths, folder, languageNameOf }: Search): Config | undefined {
  const [fish] = filesNamed(['config.fish'], paths, folder);
  const entries = [
    ...filesNamed(['.profile'], paths, folder).slice(0, 1),
    ...firstOfEach(shellFiles, paths, folder),
    ...(fish ? [fish] : []),
  ];
  if (entries.length === 0) return undefined;
  const isShell = (file: string): boolean => /^(?:ba|z|fi)?sh$/.test(languageNameOf(file));
  const readable = paths.filter(
    (file) => isShell(file) || path.extname(file) === '' || /^\.(?:ba|z)sh/.test(path.basename(file)),
  );
  const sourced = new SourcedFiles(readable, folder, entries, /^(?:(?:ba|z|fi)?sh|shell)$/);
  const inFish = (file: string): string => (fish ? relativePath(path.dirname(fish), file) : '');
  return {
    base: folder,
    entries,
    main: entries.find((file) => /shrc$|fish$/.test(file)) ?? entries[0],
    candidates: paths.filter((file) => isShell(file) && !file.endsWith('.sh')),
    loadedBy: (source, writtenIn) =>
      resolved(writtenIn(source, 'sh'), ({ name }) => sourced.at(name, source.path)),
    isModule: (file) => /^(?:conf\.d|functions)\/[^/]+$/.test(inFish(file)),
    // fish runs the files of conf.d before config.fish. It comes after the other shells.
    stageOf: (file) => (file.endsWith('.fish') ? (inFish(file).startsWith('conf.d/') ? 1 : 2) : 0),
  };
}

export const shellConfig: ConfigKind = {
  program: 'the shell',
  chapters: ['zsh', 'bash', 'fish', anyShell],
  order: 4,
  startUpFiles: ['.profile', ...withAndWithoutDot(shellFiles), 'config.fish'],
  installedFolders: [{ folder: /oh-my-zsh$/, holds: 'oh-my-zsh.sh' }],
  find,
};
