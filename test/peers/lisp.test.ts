import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { parseLispForms } from '../../src/syntax/code/readers/sexp.js';
import { codeBlocks } from '../support/dom.js';
import { cmark, emacs, emacsValue } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

/**
 * Copy a fixed random sample of Emacs's own Lisp files into a sandbox, or every file if ALL_LISP=1 is set. The
 * copies are in UTF-8, so that Emacs and orgweave read the same text.
 */
function corpus() {
  const folder = emacsValue('(file-name-directory (locate-library "simple"))');
  const all = readdirSync(folder, { recursive: true })
    .filter((name) => /\.el(?:\.gz)?$/.test(name))
    .sort();
  expect(all.length, 'install emacs-el').toBeGreaterThan(1000);
  const [sample] = fc.sample(fc.subarray(all, { minLength: 120, maxLength: 120 }), { seed: 7, numRuns: 1 });
  const project = sandbox();
  const files = (process.env.ALL_LISP ? all : sample).map((name) => {
    const bytes = readFileSync(path.join(folder, name));
    const text = (name.endsWith('.gz') ? gunzipSync(bytes) : bytes)
      .toString()
      .replace(/\r\n?/g, '\n')
      // A few files have characters outside Unicode, which decode as runs of U+FFFD. Shorten each run to one.
      .replace(/\ufffd+/g, '\ufffd')
      .replace(/coding: *[\w-]+/g, 'coding: utf-8');
    const file = name.replace(/\.gz$/, '').replaceAll('/', '--');
    project.write({ [file]: text });
    return { file, text };
  });
  return { project, files };
}

/**
 * Ask Emacs's reader where each top-level form of each file starts and ends. Return the positions as offsets
 * into the JavaScript string.
 */
function readByEmacs(project, files) {
  project.write({ 'list.txt': files.map(({ file }) => file).join('\n') });
  const output = emacs(
    `(dolist (file (with-temp-buffer (insert-file-contents "list.txt") (split-string (buffer-string))))
       (with-temp-buffer
         (let ((coding-system-for-read 'utf-8-unix)) (insert-file-contents file))
         (while (progn (while (or (> (skip-chars-forward " \\t\\n\\f") 0) (and (eq (char-after) ?\\;) (forward-line)))) (not (eobp)))
           (princ (format "%d " (1- (point)))) (read (current-buffer)) (princ (format "%d " (1- (point)))))
         (terpri)))`,
    project.folder,
  );
  return output
    .split('\n')
    .slice(0, -1)
    .map((line, index) => {
      const offsets = [0];
      for (const character of files[index].text) offsets.push(offsets.at(-1) + character.length);
      const numbers = line
        .split(' ')
        .filter(Boolean)
        .map((number) => offsets[Number(number)]);
      return numbers.flatMap((start, position) => (position % 2 ? [] : [[start, numbers[position + 1]]]));
    });
}

test("forms start and end where Emacs's reader says, and :prose keeps each one whole and in order", async () => {
  const { project, files } = corpus();
  const expected = readByEmacs(project, files);
  const faults = [];
  let refused = 0;
  for (const [index, { file, text }] of files.entries()) {
    const spans = expected[index];
    if (String(parseLispForms(text).forms.map(({ start, end }) => [start, end])) !== String(spans)) {
      faults.push(`${file}: other boundaries`);
    }

    project.write({ 'config.org': `#+transclude: [[./${file}]] :prose\n` });
    const { outputs, diagnostics } = await build({ cwd: project.folder, write: false });
    // Emacs's generated Unicode tables contain NUL characters, so orgweave refuses them as binary files.
    if (text.includes('\0') && diagnostics[0]?.code === 'unreadable-file') {
      refused++;
      continue;
    }
    faults.push(
      ...diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(({ line, message }) => `${file}:${line}: ${message}`),
    );
    // Ignore indentation and NUL characters in the comparison, because a code block loses its common
    // indentation and cmark-gfm replaces NUL.
    const flat = (code) => code.replace(/^[ \t]+/gm, '').replaceAll('\0', '\ufffd');
    const shown = codeBlocks(cmark(outputs[0]?.text ?? ''))
      .map(flat)
      .join('\0');
    let offset = 0;
    for (const [start, end] of spans) {
      offset = shown.indexOf(flat(text.slice(start, end)), offset);
      if (offset >= 0) continue;
      faults.push(`${file}: lost or split ${text.slice(start, start + 40)}`);
      break;
    }
  }
  console.info(
    `${files.length} files, ${expected.flat().length} forms, ${refused} files refused as binary, ${faults.length} faults`,
  );
  expect(faults).toEqual([]);
});
