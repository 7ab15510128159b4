// Git's settings, as `git config` gives them.
import path from 'node:path';
import { homeFolder } from './folders.js';
import { type GitContext, GitMissing, git } from './run.js';

function settingOf(context: GitContext, key: string, type: 'path' | 'bool-or-str'): string | undefined {
  const answer = git(context, ['config', '-z', `--type=${type}`, '--get', key], { answers: [1] });
  return answer ? answer.slice(0, -1) : undefined;
}

export const isSet = (context: GitContext, key: string): boolean =>
  Boolean(settingOf(context, key, 'bool-or-str'));

/** Whether a switch such as `core.safecrlf` is set, and to this value. */
export function isSetTo(context: GitContext, key: string, value: boolean): boolean {
  return settingOf(context, key, 'bool-or-str') === String(value);
}

const keys = { ignore: 'core.excludesFile', attributes: 'core.attributesFile' };

/** The user's own ignore or attributes file. Without git it is the default one, such as `~/.config/git/ignore`. */
export function userFile(context: GitContext, kind: keyof typeof keys): string {
  const usual = path.join(process.env.XDG_CONFIG_HOME || path.join(homeFolder(), '.config'), 'git', kind);
  try {
    return path.resolve(context.top, settingOf(context, keys[kind], 'path') ?? usual);
  } catch (error) {
    if (error instanceof GitMissing) return usual;
    throw error;
  }
}
