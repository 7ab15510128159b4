// Runs git, always without the network.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';

/** Where git is run. Outside a repository, `top` is any folder. */
export interface GitContext {
  top: string;
  /** What git set for a hook applies to that repository alone, not to its submodules. */
  env: NodeJS.ProcessEnv;
}

export interface Repository extends GitContext {
  /** `/home/me/dots/.git`, or `/home/me/dots/.git/worktrees/x` in a linked worktree. */
  gitFolder: string;
  /** The git folder that linked worktrees share. */
  commonFolder: string;
}

interface Call {
  input?: string | Buffer;
  /** Exit codes other than 0 that are not errors, such as 1 from `check-ignore`. */
  answers?: number[];
  env?: NodeJS.ProcessEnv;
}

const steadyEnvironment = {
  // Magit sets the first for all that it runs, hooks included, and `check-ignore` refuses to work under any.
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
  // A partial clone would fetch a missing blob. A git too old for the first is left with no protocol to fetch by.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  GIT_LFS_SKIP_SMUDGE: '1',
  // Some of git's messages are matched as text.
  LANGUAGE: 'en',
};

/** Git could not be started at all. */
export class GitMissing extends Failure {
  constructor() {
    super('git-failed', 'this is a git repository, but there is no git on PATH', {
      hint: 'install git, or add its folder to PATH; orgweave needs it to know which files are ignored',
    });
  }
}

function failureOf(words: string[], stderr: string, error: NodeJS.ErrnoException | undefined): Failure {
  if (error?.code === 'ENOENT') return new GitMissing();
  const lines = stderr.trim().split('\n');
  const cause = lines.find((line) => line.startsWith('fatal:')) || lines[0] || error?.message;
  const command = words.find((word) => !word.startsWith('-') && !word.includes('='));
  const trust = /git config --global --add safe\.directory .*/.exec(stderr)?.[0];
  return new Failure('git-failed', `git ${command} failed: ${cause}`, {
    hint: trust && `another user owns it; if you trust it, run: ${trust}`,
  });
}

export function gitBytes(repository: GitContext, words: string[], call: Call = {}): Buffer {
  const { status, stdout, stderr, error } = spawnSync('git', words, {
    cwd: repository.top,
    env: { ...repository.env, ...steadyEnvironment, ...call.env },
    input: call.input,
    maxBuffer: 1 << 30,
  });
  if (status === 0 || (status !== null && call.answers?.includes(status))) return stdout;
  throw failureOf(words, stderr?.toString() ?? '', error);
}

export function git(repository: GitContext, words: string[], call?: Call): string {
  return gitBytes(repository, words, call).toString().replace(/\n$/, '');
}

/** The records of a command that was given `-z`. */
export function gitRecords(repository: GitContext, words: string[], call?: Call): string[] {
  return gitBytes(repository, words, call).toString().split('\0').slice(0, -1);
}

/** A file's name as git spells it. */
export function nameIn({ top }: Repository, file: string): string {
  return path.relative(top, file).replaceAll(path.sep, '/');
}
