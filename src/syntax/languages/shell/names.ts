// Names in the shells, fish among them.
import type { Names } from '../../code/language.js';

/** All the shells count as one language here, since their start-up files are often shared. */
export const shellNames: Names = { words: /(?<![\w./-])\w[\w-]*(?![\w./=])/g, namespace: 'sh' };
