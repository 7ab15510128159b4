// Colours Emacs Lisp with our own reader, which is exact, and far quicker to start than a grammar.

import type { Role, Token } from '../../code/colours.js';
import { descend } from '../../code/reader.js';
import type { Sexp } from '../../code/readers/sexp.js';
import { readForms } from '../../code/readers/sexp.js';

/** Emacs's special forms, and the macros that configs use most. Other macros cannot be known without running the code. */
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

/** Forms whose first argument is the name of a new thing. `default-value` and `define-key` only look like them. */
const definers =
  /^(?:(?:cl-)?def(?!ault|er|ine-key|ine-abbrev$|ining).+|transient-define-.+|ert-deftest|use-package!?|leaf)$/;

/** `:keyword`, `&rest`, `?c`, `#xff`, `nil`, `t` and numbers. */
const constants = /^(?:[:&?#].+|nil|t|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)$/s;

/** After so many stray brackets it is hardly Lisp, and each costs a new reading of the rest. */
const mostFaults = 50;

/** Atoms and strings. A block may be part of a form, so reading goes on after a bracket that has no partner. */
function leavesOf(code: string): Sexp[] {
  let leaves: Sexp[] = [];
  let from = 0;
  for (let faults = 0; faults < mostFaults; faults++) {
    const { forms, fault } = readForms(code, 'emacs', from);
    leaves = leaves.concat(descend(forms).filter(({ kind }) => kind === 'atom' || kind === 'string'));
    if (!fault) break;
    from = fault.offset + 1;
  }
  return leaves;
}

/** Between leaves there are only brackets, quote marks, white space and comments. */
const between = (text: string): Token[] =>
  text.includes(';')
    ? text.split(/(;.*)/).map((part, index) => ({ text: part, role: index % 2 ? 'comment' : undefined }))
    : [{ text }];

export function emacsLispTokens(code: string): Token[] {
  const tokens: Token[] = [];
  const add = (token: Token): void => {
    const last = tokens.at(-1);
    if (last && !last.role && !token.role) last.text += token.text;
    else tokens.push(token);
  };
  let offset = 0;
  let followsDefiner = false;
  for (const { kind, prefix, start, end } of leavesOf(code)) {
    const gap = code.slice(offset, start);
    const text = code.slice(start, end);
    const isHead = gap.endsWith('(') && !/['#]\($/.test(gap);
    const defines = isHead && definers.test(text);
    let role: Role | undefined;
    if (kind === 'string') role = 'string';
    else if (defines || (isHead && (controlForms.has(text) || text.startsWith('with-')))) role = 'keyword';
    else if (prefix === "#'" || (followsDefiner && !gap.trim())) role = 'function';
    else if (prefix === "'" || constants.test(text)) role = 'constant';
    for (const token of between(gap)) add(token);
    add({ text, role });
    offset = end;
    followsDefiner = defines;
  }
  return tokens.concat(between(code.slice(offset)));
}
