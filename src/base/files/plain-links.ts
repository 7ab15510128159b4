// Under `core.symlinks=false`, git checks a link out as a small file that holds its target.
import { readFileSync, statSync } from 'node:fs';
import { symlinkMode } from '../git/entries.js';
import { gitFolder } from '../git/repository.js';
import { gitRecords, nameIn, type Repository } from '../git/run.js';
import { mayBe } from '../git/settings.js';
import { isWithin } from './paths.js';
import { orNothing } from './system.js';

const longestTarget = 4096;

export function hasPlainLinks(repository: Repository): boolean {
  return mayBe(false, 'symlinks', gitFolder(repository));
}

/** Git is asked only about a file that looks like one. */
export function plainLinkTarget(repository: Repository, file: string): string | undefined {
  const status = isWithin(repository.top, file) ? orNothing(() => statSync(file)) : undefined;
  const text = status?.isFile() && status.size < longestTarget && orNothing(() => readFileSync(file, 'utf8'));
  if (!text || text.includes('\n')) return undefined;
  const words = ['--literal-pathspecs', 'ls-files', '-z', '--stage', '--', nameIn(repository, file)];
  return gitRecords(repository, words)[0]?.startsWith(symlinkMode) ? text : undefined;
}
