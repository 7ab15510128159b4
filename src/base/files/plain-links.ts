// This module recognises symlinks that git has checked out as plain files. With `core.symlinks=false`, git
// writes each symlink as a small file that contains the target's path.

import { readFileSync, statSync } from 'node:fs';
import { undefinedOnExpectedError } from '../diagnostics/or-nothing.js';
import { symlinkMode } from '../git/entries.js';
import { pathRelativeToRepositoryTop, type Repository, runGitAndSplitOnNul } from '../git/run.js';
import { gitSettingEquals } from '../git/settings.js';
import { folderContainsPath } from './paths.js';

const maxTargetBytes = 4096;

export class SymlinksCheckedOutAsFiles {
  private areSymlinksDisabled: boolean | undefined;

  constructor(private readonly repository: Repository) {}

  /**
   * Return the target of a symlink that was checked out as a plain file, or undefined for any other file. Git
   * is asked only if the file is a single line without a line ending.
   */
  targetOf(file: string): string | undefined {
    const { repository } = this;
    if (this.areSymlinksDisabled === false || !folderContainsPath(repository.top, file)) return undefined;
    const status = undefinedOnExpectedError(() => statSync(file, { throwIfNoEntry: false }));
    const text =
      status?.isFile() &&
      status.size < maxTargetBytes &&
      undefinedOnExpectedError(() => readFileSync(file, 'utf8'));
    if (!text || text.includes('\n')) return undefined;
    this.areSymlinksDisabled ??= gitSettingEquals(repository, 'core.symlinks', false);
    const words = [
      '--literal-pathspecs',
      'ls-files',
      '-z',
      '--stage',
      '--',
      pathRelativeToRepositoryTop(repository, file),
    ];
    return this.areSymlinksDisabled && runGitAndSplitOnNul(repository, words)[0]?.startsWith(symlinkMode)
      ? text
      : undefined;
  }
}
