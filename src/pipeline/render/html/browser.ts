// This module reads the scripts and style sheets of a web page from the `browser/` folder.
import { readBundledDataFile } from '../../../base/files/package-files.js';

/**
 * Concatenate the named files of `browser/`, dropping the header comment of each. A site's scripts share one
 * scope, so their order matters.
 */
export const readBrowserAssets = (...names: string[]): string =>
  names
    .map((name) =>
      String(readBundledDataFile(`pipeline/render/html/browser/${name}`)).replace(/^\/\*.*?\*\/\n/s, ''),
    )
    .join('');
