// Where git's ignore and attribute files are. Asking git would cost every run a process.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { commonFolderOf } from './folders.js';

const mostIncludes = 10;
const settingOf = { ignore: 'excludesFile', attributes: 'attributesFile' };

export function textOrNothing(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

const userFolder = (): string =>
  path.join(process.env.XDG_CONFIG_HOME || path.join(homedir(), '.config'), 'git');

/** The files that a config file gives as values of `key`, and those that the files it includes give. */
function filesNamedBy(config: string, key: string, depth = 0): string[] {
  const settings = textOrNothing(config).matchAll(
    new RegExp(`^\\s*(?:\\[.*\\]\\s*)?(path|${key})\\s*=\\s*"?([^"#;\\r\\n]*)`, 'gim'),
  );
  return [...settings].flatMap(([, name = '', value = '']) => {
    const written = value.trim().replace(/^~(?=\/)/, () => homedir());
    const file = path.resolve(path.dirname(config), written);
    if (name.toLowerCase() !== 'path') return [file];
    return depth < mostIncludes ? filesNamedBy(file, key, depth + 1) : [];
  });
}

/** The files of one kind that hold for every folder, the weakest first. */
export function generalFiles(kind: 'ignore' | 'attributes', gitFolder?: string): string[] {
  const { GIT_CONFIG_GLOBAL } = process.env;
  const common = gitFolder === undefined ? [] : [commonFolderOf(gitFolder)];
  const configs = [
    ...(GIT_CONFIG_GLOBAL
      ? [GIT_CONFIG_GLOBAL]
      : [path.join(userFolder(), 'config'), path.join(homedir(), '.gitconfig')]),
    ...common.map((folder) => path.join(folder, 'config')),
  ];
  const named = configs.flatMap((config) => filesNamedBy(config, settingOf[kind]));
  return [
    ...(named.length > 0 ? named : [path.join(userFolder(), kind)]),
    ...common.map((folder) => path.join(folder, 'info', kind === 'ignore' ? 'exclude' : kind)),
  ];
}
