// Balanced brackets in any text, for `:thing-at-point sexp` outside Lisp.
import type { Span } from '../../base/diagnostics/diagnostic.js';
import { readForms } from './readers/sexp.js';

/** Each word, string or pair of brackets from `point` on. Of the Lisps, Clojure has all three kinds of bracket. */
export function* bracketedFrom(text: string, point: number): Iterable<Span> {
  for (let offset = point; ; ) {
    const [form] = readForms(text, 'clojure', offset, 1).forms;
    if (!form) return;
    yield form;
    offset = form.end;
  }
}
