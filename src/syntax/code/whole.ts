// Whether a form is whole. A parser may be wrong and report nothing near the form, so its answer is checked.

import type { Span } from '../../base/diagnostics/diagnostic.js';
import { Failure } from '../../base/diagnostics/report.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../base/files/source.js';
import { formsOf, tokensOf } from './facts.js';
import { languageOf } from './languages.js';
import { codeLinesOf, withoutComments } from './outline.js';
import { type Doubt, descend, markersHint } from './reader.js';

/** Whether the layout agrees that a form ends where the reader says: it closes at its own column, and nothing indented follows. */
function isLaidOutWhole(source: Source, { start, end }: Span): boolean {
  const columnOf = (line: number): number => source.lines[line - 1]?.search(/\S/) ?? 0;
  const [first, last] = [lineAtOffset(source, start), lineAtOffset(source, end - 1)];
  const next = codeLinesOf(source).indexOf(true, last) + 1;
  const hasCloser = /[)\]}];?$|\b(?:end|fi|done|esac)$/.test(
    source.text.slice(offsetOfLine(source, last), end),
  );
  return columnOf(next) <= columnOf(first) && (!hasCloser || columnOf(last) >= columnOf(first));
}

/** The syntax error that makes a form's extent doubtful: one in it or around it, or any if its layout disagrees too. */
export function doubtAt(source: Source, form: Span): Doubt | undefined {
  const { doubts } = tokensOf(source);
  const from = offsetOfLine(source, lineAtOffset(source, form.start));
  const to = offsetOfLine(source, lineAtOffset(source, form.end - 1) + 1);
  const touching = doubts.find(({ start, end }) => start < to && end >= from);
  if (touching || doubts.every(({ isFinal }) => isFinal) || isLaidOutWhole(source, form)) return touching;
  return doubts.find(({ start }) => start >= to) ?? doubts.at(-1);
}

export const doubtText = (source: Source, { start, cause }: Doubt): string =>
  `on line ${lineAtOffset(source, start)}, ${cause}`;

/** Whether the text has no syntax error by itself, or in one of the places where its language has such forms. */
function readsAlone(source: Source, { start, end }: Span): boolean {
  const { name, surroundings = [] } = languageOf(source);
  const margin = source.text
    .slice(offsetOfLine(source, lineAtOffset(source, start)), start)
    .replace(/\S/g, ' ');
  return [['', ''], ...surroundings].some(([before, after]) => {
    const text = `${before}\n${margin}${source.text.slice(start, end)}\n${after}`;
    return tokensOf({ ...source, text, lines: text.split('\n'), language: name }).doubts.length === 0;
  });
}

const formStarts = perSource((source) => new Set(descend(formsOf(source)).map(({ start }) => start)));

/** What ends a form, or the one around it. */
const separator = /^(?:[,;)\]}&|]|(?:end|else|elseif|until|in|then|do|fi|done|esac)\b)/;

/** Whether the code after it on its last line, if there is any, is something else. */
function endsHere(source: Source, { end }: Span): boolean {
  const rest = withoutComments(source).slice(end, offsetOfLine(source, lineAtOffset(source, end - 1) + 1));
  const next = rest.search(/\S/);
  return next < 0 || separator.test(rest.slice(next)) || formStarts(source).has(end + next);
}

/** Why a definition that is cut out here may not be whole. */
export function faultOfDefinition(source: Source, form: Span): string | undefined {
  const doubt = doubtAt(source, form);
  if (doubt) return doubtText(source, doubt);
  const last = lineAtOffset(source, form.end - 1);
  if (!endsHere(source, form)) return `it seems to end in the middle of line ${last}`;
  return readsAlone(source, form) ? undefined : `what stands up to line ${last} does not read as whole code`;
}

function refuse(source: Source, { start }: Span, fault: string): never {
  const where = `line ${lineAtOffset(source, start)} of ${source.name}`;
  throw new Failure('missing-end', `cannot tell where the form on ${where} ends: ${fault}`, {
    hint: markersHint,
  });
}

/** Stops where the reader is not sure of a form's extent. */
export function requireWhole(source: Source, form: Span): void {
  const doubt = doubtAt(source, form);
  if (doubt) refuse(source, form, doubtText(source, doubt));
}

/** Stops unless the definition is whole. */
export function requireWholeDefinition(source: Source, form: Span): void {
  const fault = faultOfDefinition(source, form);
  if (fault) refuse(source, form, fault);
}
