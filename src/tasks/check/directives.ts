// Tells whether a directive is still the one that an earlier version of its file had.

import { addTo } from '../../base/collections/group.js';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import { lineOf, perSource, type Source } from '../../base/files/source.js';
import { writtenOrg } from '../../pipeline/project/documents.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';

/** One that cannot be parsed points at nothing, and the build says so. */
export const directivesIn = perSource((source: Source): Directive[] =>
  writtenOrg(source).elements.flatMap(({ element }) =>
    isDirective(element) ? (orNothing(() => parseDirective(element)) ?? []) : [],
  ),
);

const linesByTarget = perSource((source: Source): Map<string, Line[]> => {
  const byTarget = new Map<string, Line[]>();
  for (const { target, line } of directivesIn(source)) addTo(byTarget, target.value, line);
  return byTarget;
});

/** The directive's line in `before`, unless it is new in `after` or has been edited. */
export function formerLine({ line, target }: Directive, before: Source, after: Source): Line | undefined {
  if (before.text === after.text) return lineOf(before, line.number);
  const [then = [], now = []] = [before, after].map((source) => linesByTarget(source).get(target.value));
  const isSame = ({ text }: Line): boolean => text.trim() === line.text.trim();
  const oldTexts = new Set(then.map(({ text }) => text.trim()));
  const inOrder = then[now.findIndex(({ number }) => number === line.number)];
  if (inOrder && isSame(inOrder)) return inOrder;
  // When ranges were renumbered, one may now be spelled as its neighbour was; then only their order tells them apart.
  const wasEditedInPlace = then.length === now.length && now.some(({ text }) => !oldTexts.has(text.trim()));
  return wasEditedInPlace ? undefined : then.find(isSame);
}

/** Equal for two versions of a file that differ in prose alone. */
export const spellingOfDirectives = perSource((source: Source): string =>
  directivesIn(source)
    .map(({ line }) => line.text.trim())
    .join('\n'),
);

/** The directive that `text` spells, in the place of `directive`. */
export function reparsed({ keyword, line }: Directive, text: string): Directive | undefined {
  return orNothing(() => parseDirective({ name: keyword, line: { ...line, text } }));
}
