// This module highlights Emacs Lisp with our own parser, which is exact and starts far faster than a grammar.

import type { HighlightClass, HighlightToken } from '../../code/colours.js';
import { flattenForms } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { parseLispForms } from '../../code/readers/sexp.js';

/**
 * Emacs's special forms, and the macros that configs use most, are highlighted as keywords. Other macros cannot
 * be recognised without running the code.
 */
const controlForms = new Set(
  `and catch cond condition-case function if inline interactive let let* or prog1 progn quote save-current-buffer
  save-excursion save-restriction setq unwind-protect while
  after! cl-block cl-case cl-flet cl-incf cl-labels cl-letf cl-loop cl-pushnew cl-return declare declare-function
  dolist dotimes eval-after-load eval-and-compile eval-when-compile if-let if-let* ignore-errors lambda pcase
  pcase-dolist pcase-let pcase-let* pop prog2 provide push require rx save-match-data save-window-excursion setf
  setopt setq-default setq-local thread-first thread-last throw unless when when-let when-let* while-let`.split(
    /\s+/,
  ),
);

/**
 * This pattern matches operators such as `defun`, whose first argument is the name being defined. It excludes
 * lookalikes such as `default-value` and `define-key`.
 */
const definerPattern =
  /^(?:(?:cl-)?def(?!ault|er|ine-key|ine-abbrev$|ining).+|transient-define-.+|ert-deftest|use-package!?|leaf)$/;

/**
 * This pattern matches the atoms that are highlighted as constants: `:keyword`, `&rest`, `?c`, `#xff`, `nil`,
 * `t` and numbers.
 */
const constantPattern = /^(?:[:&?#].+|nil|t|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)$/s;

/**
 * Parsing stops after this many syntax errors. Each error costs another parse of the remaining text, and text
 * with so many errors is unlikely to be Lisp.
 */
const maxSyntaxErrors = 50;

/**
 * Return the atoms and strings in some code. A code block may show only part of a form, so parsing resumes
 * after an unmatched bracket.
 */
function atomsAndStringsIn(code: string): Sexp[] {
  let leaves: Sexp[] = [];
  let from = 0;
  for (let faults = 0; faults < maxSyntaxErrors; faults++) {
    const { forms, fault } = parseLispForms(code, 'emacs', from);
    leaves = leaves.concat(flattenForms(forms).filter(({ kind }) => kind === 'atom' || kind === 'string'));
    if (!fault) break;
    from = fault.offset + 1;
  }
  return leaves;
}

/**
 * Tokenise the text between two atoms or strings, which holds only brackets, quotes, white space and comments.
 */
const tokensInGap = (text: string): HighlightToken[] =>
  text.includes(';')
    ? text.split(/(;.*)/).map((part, index) => ({ text: part, role: index % 2 ? 'comment' : undefined }))
    : [{ text }];

export function highlightEmacsLisp(code: string): HighlightToken[] {
  const tokens: HighlightToken[] = [];
  const add = (token: HighlightToken): void => {
    const last = tokens.at(-1);
    if (last && !last.role && !token.role) last.text += token.text;
    else tokens.push(token);
  };
  let offset = 0;
  let followsDefiner = false;
  for (const { kind, prefix, start, end } of atomsAndStringsIn(code)) {
    const gap = code.slice(offset, start);
    const text = code.slice(start, end);
    const isHead = gap.endsWith('(') && !/['#]\($/.test(gap);
    const defines = isHead && definerPattern.test(text);
    let role: HighlightClass | undefined;
    if (kind === 'string') role = 'string';
    else if (defines || (isHead && (controlForms.has(text) || text.startsWith('with-')))) role = 'keyword';
    else if (prefix === "#'" || (followsDefiner && !gap.trim())) role = 'function';
    else if (prefix === "'" || constantPattern.test(text)) role = 'constant';
    for (const token of tokensInGap(gap)) add(token);
    add({ text, role });
    offset = end;
    followsDefiner = defines;
  }
  return tokens.concat(tokensInGap(code.slice(offset)));
}
