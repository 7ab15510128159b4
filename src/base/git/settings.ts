// Git's settings, read from its files where asking git would cost every run a process.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { commonFolderOf, homeFolder } from './folders.js';

const mostIncludes = 10;
const settingOf = { ignore: 'excludesFile', attributes: 'attributesFile' };

export function textOrNothing(file: string): string {
  try {
    // Most are absent, and an exception is slow.
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  } catch {
    return '';
  }
}

const userFolder = (): string =>
  path.join(process.env.XDG_CONFIG_HOME || path.join(homeFolder(), '.config'), 'git');

interface Setting {
  value: string;
  /** Where a relative path starts. */
  folder: string;
}

const fileOf = ({ value, folder }: Setting): string =>
  path.resolve(
    folder,
    value.replace(/^~(?=\/)/, () => homeFolder()),
  );

const assignment = /^[ \t]*(?:\[.*\][ \t]*)?(\w+)[ \t]*=?[ \t]*"?([^"#;\r\n]*)/gm;

/** Each value that a config file gives to `key`, and that the files which it may include give. */
function settingsIn(config: string, key: string, depth = 0): Setting[] {
  return [...textOrNothing(config).matchAll(assignment)].flatMap(([, name = '', value = '']) => {
    const setting = { value: value.trim(), folder: path.dirname(config) };
    if (name.toLowerCase() === key.toLowerCase()) return [setting];
    return name === 'path' && depth < mostIncludes ? settingsIn(fileOf(setting), key, depth + 1) : [];
  });
}

/** The weakest first. */
function configFiles(gitFolder: string | undefined): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM, GIT_CONFIG_SYSTEM = '/etc/gitconfig' } = process.env;
  const usual = [path.join(userFolder(), 'config'), path.join(homeFolder(), '.gitconfig')];
  return [
    ...(GIT_CONFIG_NOSYSTEM ? [] : [GIT_CONFIG_SYSTEM]),
    ...(GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : usual),
    ...(gitFolder === undefined
      ? []
      : [path.join(commonFolderOf(gitFolder), 'config'), path.join(gitFolder, 'config.worktree')]),
  ];
}

function settingsInEnvironment(key: string): Setting[] {
  const { env } = process;
  return Object.keys(env).flatMap((name) => {
    const index = /^GIT_CONFIG_KEY_(\d+)$/.exec(name)?.[1];
    const isCounted = Number(index) < Number(env.GIT_CONFIG_COUNT);
    if (!isCounted || env[name]?.toLowerCase() !== `core.${key.toLowerCase()}`) return [];
    return { value: env[`GIT_CONFIG_VALUE_${index}`] ?? '', folder: '.' };
  });
}

/** For a key of the section `core`. */
function settingsOf(key: string, gitFolder: string | undefined): Setting[] {
  return [
    ...configFiles(gitFolder).flatMap((config) => settingsIn(config, key)),
    ...settingsInEnvironment(key),
  ];
}

/** Whether any setting gives a switch this value. One of more weight may still overrule it. */
export function mayBe(wanted: boolean, key: string, gitFolder: string): boolean {
  return settingsOf(key, gitFolder).some(({ value }) =>
    (wanted ? /^(?:true|yes|on|1|)$/i : /^(?:false|no|off|0)$/i).test(value),
  );
}

/** The files of one kind that hold for every folder, the weakest first. */
export function generalFiles(kind: 'ignore' | 'attributes', gitFolder?: string): string[] {
  const named = settingsOf(settingOf[kind], gitFolder).map(fileOf);
  const local = kind === 'ignore' ? 'info/exclude' : 'info/attributes';
  return [
    ...(named.length > 0 ? named : [path.join(userFolder(), kind)]),
    ...(gitFolder === undefined ? [] : [path.join(commonFolderOf(gitFolder), local)]),
  ];
}
