// This module checks that a form is complete before it is cut out of its file. A parser can get a form's end
// wrong without reporting an error nearby, so its result is not trusted on its own.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../base/files/source.js';
import { commentsAndStringsOf, formsOf } from './facts.js';
import { languageOf } from './languages.js';
import { textWithCommentsBlanked, whichLinesHaveCode } from './outline.js';
import { type Doubt, flattenForms, hintToUseMarkersInstead } from './reader.js';

/**
 * Use indentation to double-check where the parser says that a form ends. A closing line such as `}` must not
 * be to the left of the form's first line. The code after the form must not be to the right of that first line.
 */
function indentationConfirmsEnd(source: Source, { start, end }: TextSpan): boolean {
  const columnOf = (line: number): number => source.lines[line - 1]?.search(/\S/) ?? 0;
  const [first, last] = [lineAtOffset(source, start), lineAtOffset(source, end - 1)];
  const next = whichLinesHaveCode(source).indexOf(true, last) + 1;
  const hasCloser = /[)\]}];?$|\b(?:end|fi|done|esac)$/.test(
    source.text.slice(offsetOfLine(source, last), end),
  );
  return columnOf(next) <= columnOf(first) && (!hasCloser || columnOf(last) >= columnOf(first));
}

/**
 * Return a syntax error that may have made the parser misjudge where a form ends. Any error on the form's own
 * lines qualifies. An error elsewhere qualifies only if the form's indentation also looks wrong.
 */
export function findDoubtAffectingForm(source: Source, form: TextSpan): Doubt | undefined {
  const { doubts } = commentsAndStringsOf(source);
  const from = offsetOfLine(source, lineAtOffset(source, form.start));
  const to = offsetOfLine(source, lineAtOffset(source, form.end - 1) + 1);
  const touching = doubts.find(({ start, end }) => start < to && end >= from);
  if (touching || doubts.every(({ isFinal }) => isFinal) || indentationConfirmsEnd(source, form))
    return touching;
  return doubts.find(({ start }) => start >= to) ?? doubts.at(-1);
}

export const describeDoubt = (source: Source, { start, cause }: Doubt): string =>
  `on line ${lineAtOffset(source, start)}, ${cause}`;

/**
 * Check whether a form still parses when it is cut out of its file. A form such as a method cannot stand alone,
 * so also try the form inside wrapper code, such as a class.
 */
function parsesOnItsOwn(source: Source, { start, end }: TextSpan): boolean {
  const { name, surroundings = [] } = languageOf(source);
  const margin = source.text
    .slice(offsetOfLine(source, lineAtOffset(source, start)), start)
    .replace(/\S/g, ' ');
  return [['', ''], ...surroundings].some(([before, after]) => {
    const text = `${before}\n${margin}${source.text.slice(start, end)}\n${after}`;
    return (
      commentsAndStringsOf({ ...source, text, lines: text.split('\n'), language: name }).doubts.length === 0
    );
  });
}

const formStarts = memoizePerSource(
  (source) => new Set(flattenForms(formsOf(source)).map(({ start }) => start)),
);

/** This pattern matches a token that ends a form or its enclosing form, such as `;`, `)` or `end`. */
const separator = /^(?:[,;)\]}&|]|(?:end|else|elseif|until|in|then|do|fi|done|esac)\b)/;

/**
 * Check that a form does not stop in the middle of an expression. On its last line, the form may be followed
 * only by a separator such as `;` or by another form.
 */
function endsAtBoundary(source: Source, { end }: TextSpan): boolean {
  const rest = textWithCommentsBlanked(source).slice(
    end,
    offsetOfLine(source, lineAtOffset(source, end - 1) + 1),
  );
  const next = rest.search(/\S/);
  return next < 0 || separator.test(rest.slice(next)) || formStarts(source).has(end + next);
}

/**
 * Check that cutting a definition out of its file gives complete code. Return the reason for suspicion, or
 * undefined if there is none.
 */
export function whyDefinitionIsIncomplete(source: Source, form: TextSpan): string | undefined {
  const doubt = findDoubtAffectingForm(source, form);
  if (doubt) return describeDoubt(source, doubt);
  const last = lineAtOffset(source, form.end - 1);
  if (!endsAtBoundary(source, form)) return `it seems to end in the middle of line ${last}`;
  return parsesOnItsOwn(source, form)
    ? undefined
    : `what stands up to line ${last} does not read as whole code`;
}

function throwUncertainEnd(source: Source, { start }: TextSpan, fault: string): never {
  const where = `line ${lineAtOffset(source, start)} of ${source.name}`;
  throw new Failure('missing-end', `cannot tell where the form on ${where} ends: ${fault}`, {
    hint: hintToUseMarkersInstead,
  });
}

/** Throw a `Failure` if a syntax error makes it uncertain where the form ends. */
export function requireCompleteForm(source: Source, form: TextSpan): void {
  const doubt = findDoubtAffectingForm(source, form);
  if (doubt) throwUncertainEnd(source, form, describeDoubt(source, doubt));
}

/** Throw a `Failure` if cutting the definition out of its file might give incomplete code. */
export function throwIfDefinitionIncomplete(source: Source, form: TextSpan): void {
  const fault = whyDefinitionIsIncomplete(source, form);
  if (fault) throwUncertainEnd(source, form, fault);
}
