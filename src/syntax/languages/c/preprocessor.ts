// This module reads C code that uses macros. Macros can make the tree-sitter grammar report errors in valid
// code. So the grammar supplies only the names, and a second reader finds the forms from brackets and
// indentation. A definition with an error in it is trusted only if both readers agree on where it ends.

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
export function createPreprocessorAwareReader(grammar: CodeReader, layout: CodeReader): CodeReader {
  const errorsOf = memoizePerSource((source) => grammar.tokens(source).doubts);

  /**
   * Return the span of a definition, or undefined if its end is uncertain. For example, a definition with a
   * syntax error may end on one line according to the grammar, and on another according to its brackets.
   */
  function extentOf(source: Source, { form, at }: Definition): TextSpan | undefined {
    if (source.text[form.start] === '#') {
      const end = macroEnd(source, form.start);
      const comment = layout.tokens(source).comments.find((each) => each.start < end && end < each.end);
      return comment ? undefined : { start: form.start, end };
    }
    const first = lineAtOffset(source, form.start);
    // An unknown macro, such as `__init` in `static void __init`, makes the grammar split a declaration in two.
    // If the line above holds only words and `*`, treat that line as the start of this declaration.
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
