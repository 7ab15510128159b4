// This module finds balanced brackets in any text, so that `:thing-at-point sexp` also works outside Lisp.
import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { parseLispForms } from './readers/sexp.js';

/**
 * Yield the span of each word, string or bracketed group from the offset `point` onwards. Whatever the text's
 * language, parse it as Clojure: of our Lisp dialects, only Clojure pairs all of `()`, `[]` and `{}`.
 */
export function* balancedExpressionsAfterOffset(text: string, point: number): Iterable<TextSpan> {
  for (let offset = point; ; ) {
    const [form] = parseLispForms(text, 'clojure', offset, 1).forms;
    if (!form) return;
    yield form;
    offset = form.end;
  }
}
