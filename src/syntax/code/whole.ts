// This module checks that a form is complete before it is cut out of its file. A parser can get a form's end
// wrong without reporting an error nearby, so its result is not trusted on its own.

import type { TextSpan } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { lineAtOffset, memoizePerSource, offsetOfLine, type Source } from '../../base/files/source.js';
import { formsOf, tokensOf } from './facts.js';
import { languageOf } from './languages.js';
import { codeLineFlagsOf, textWithCommentsBlanked } from './outline.js';
import { type Doubt, flattenForms, suggestMarkersHint } from './reader.js';

/**
 * Check that a form's indentation agrees with where the parser says it ends. The line that closes the form must
 * be indented at least as far as its first line. The next line of code must be indented no further than that
 * first line.
 */
function indentationConfirmsEnd(source: Source, { start, end }: TextSpan): boolean {
  const columnOf = (line: number): number => source.lines[line - 1]?.search(/\S/) ?? 0;
  const [first, last] = [lineAtOffset(source, start), lineAtOffset(source, end - 1)];
  const next = codeLineFlagsOf(source).indexOf(true, last) + 1;
  const hasCloser = /[)\]}];?$|\b(?:end|fi|done|esac)$/.test(
    source.text.slice(offsetOfLine(source, last), end),
  );
  return columnOf(next) <= columnOf(first) && (!hasCloser || columnOf(last) >= columnOf(first));
}

/**
 * Return a syntax error that makes a form's extent unreliable. An error on the form's own lines always counts,
 * and an error elsewhere counts only if the form's indentation also looks wrong.
 */
export function findDoubtAffectingForm(source: Source, form: TextSpan): Doubt | undefined {
  const { doubts } = tokensOf(source);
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
 * Check whether a form parses without errors when it is cut out of its file. Also try it inside the wrapper
 * code that its language provides, such as a class around a method.
 */
function parsesOnItsOwn(source: Source, { start, end }: TextSpan): boolean {
  const { name, surroundings = [] } = languageOf(source);
  const margin = source.text
    .slice(offsetOfLine(source, lineAtOffset(source, start)), start)
    .replace(/\S/g, ' ');
  return [['', ''], ...surroundings].some(([before, after]) => {
    const text = `${before}\n${margin}${source.text.slice(start, end)}\n${after}`;
    return tokensOf({ ...source, text, lines: text.split('\n'), language: name }).doubts.length === 0;
  });
}

const formStarts = memoizePerSource(
  (source) => new Set(flattenForms(formsOf(source)).map(({ start }) => start)),
);

/** This pattern matches a token that ends a form or its enclosing form, such as `;`, `)` or `end`. */
const separator = /^(?:[,;)\]}&|]|(?:end|else|elseif|until|in|then|do|fi|done|esac)\b)/;

/**
 * Check that a form does not stop in the middle of an expression. Any code after it on its last line must be a
 * separator or the start of another form.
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
 * Return the reason why a definition may be incomplete if it is cut out at this span, or undefined if it passes
 * every check.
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
    hint: suggestMarkersHint,
  });
}

/** Throw a `Failure` if a syntax error makes the form's extent unreliable. */
export function requireCompleteForm(source: Source, form: TextSpan): void {
  const doubt = findDoubtAffectingForm(source, form);
  if (doubt) throwUncertainEnd(source, form, describeDoubt(source, doubt));
}

/** Throw a `Failure` unless the definition passes every check of `whyDefinitionIsIncomplete`. */
export function requireCompleteDefinition(source: Source, form: TextSpan): void {
  const fault = whyDefinitionIsIncomplete(source, form);
  if (fault) throwUncertainEnd(source, form, fault);
}
