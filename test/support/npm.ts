// These helpers serve the tests that install orgweave with npm.

import { cpSync, existsSync } from 'node:fs';
import { checkout, repository, Sandbox } from './sandbox.js';

/** npm gives up on a download that breaks off midway, so a test is retried after that error only. */
export const usingRegistry = { retry: { count: 3, delay: 10_000, condition: /npm error network/ } };

/** Copy the checkout as a fresh clone would have it, but with its uncommitted edits. */
export function copyOfCheckout() {
  const source = new Sandbox(checkout);
  const copy = repository();
  const names = source.git('ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names.filter((each) => each && existsSync(source.path(each)))) {
    cpSync(source.path(name), copy.path(name));
  }
  return copy.commit();
}
