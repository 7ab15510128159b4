import { expect, test } from 'vitest';
import { chromiumPath } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

const words = (count, stem) => Array.from({ length: count }, (_, index) => `${stem}${index}`);
const code = [
  `(list ${words(60, 'long').join(' ')})`,
  `"${words(60, 'unbroken').join('')}"`,
  ...words(120, 'line'),
];
const cells = words(12, 'a_rather_wide_cell_');

const org = `#+title: Paper
* First :tagged:
#+begin_src emacs-lisp
${code.join('\n')}
#+end_src
| ${cells.join(' | ')} |
* Second
#+begin_details Outer
#+begin_src sh -n
echo folded ${words(40, 'numbered').join(' ')}
#+end_src
#+end_details
#+html: <details><summary>Raw</summary>Folded by hand.</details>
`;

const letters = (text) => text.replace(/\s/g, '');
const sorted = (text) => [...letters(text)].sort().join('');

/**
 * Print the page to PDF with the Chromium command from docs/manuals.md, and return the PDF's text. Extra flags
 * let Chromium run as root.
 */
function printToPdfText(edit = (html) => html) {
  const project = sandbox({ 'config.org': org });
  project.ok('build', '--format', 'html');
  project.write({ 'README.html': edit(project.read('README.html')) });
  const machine = [
    '--no-sandbox',
    `--user-data-dir=${project.path('profile')}`,
    '--disable-background-networking',
  ];
  project.must(chromiumPath(), [
    ...machine,
    '--headless',
    '--no-pdf-header-footer',
    '--print-to-pdf=README.pdf',
    'README.html',
  ]);
  // Crop to the page, so that any text that overflows its edge is missing from the result and fails the test.
  return project.must('pdftotext', ['-raw', '-cropbox', 'README.pdf', '-']);
}

test.each([
  ['with its script', undefined],
  ['without its script', (html) => html.replace(/<script>.*<\/script>/s, '')],
])('the page prints whole, %s', (_, edit) => {
  const text = printToPdfText(edit);
  expect(letters(text)).toContain(letters(code.join('')));
  expect(sorted(/line119(.*)Second/s.exec(text)[1])).toBe(sorted(cells.join('')));
  expect(letters(text)).toContain(`echofolded${words(40, 'numbered').join('')}`);
  expect(text).toContain('Folded by hand.');
  expect(text).not.toMatch(/Copy|Contents/i);
  expect(text.match(/Second|tagged/g)).toEqual(['tagged', 'Second']);
});
