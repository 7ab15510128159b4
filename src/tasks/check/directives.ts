// This module lists the directives of a file, and matches them with those in an earlier version of the file.

import { addToGroup } from '../../base/collections/group.js';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { memoizePerSource, type Source, sourceLineAt } from '../../base/files/source.js';
import { parseDocumentWithoutWeaving } from '../../pipeline/project/documents.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';

/**
 * Return the directives written in a file. A directive that cannot be parsed is skipped, because the build
 * reports it.
 */
export const directivesIn = memoizePerSource((source: Source): Directive[] =>
  parseDocumentWithoutWeaving(source).elements.flatMap(({ element }) =>
    isDirective(element) ? (undefinedOnExpectedError(() => parseDirective(element)) ?? []) : [],
  ),
);

const linesByTarget = memoizePerSource((source: Source): Map<string, SourceLine[]> => {
  const byTarget = new Map<string, SourceLine[]>();
  for (const { target, line } of directivesIn(source)) addToGroup(byTarget, target.value, line);
  return byTarget;
});

/**
 * Given a directive in the current version of a file (`after`), find the same directive in an earlier version
 * (`before`). Return undefined if the directive is new or has been edited.
 */
export function findDirectiveInEarlierVersion(
  { line, target }: Directive,
  before: Source,
  after: Source,
): SourceLine | undefined {
  if (before.text === after.text) return sourceLineAt(before, line.number);
  const [then = [], now = []] = [before, after].map((source) => linesByTarget(source).get(target.value));
  const isSame = ({ text }: SourceLine): boolean => text.trim() === line.text.trim();
  const oldTexts = new Set(then.map(({ text }) => text.trim()));
  const inOrder = then[now.findIndex(({ number }) => number === line.number)];
  if (inOrder && isSame(inOrder)) return inOrder;
  // An edited directive can look like another directive's old text. For example, the author changes
  // `:lines 1-5` to `6-10`, which the next directive used to say. Matching by text would wrongly pair those
  // two.
  const wasEditedInPlace = then.length === now.length && now.some(({ text }) => !oldTexts.has(text.trim()));
  return wasEditedInPlace ? undefined : then.find(isSame);
}

/**
 * Return the text of all the directives in a file. Two versions of a file that differ only in prose give the
 * same result.
 */
export const joinedDirectiveLinesOf = memoizePerSource((source: Source): string =>
  directivesIn(source)
    .map(({ line }) => line.text.trim())
    .join('\n'),
);

/** Parse `text` as if it replaced the given directive's line. Return undefined if it does not parse. */
export function reparseDirective({ keyword, line }: Directive, text: string): Directive | undefined {
  return undefinedOnExpectedError(() => parseDirective({ name: keyword, line: { ...line, text } }));
}
