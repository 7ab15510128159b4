// Valid C often has macros where no grammar expects them, and its brackets still match then. So the grammar gives the
// names, and brackets and indentation give the forms. Where the grammar is in doubt, the two have to agree.

import type { Span } from '../../../base/diagnostics/diagnostic.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../../base/files/source.js';
import type { Definition, Reader } from '../../code/reader.js';

const lineEnd = (source: Source, line: number): number =>
  offsetOfLine(source, line) + (source.lines[line - 1]?.trimEnd().length ?? 0);

/** A macro ends with the first line that has no backslash, whatever is in it. Compilers allow blanks after one. */
function macroEnd(source: Source, start: number): number {
  let line = lineAtOffset(source, start);
  while (source.lines[line - 1]?.trimEnd().endsWith('\\') && line < source.lines.length) line++;
  return lineEnd(source, line);
}

/** `layout` is asked many times, so it has to keep its results, as `fallbackReader` does. */
export function despitePreprocessor(grammar: Reader, layout: Reader): Reader {
  const errorsOf = perSource((source) => grammar.tokens(source).doubts);

  /** Undefined where the two readers disagree. */
  function extentOf(source: Source, { form, at }: Definition): Span | undefined {
    if (source.text[form.start] === '#') {
      const end = macroEnd(source, form.start);
      const comment = layout.tokens(source).comments.find((each) => each.start < end && end < each.end);
      return comment ? undefined : { start: form.start, end };
    }
    const first = lineAtOffset(source, form.start);
    // The grammar ends a declaration at a macro that it does not know, as in `static void __init`, and starts anew.
    const above = source.lines[first - 2] ?? '';
    const from = /^\w[\w\s*]*$/.test(above) ? offsetOfLine(source, first - 1) : form.start;
    if (!errorsOf(source).some(({ start, end }) => start < form.end && end > from)) return form;
    const laidOut = layout.forms(source).findLast(({ start }) => start <= at);
    const agrees = laidOut && lineAtOffset(source, laidOut.end) === lineAtOffset(source, form.end);
    return agrees ? { start: Math.min(from, laidOut.start), end: form.end } : undefined;
  }

  const checked = perSource((source) =>
    grammar.definitions(source).map((definition) => ({ definition, extent: extentOf(source, definition) })),
  );
  const cause = 'the grammar finds a syntax error, and the brackets give another end';
  return {
    isExact: false,
    hasNames: true,
    forms: layout.forms,
    definitions: (source) =>
      checked(source).map(({ definition, extent }) => ({ ...definition, form: extent ?? definition.form })),
    tokens: (source) => ({
      ...layout.tokens(source),
      doubts: checked(source).flatMap(({ definition, extent }) =>
        extent ? [] : { ...definition.form, cause },
      ),
    }),
  };
}
