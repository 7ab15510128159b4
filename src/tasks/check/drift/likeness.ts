// Compares two units by their words.

import { perSource, type Source } from '../../../base/files/source.js';
import { withoutComments } from '../../../syntax/code/outline.js';
import type { Unit } from './units.js';

/** In code a short string is one word, and so is `#'function`. */
const codeWord = /"[^"\n]{0,80}"|(?:#')?[\p{L}\p{N}_]+(?:[-/]+[\p{L}\p{N}_]+)*/gu;
const textWord = /[\p{L}\p{N}]+/gu;
/** These change often, and say nothing of which form it is. */
const plainValue = /^(?:\d+|t|nil|true|false|none|null|yes|no|on|off)$/i;

export function wordsOf(text: string, isCode: boolean): string[] {
  return (text.match(isCode ? codeWord : textWord) ?? []).filter((word) => !isCode || !plainValue.test(word));
}

function countsOf(words: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** The words that `other` lacks, each as often as it does. */
export function without(words: readonly string[], other: readonly string[]): string[] {
  const left = countsOf(other);
  return words.filter((word) => {
    const count = left.get(word) ?? 0;
    left.set(word, count - 1);
    return count <= 0;
  });
}

export const wordsOfUnit = ({ text, isCode }: Unit): string[] => wordsOf(text, isCode);

/** From 0, for no word in common, to 1. */
export function likeness(one: Unit, other: Unit): number {
  const [a, b] = [wordsOfUnit(one), wordsOfUnit(other)];
  return (2 * (a.length - without(a, b).length)) / Math.max(1, a.length + b.length);
}

const countsIn = perSource((source) =>
  countsOf(wordsOf(withoutComments(source).replace(/[^\S\n]+/g, ' '), true)),
);

/** A unit of one version of a file. */
export interface Placed {
  unit: Unit;
  source: Source;
}

/** The words that no other code of its file has. */
function ownWords({ unit, source }: Placed): string[] {
  const counts = [...countsOf(wordsOfUnit(unit))];
  return counts.filter(([word, count]) => count >= (countsIn(source).get(word) ?? 0)).map(([word]) => word);
}

/** With this many words of their own in common, two forms share more than their keywords. */
const tellingWords = 6;

/** Whether two units that are each other's best match are alike enough to be one, before and after an edit. */
export function isEditOf(old: Placed, fresh: Placed, isInPlace: boolean): boolean {
  const share = likeness(old.unit, fresh.unit);
  if (!old.unit.isCode) return isInPlace && share >= 0.5;
  const [before, after] = [wordsOfUnit(old.unit), wordsOfUnit(fresh.unit)];
  const [lost, gained] = [without(before, after), without(after, before)];
  const theirs = new Set(ownWords(fresh));
  const shared = ownWords(old).filter((word) => theirs.has(word)).length;

  const [oldName, newName] = [old.unit.definition?.name, fresh.unit.definition?.name];
  if (oldName && newName && oldName !== newName) {
    const isOnlyRenamed = new Set(lost).size <= 1 && new Set(gained).size <= 1;
    return isInPlace && isOnlyRenamed && shared >= tellingWords;
  }
  if (!isInPlace)
    return lost.length === 0 ? share >= 0.6 && shared > 0 : share >= 0.85 && shared >= tellingWords;
  if (lost.length === 0 || gained.length === 0) return share > 0;
  // The first line says which form it is: `(load-theme 'a)` may become `(load-theme 'b)`, but a hook keeps its function.
  const [opening = [], newOpening = []] = [old, fresh].map(({ unit, source }) =>
    wordsOf(source.lines[unit.opening - 1] ?? '', true).filter((word) => unit.text.includes(word)),
  );
  const replaced = without(opening, newOpening);
  if (replaced.length === 0) return shared > 0;
  const isSmall =
    replaced.length <= Math.max(1, opening.length / 3) && !replaced.some((word) => word.startsWith("#'"));
  return isSmall && share >= 0.5 && shared >= (old.unit.first === old.unit.last ? 1 : tellingWords);
}
