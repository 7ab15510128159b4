// This module runs git, and never lets it use the network.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Failure } from '../diagnostics/report.js';

/**
 * A `GitContext` holds the folder and the environment in which git is run. `top` is the top of the working
 * tree, or any folder if there is no repository.
 */
export interface GitContext {
  top: string;
  /**
   * `env` holds the environment variables to run git with. They differ between repositories, because the
   * variables that git sets for a hook must not be passed on to a submodule.
   */
  env: NodeJS.ProcessEnv;
}

export interface Repository extends GitContext {
  /**
   * The git folder is a path such as `/home/me/dots/.git`, or `/home/me/dots/.git/worktrees/x` for a linked
   * worktree.
   */
  gitFolder: string;
  /** The common folder is the main git folder, which all linked worktrees share. */
  commonFolder: string;
}

interface GitCallOptions {
  input?: string | Buffer;
  /** `answers` lists the non-zero exit codes that are not errors, such as 1 from `git check-ignore`. */
  answers?: number[];
  env?: NodeJS.ProcessEnv;
}

const environmentOverrides = {
  // `git check-ignore` refuses to run if any pathspec variable is set. Magit sets `GIT_LITERAL_PATHSPECS` for
  // everything that it runs, including hooks.
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
  // Stop a partial clone from fetching missing blobs. Older versions of git do not know `GIT_NO_LAZY_FETCH`, so
  // forbid every transport protocol as well.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  GIT_LFS_SKIP_SMUDGE: '1',
  // Force English, because orgweave matches the text of some of git's messages.
  LANGUAGE: 'en',
};

/** A `GitMissingFailure` is thrown when there is no git executable on `PATH`. */
export class GitMissingFailure extends Failure {
  constructor() {
    super('git-failed', 'this is a git repository, but there is no git on PATH', {
      hint: 'install git, or add its folder to PATH; orgweave needs it to know which files are ignored',
    });
  }
}

function failureOf(words: string[], stderr: string, error: NodeJS.ErrnoException | undefined): Failure {
  if (error?.code === 'ENOENT') return new GitMissingFailure();
  const lines = stderr.trim().split('\n');
  const cause = lines.find((line) => line.startsWith('fatal:')) || lines[0] || error?.message;
  const command = words.find((word) => !word.startsWith('-') && !word.includes('='));
  const trust = /git config --global --add safe\.directory .*/.exec(stderr)?.[0];
  return new Failure('git-failed', `git ${command} failed: ${cause}`, {
    hint: trust && `another user owns it; if you trust it, run: ${trust}`,
  });
}

export function runGitForBytes(repository: GitContext, words: string[], call: GitCallOptions = {}): Buffer {
  const { status, stdout, stderr, error } = spawnSync('git', words, {
    cwd: repository.top,
    env: { ...repository.env, ...environmentOverrides, ...call.env },
    input: call.input,
    maxBuffer: 1 << 30,
  });
  if (status === 0 || (status !== null && call.answers?.includes(status))) return stdout;
  throw failureOf(words, stderr?.toString() ?? '', error);
}

export function runGit(repository: GitContext, words: string[], call?: GitCallOptions): string {
  return runGitForBytes(repository, words, call).toString().replace(/\n$/, '');
}

/** Run a git command whose arguments include `-z`, and return the NUL-terminated records that it prints. */
export function runGitAndSplitOnNul(repository: GitContext, words: string[], call?: GitCallOptions): string[] {
  return runGitForBytes(repository, words, call).toString().split('\0').slice(0, -1);
}

/** Return a file's path as git writes it: relative to the top of the working tree, with forward slashes. */
export function pathRelativeToRepositoryTop({ top }: Repository, file: string): string {
  return path.relative(top, file).replaceAll(path.sep, '/');
}
