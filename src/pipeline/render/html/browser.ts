// The scripts and styles that a page has. They are the files in browser/.
import { packageFile } from '../../../base/files/package-files.js';

/** The files joined, each without its opening comment. A site's scripts share one scope, so their order matters. */
export const browserText = (...names: string[]): string =>
  names
    .map((name) => String(packageFile(`pipeline/render/html/browser/${name}`)).replace(/^\/\*.*?\*\/\n/s, ''))
    .join('');
