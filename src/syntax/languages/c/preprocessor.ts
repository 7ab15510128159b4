// This module reads C code that uses macros. A macro can make the tree-sitter grammar report an error in valid
// code, but the code's brackets still match. So names come from the grammar, and forms come from brackets and
// indentation. A definition that contains an error is trusted only if both methods agree on where it ends.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../../base/files/source.js';
import type { CodeReader, Definition } from '../../code/reader.js';

const lineEnd = (source: Source, line: number): number =>
  offsetOfLine(source, line) + (source.lines[line - 1]?.trimEnd().length ?? 0);

/**
 * Return the end offset of a macro, which runs to the first line that does not end in a backslash. Compilers
 * allow white space after the backslash.
 */
function macroEnd(source: Source, start: number): number {
  let line = lineAtOffset(source, start);
  while (source.lines[line - 1]?.trimEnd().endsWith('\\') && line < source.lines.length) line++;
  return lineEnd(source, line);
}

/**
 * Combine the tree-sitter reader for C with `layout`, a reader that uses only brackets and indentation.
 * `layout` is called many times for each source, so it must cache its results.
 */
export function createMacroTolerantReader(grammar: CodeReader, layout: CodeReader): CodeReader {
  const errorsOf = memoizePerSource((source) => grammar.tokens(source).doubts);

  /**
   * Return the span of a definition. Return undefined if its end is uncertain, as when the grammar reports an
   * error in it and the brackets and indentation give a different end.
   */
  function extentOf(source: Source, { form, at }: Definition): TextSpan | undefined {
    if (source.text[form.start] === '#') {
      const end = macroEnd(source, form.start);
      const comment = layout.tokens(source).comments.find((each) => each.start < end && end < each.end);
      return comment ? undefined : { start: form.start, end };
    }
    const first = lineAtOffset(source, form.start);
    // An unknown macro, as in `static void __init`, makes the grammar split a declaration in two. Include the
    // line above if it looks like the first half.
    const above = source.lines[first - 2] ?? '';
    const from = /^\w[\w\s*]*$/.test(above) ? offsetOfLine(source, first - 1) : form.start;
    if (!errorsOf(source).some(({ start, end }) => start < form.end && end > from)) return form;
    const layoutForm = layout.forms(source).findLast(({ start }) => start <= at);
    const agrees = layoutForm && lineAtOffset(source, layoutForm.end) === lineAtOffset(source, form.end);
    return agrees ? { start: Math.min(from, layoutForm.start), end: form.end } : undefined;
  }

  const checkedDefinitionsOf = memoizePerSource((source) =>
    grammar.definitions(source).map((definition) => ({ definition, extent: extentOf(source, definition) })),
  );
  const cause = 'the grammar finds a syntax error, and the brackets give another end';
  return {
    isExact: false,
    hasNames: true,
    forms: layout.forms,
    definitions: (source) =>
      checkedDefinitionsOf(source).map(({ definition, extent }) => ({
        ...definition,
        form: extent ?? definition.form,
      })),
    tokens: (source) => ({
      ...layout.tokens(source),
      doubts: checkedDefinitionsOf(source).flatMap(({ definition, extent }) =>
        extent ? [] : { ...definition.form, cause },
      ),
    }),
  };
}
