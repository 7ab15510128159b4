import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highlightCode, renderCodeLinesAsHtml } from '../../../src/pipeline/render/html/highlight.js';
import { highlightEmacsLisp } from '../../../src/syntax/languages/emacs-lisp/highlight.js';

const coloured = (code) =>
  highlightEmacsLisp(code).flatMap(({ text, role }) => (role ? `${role} ${text}` : []));

const lines = async (code, language) => renderCodeLinesAsHtml(await highlightCode(code, language), []);

test.each([
  [
    '(defun f (&rest a) "Doc; x." 1) ; c',
    ['keyword defun', 'function f', 'constant &rest', 'string "Doc; x."', 'constant 1', 'comment ; c'],
  ],
  ["(define-key m ?\\; #'g)", ['constant ?\\;', "function #'g"]],
  ["(default-value 'if) '(when) (list when)", ["constant 'if"]],
  [
    '(use-package a\n  :config ; part of a form',
    ['keyword use-package', 'function a', 'constant :config', 'comment ; part of a form'],
  ],
  ['  "end")) (when t', ['string "end"', 'keyword when', 'constant t']],
])('Emacs Lisp: %s', (code, expected) => {
  expect(coloured(code)).toEqual(expected);
});

test('colouring changes no character, whatever the text', () => {
  const unit = fc.constantFrom(...'()[]"\';?\\#`, \n\r\u2028a:', 'defun', '🎉');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40 }), (code) => {
      expect(
        highlightEmacsLisp(code)
          .map(({ text }) => text)
          .join(''),
      ).toBe(code);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('each line stands alone, in any language', async () => {
  expect(await lines('"a<\n\nb"', 'elisp')).toEqual([
    '<span class="string">&quot;a&lt;</span>',
    '',
    '<span class="string">b&quot;</span>',
  ]);
  expect(await lines('# a\n\n# b', 'sh')).toEqual([
    '<span class="comment"># a</span>',
    '',
    '<span class="comment"># b</span>',
  ]);
});

test('a block that has not changed is not coloured again', async () => {
  const first = await highlightCode('(when a)', 'scheme');
  expect(await highlightCode('(when a)', 'scheme')).toBe(first);
  expect(await lines('(when a)')).toEqual(['(when a)']);
});
