import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { flattenForms } from '../../src/syntax/code/reader.js';
import { headSymbolOf, parseLispForms } from '../../src/syntax/code/readers/sexp.js';
import {
  formatEmacsKeySequence,
  keySequenceFromLispForm,
} from '../../src/syntax/languages/emacs-lisp/keys/notation.js';
import { emacs } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

const keyArgumentPositions = new Map([
  ['define-key', 2],
  ['define-key-after', 2],
  ['global-set-key', 1],
  ['local-set-key', 1],
]);

/**
 * Collect the distinct literal keys that Emacs's own Lisp files bind, and map each one's source text to
 * orgweave's spelling of the key.
 */
function literalKeys() {
  const files = execFileSync('dpkg', ['-L', 'emacs-el'], { encoding: 'utf8' })
    .split('\n')
    .filter((file) => file.endsWith('.el.gz'));
  const keys = new Map();
  for (const file of files) {
    const text = gunzipSync(readFileSync(file)).toString();
    if (!/define-key|-set-key/.test(text)) continue;
    for (const form of flattenForms(parseLispForms(text).forms)) {
      const key = form.children[keyArgumentPositions.get(headSymbolOf(text, form))];
      const argument = key?.kind === 'list' && headSymbolOf(text, key) === 'kbd' ? key.children[1] : key;
      const written = key && text.slice(key.start, key.end);
      if (!/string|vector/.test(argument?.kind) || key.prefix || written.includes('\ufffd')) continue;
      const read = keySequenceFromLispForm(text, key, 'raw');
      keys.set(written, read && formatEmacsKeySequence(read));
    }
  }
  return keys;
}

test("every literal key in Emacs's own Lisp is spelled as key-description spells it", () => {
  const keys = literalKeys();
  const project = sandbox({ 'keys.el': `(${[...keys.keys()].join('\n')})` });
  const judged = emacs(
    `(dolist (key (with-temp-buffer (insert-file-contents "keys.el") (read (current-buffer))))
       (princ (key-description (eval key))) (terpri))`,
    project.path('.'),
  ).split('\n');
  const wrong = [...keys]
    .map(([written, ours], index) => [written, ours, judged[index]])
    .filter(([, ours, theirs]) => ours !== theirs);
  console.log(`${keys.size} distinct keys`);
  expect(wrong).toEqual([]);
  expect(keys.size).toBeGreaterThan(2000);
}, 120_000);
