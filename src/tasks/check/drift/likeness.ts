// This module measures how similar two forms or lines are, by the words that they share.

import { memoizePerSource, type Source } from '../../../base/files/source.js';
import { textWithCommentsBlanked } from '../../../syntax/code/outline.js';
import type { ComparedFormOrLine } from './units.js';

/**
 * In code, a short string literal counts as one word, and so does a quoted function such as `#'save-buffer`.
 */
const codeWord = /"[^"\n]{0,80}"|(?:#')?[\p{L}\p{N}_]+(?:[-/]+[\p{L}\p{N}_]+)*/gu;
const textWord = /[\p{L}\p{N}]+/gu;
/** Numbers and booleans are ignored, because they change often and do not identify a form. */
const plainValue = /^(?:\d+|t|nil|true|false|none|null|yes|no|on|off)$/i;

export function wordsForSimilarity(text: string, isCode: boolean): string[] {
  return (text.match(isCode ? codeWord : textWord) ?? []).filter((word) => !isCode || !plainValue.test(word));
}

function countsOf(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/**
 * Subtract one list of words from another. Each occurrence in `other` removes only one occurrence from `words`.
 */
export function wordsLeftAfterRemoving(words: readonly string[], other: readonly string[]): string[] {
  const left = countsOf(other);
  return words.filter((word) => {
    const count = left.get(word) ?? 0;
    left.set(word, count - 1);
    return count <= 0;
  });
}

export const wordsOfFormOrLine = ({ text, isCode }: ComparedFormOrLine): string[] =>
  wordsForSimilarity(text, isCode);

/** Return the fraction of their words that two forms or lines have in common, from 0 for none to 1 for all. */
export function wordSimilarity(one: ComparedFormOrLine, other: ComparedFormOrLine): number {
  const [a, b] = [wordsOfFormOrLine(one), wordsOfFormOrLine(other)];
  return (2 * (a.length - wordsLeftAfterRemoving(a, b).length)) / Math.max(1, a.length + b.length);
}

const countsIn = memoizePerSource((source) =>
  countsOf(wordsForSimilarity(textWithCommentsBlanked(source).replace(/[^\S\n]+/g, ' '), true)),
);

interface UnitInSource {
  unit: ComparedFormOrLine;
  source: Source;
}

/** Return the words of a form or line that occur nowhere else in the code of its file. */
function uniqueWordsOf({ unit, source }: UnitInSource): string[] {
  const counts = [...countsOf(wordsOfFormOrLine(unit))];
  return counts.filter(([word, count]) => count >= (countsIn(source).get(word) ?? 0)).map(([word]) => word);
}

/**
 * An old and a new form count as related if they share at least this many unique words. A unique word occurs
 * nowhere else in the file, which rules out common keywords such as `setq`.
 */
const minSharedUniqueWords = 6;

/**
 * Return true if a new form or line is similar enough to be an edited version of an old one. Call this only for
 * a pair that are each other's closest match.
 */
export function isEditedVersionOf(old: UnitInSource, fresh: UnitInSource, isInPlace: boolean): boolean {
  const share = wordSimilarity(old.unit, fresh.unit);
  if (!old.unit.isCode) return isInPlace && share >= 0.5;
  const [before, after] = [wordsOfFormOrLine(old.unit), wordsOfFormOrLine(fresh.unit)];
  const [lost, gained] = [wordsLeftAfterRemoving(before, after), wordsLeftAfterRemoving(after, before)];
  const theirs = new Set(uniqueWordsOf(fresh));
  const shared = uniqueWordsOf(old).filter((word) => theirs.has(word)).length;

  const [oldName, newName] = [old.unit.definition?.name, fresh.unit.definition?.name];
  if (oldName && newName && oldName !== newName) {
    const isOnlyRenamed = new Set(lost).size <= 1 && new Set(gained).size <= 1;
    return isInPlace && isOnlyRenamed && shared >= minSharedUniqueWords;
  }
  if (!isInPlace)
    return lost.length === 0 ? share >= 0.6 && shared > 0 : share >= 0.85 && shared >= minSharedUniqueWords;
  if (lost.length === 0 || gained.length === 0) return share > 0;
  // The first line identifies a form, so allow only a small change there. Changing `(load-theme 'a)` to
  // `(load-theme 'b)` is an edit. Two `add-hook` calls that add different functions are different forms.
  const [opening = [], newOpening = []] = [old, fresh].map(({ unit, source }) =>
    wordsForSimilarity(source.lines[unit.opening - 1] ?? '', true).filter((word) => unit.text.includes(word)),
  );
  const replaced = wordsLeftAfterRemoving(opening, newOpening);
  if (replaced.length === 0) return shared > 0;
  const isSmall =
    replaced.length <= Math.max(1, opening.length / 3) && !replaced.some((word) => word.startsWith("#'"));
  return isSmall && share >= 0.5 && shared >= (old.unit.first === old.unit.last ? 1 : minSharedUniqueWords);
}
