import { lineAtOffset } from '../../src/base/files/source.js';
import { sourceFromSnippet } from '../../src/syntax/code/outline.js';
import { keysAndPackagesOf } from '../../src/syntax/code/setup.js';

const languages = { el: 'emacs-lisp', lua: 'lua', vim: 'vim' };

/**
 * Return the key bindings and packages that orgweave finds in some config code. `code` is a string, an array of
 * strings, or an object that maps file names to their text, in the order in which the files run.
 */
export function outcome(code, language = 'emacs-lisp') {
  const isNamed = typeof code === 'object' && !Array.isArray(code);
  const sources = isNamed
    ? Object.entries(code).map(([name, text]) => ({
        ...sourceFromSnippet(text, languages[name.split('.').at(-1)]),
        name,
        path: `/${name}`,
      }))
    : [code].flat().map((text) => sourceFromSnippet(text, language));
  return { sources, ...keysAndPackagesOf(sources, () => []) };
}

export const lineOf = ({ source, at }) => lineAtOffset(source, at);

export const conditionText = ({ words, code }) => [words, code].filter(Boolean).join(' ');

/**
 * Return one line of text for each key binding, in source order. A binding that orgweave cannot read is shown
 * as `?`.
 */
export function rows(code, language) {
  const { sources, bindings, unread } = outcome(code, language);
  return [...bindings, ...unread]
    .sort((a, b) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.at - b.at)
    .map(({ key = '?', command, keymap, description, conditions = [], rival }) =>
      [
        key,
        command,
        keymap,
        description,
        ...conditions.map((each) => `if: ${conditionText(each)}`),
        rival && `see line ${lineOf(rival)}`,
      ]
        .filter(Boolean)
        .join(' | '),
    );
}
