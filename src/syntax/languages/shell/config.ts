// This module describes the start-up files of sh, bash, zsh and fish, for `:modules`.

import path from 'node:path';
import { relativePath } from '../../../base/files/paths.js';
import type { ConfigKind, ConfigSearchScope, ProgramConfig } from '../../code/config.js';
import {
  findShallowestStartUpFiles,
  findStartUpFiles,
  namesWithAndWithoutDot,
  resolveLoadsToFiles,
} from '../../code/config.js';
import { shellChapterTitle } from '../../code/programs.js';
import { SourcedPathResolver } from '../../code/sourced-files.js';

/** The start-up files of zsh and bash are listed in the order in which each shell reads them. */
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

function findShellConfig({ paths, folder, languageNameOf }: ConfigSearchScope): ProgramConfig | undefined {
  const [fish] = findStartUpFiles(['config.fish'], paths, folder);
  const entries = [
    ...findStartUpFiles(['.profile'], paths, folder).slice(0, 1),
    ...findShallowestStartUpFiles(shellFiles, paths, folder),
    ...(fish ? [fish] : []),
  ];
  if (entries.length === 0) return undefined;
  const isShell = (file: string): boolean => /^(?:ba|z|fi)?sh$/.test(languageNameOf(file));
  const readable = paths.filter(
    (file) => isShell(file) || path.extname(file) === '' || /^\.(?:ba|z)sh/.test(path.basename(file)),
  );
  const sourced = new SourcedPathResolver(readable, folder, entries, /^(?:(?:ba|z|fi)?sh|shell)$/);
  const pathInFishFolder = (file: string): string => (fish ? relativePath(path.dirname(fish), file) : '');
  return {
    base: folder,
    entries,
    main: entries.find((file) => /shrc$|fish$/.test(file)) ?? entries[0],
    candidates: paths.filter((file) => isShell(file) && !file.endsWith('.sh')),
    loadedBy: (source, writtenIn) =>
      resolveLoadsToFiles(writtenIn(source, 'sh'), ({ name }) => sourced.resolve(name, source.path)),
    isModule: (file) => /^(?:conf\.d|functions)\/[^/]+$/.test(pathInFishFolder(file)),
    // Put fish's files after those of the other shells, with `conf.d/` first, as fish runs it before
    // `config.fish`.
    stageOf: (file) => (file.endsWith('.fish') ? (pathInFishFolder(file).startsWith('conf.d/') ? 1 : 2) : 0),
  };
}

export const shellConfigKind: ConfigKind = {
  program: 'the shell',
  chapters: ['zsh', 'bash', 'fish', shellChapterTitle],
  order: 4,
  startUpFiles: ['.profile', ...namesWithAndWithoutDot(shellFiles), 'config.fish'],
  installedFolders: [{ folder: /oh-my-zsh$/, holds: 'oh-my-zsh.sh' }],
  find: findShellConfig,
};
