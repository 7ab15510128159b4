// These tests check that Emacs and orgweave parse the same elements from Org lines in random order and at
// random indentation. Set FUZZ_SEED and FUZZ_RUNS to try more cases.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseOrg } from '../../src/syntax/org/parse.js';
import { emacs } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const count = Number(process.env.FUZZ_RUNS ?? 5000);

const oneOf = (...values) => fc.constantFrom(...values);
const indentation = oneOf('', '', '', '', ' ', '  ', '  ', '    ', '\t');
const item = fc
  .tuple(
    oneOf('- ', '+ ', ' * ', '1. ', '2) ', '-\t', '-  '),
    oneOf('', '', '', '', '[X] ', '[ ] ', '[-] ', '[X]', '[@3] ', '[@3][X] ', '[@c] ', '[@start:3] '),
    oneOf(
      'a',
      'a',
      '',
      'a :: b',
      'a ::',
      ':: b',
      'a::b',
      '=f :: T= :: b',
      'a :: b ::',
      'a\t::\tb',
      '- a',
      '| a |',
      '# a',
    ),
  )
  .map((parts) => parts.join(''));
const line = fc.oneof(
  item,
  oneOf('', '', 'word', 'word', ' '),
  oneOf('-', '1.', 'a. b', '-a', '----', '-----', '| a |', '|-', ': a', ':', ':a', ':\ta', '# a', '#', '#a'),
  oneOf(
    '#+name: a',
    '#+caption[a]: b',
    '#+attr_html: :a b',
    '#+key: a',
    '#+key:a',
    '#+a b: c',
    '#+results[f0]:',
    '#+call: f()',
    '#+a',
    '#+data: a',
    '#+resname: a',
    '#+source: a',
    '[fn:1] a',
    '[fn:a-b]',
    '[fn:: a]',
    '%%(a)',
    'CLOCK: [2020-01-02 Thu 10:00]',
    'SCHEDULED: a',
  ),
);
const pair = oneOf(
  ['#+begin_src sh', '#+end_src'],
  ['#+BEGIN_QUOTE', '#+end_quote '],
  ['#+begin_aside a', '#+END_aside'],
  ['#+begin_example', '#+end_example a'],
  ['#+begin: a', '#+end:'],
  [':NOTES:', ':END:'],
  [':a-b:', ':end:'],
);
const indented = (text) => fc.tuple(indentation, text).map((parts) => parts.join(''));
const some = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.flat());
const one = indented(line).map((text) => [text]);
const enclosed = fc
  .tuple(pair, indentation, indentation, some(one, 2))
  .map(([[opener, closer], before, after, inside]) => [before + opener, ...inside, after + closer]);
const stray = indented(oneOf('#+begin_src sh', '#+end_src', '#+begin_quote', '#+end_quote', ':NOTES:')).map(
  (text) => [text],
);
const lines = some(fc.oneof({ weight: 12, arbitrary: one }, { weight: 3, arbitrary: enclosed }, stray), 7);

/**
 * This Emacs Lisp program prints each Org element as JSON: its type, its first line number and its children.
 * For a list item, it also prints the counter, the checkbox and the term.
 */
const outlinesInEmacs = `
  (require 'org-element)
  (require 'json)
  (defun outline (element)
    (let ((type (org-element-type element)) (get (lambda (key) (org-element-property key element))))
      (vconcat
       (list (symbol-name type) (line-number-at-pos (funcall get :begin)))
       (and (eq type 'item)
            (list (funcall get :counter) (alist-get (funcall get :checkbox) '((on . "X") (off . " ") (trans . "-")))
                  (and (funcall get :tag) (org-trim (funcall get :tag)))))
       (and (not (eq type 'table)) (mapcar #'outline (org-element-contents element))))))
  (with-temp-buffer
    (delay-mode-hooks (org-mode))
    (seq-doseq (text (json-read-file "texts.json"))
      (erase-buffer)
      (insert text)
      (princ (json-encode (outline (car (org-element-contents (org-element-parse-buffer 'element))))))
      (terpri)))`;

function outline({ type, start, item, children }) {
  const marks = item ? [item.counter, item.checkbox, item.term].map((mark) => mark ?? null) : [];
  return [type, start + 1, ...marks, ...children.map(outline)];
}

const misreadByEmacs = [
  // Emacs publishes a comment that follows a keyword such as `#+name:` or `#+caption:`.
  /^\s*#\+(?:name|caption|attr|res|data|source).*\n[ \t]*(?:#(?: |$)|CLOCK)/im,
  // Emacs parses a blank line at the top of a drawer or a block as an empty paragraph.
  /^[ \t]*(?:#\+begin.*|:[\w-]+:)\n[ \t]*\n/im,
  // Emacs ends a footnote at the next footnote label, even if that label is inside a block or follows a
  // keyword.
  /^\[fn:[\w-]+\].*^[ \t]*(?:#\+|:\w).*^\[fn:[\w-]/ms,
];

test('elements start and nest as they do in Emacs', () => {
  const texts = fc
    .sample(lines, { seed, numRuns: count })
    .map((each) => `Start\n${each.join('\n')}\n`)
    .filter((text) => !misreadByEmacs.some((pattern) => pattern.test(text)));
  const theirs = emacs(outlinesInEmacs, sandbox({ 'texts.json': JSON.stringify(texts) }).folder).split('\n');
  const differing = texts.flatMap((text, index) => {
    const numbered = text
      .split('\n')
      .slice(0, -1)
      .map((each, number) => ({ text: each, file: '', number }));
    const actual = JSON.stringify(parseOrg(numbered).sections[0].elements.map(outline));
    const expected = JSON.stringify(JSON.parse(theirs[index]).slice(2));
    return actual === expected ? [] : [{ text, actual, expected }];
  });
  expect(texts.length / count).toBeGreaterThan(0.9);
  expect(differing).toEqual([]);
});
