// This module reads git's settings by running `git config`.
import path from 'node:path';
import { homeFolder } from './folders.js';
import { type GitContext, GitMissingFailure, runGit } from './run.js';

function settingOf(context: GitContext, key: string, type: 'path' | 'bool-or-str'): string | undefined {
  const answer = runGit(context, ['config', '-z', `--type=${type}`, '--get', key], { answers: [1] });
  return answer ? answer.slice(0, -1) : undefined;
}

export const hasGitSetting = (context: GitContext, key: string): boolean =>
  Boolean(settingOf(context, key, 'bool-or-str'));

/** Return true if a boolean setting such as `core.safecrlf` is explicitly set to the given value. */
export function gitSettingEquals(context: GitContext, key: string, value: boolean): boolean {
  return settingOf(context, key, 'bool-or-str') === String(value);
}

const settingKeyByKind = { ignore: 'core.excludesFile', attributes: 'core.attributesFile' };

/**
 * Return the path of the user's global ignore or attributes file. If git is not installed, return the default
 * path, such as `~/.config/git/ignore`.
 */
export function globalIgnoreOrAttributesPath(context: GitContext, kind: keyof typeof settingKeyByKind): string {
  const defaultFile = path.join(process.env.XDG_CONFIG_HOME || path.join(homeFolder(), '.config'), 'git', kind);
  try {
    return path.resolve(context.top, settingOf(context, settingKeyByKind[kind], 'path') ?? defaultFile);
  } catch (error) {
    if (error instanceof GitMissingFailure) return defaultFile;
    throw error;
  }
}
