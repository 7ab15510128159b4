// Under `core.symlinks=false`, git checks a link out as a small file that holds its target.

import { readFileSync, statSync } from 'node:fs';
import { orNothing } from '../diagnostics/or-nothing.js';
import { symlinkMode } from '../git/entries.js';
import { gitRecords, nameIn, type Repository } from '../git/run.js';
import { isSetTo } from '../git/settings.js';
import { isWithin } from './paths.js';

const longestTarget = 4096;

export class PlainLinks {
  private areInUse: boolean | undefined;

  constructor(private readonly repository: Repository) {}

  /** Git is asked only about a file that looks like one: a single line with no line end. */
  targetOf(file: string): string | undefined {
    const { repository } = this;
    if (this.areInUse === false || !isWithin(repository.top, file)) return undefined;
    const status = orNothing(() => statSync(file, { throwIfNoEntry: false }));
    const text = status?.isFile() && status.size < longestTarget && orNothing(() => readFileSync(file, 'utf8'));
    if (!text || text.includes('\n')) return undefined;
    this.areInUse ??= isSetTo(repository, 'core.symlinks', false);
    const words = ['--literal-pathspecs', 'ls-files', '-z', '--stage', '--', nameIn(repository, file)];
    return this.areInUse && gitRecords(repository, words)[0]?.startsWith(symlinkMode) ? text : undefined;
  }
}
