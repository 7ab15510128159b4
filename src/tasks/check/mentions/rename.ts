// This module decides whether a removed declaration and an added one are the same thing under a new name.
import { findMostSimilar } from '../../../base/diagnostics/nearest.js';
import type { NameDeclaration } from './names.js';

/** An `AddedOrRemovedDeclaration` exists in only one of two revisions: it was either added or removed. */
export interface AddedOrRemovedDeclaration extends NameDeclaration {
  /**
   * The position key identifies where a declaration is without a line number, so that it is stable across
   * revisions. It consists of the file name, and the name of the nearest declaration above that both revisions
   * have.
   */
  positionKey: string;
}

/**
 * Two declarations with the same body suggest a rename only if the body has at least this many words. Short
 * bodies such as `t` are often equal by chance.
 */
const minDistinctiveWords = 3;
const minWordOverlap = 0.6;

/**
 * Split the bodies of two declarations into words. The new name is replaced by the old one, so that a renamed
 * recursive function still compares equal.
 */
function wordsOfBodies(old: AddedOrRemovedDeclaration, fresh: AddedOrRemovedDeclaration): string[][] {
  return [old, fresh].map(({ body }) =>
    (body.match(/[\p{L}\p{N}_]+(?:[-/]+[\p{L}\p{N}_]+)*/gu) ?? []).map((word) =>
      word === fresh.name ? old.name : word,
    ),
  );
}

function wordOverlap(one: readonly string[], other: readonly string[]): number {
  const all = new Set([...one, ...other]).size;
  return (new Set(one).size + new Set(other).size - all) / all;
}

/**
 * Score how likely a rename is. Return 2 for the same code under another name, 1 for a rename with an edit, and
 * 0 for unrelated declarations.
 */
function renameScore(old: AddedOrRemovedDeclaration, fresh: AddedOrRemovedDeclaration): number {
  // A method is listed both as `A.load` and as `load`, so compare only names with the same number of parts.
  const [oldParts, newParts] = [old, fresh].map(({ name }) => name.split(/[.:]/).length);
  if (old.head !== fresh.head || oldParts !== newParts) return 0;
  const [before = [], after = []] = wordsOfBodies(old, fresh);
  const isInPlace = old.positionKey === fresh.positionKey;
  const hasLikeName = findMostSimilar(old.name, [fresh.name]) !== undefined;
  if (before.join(' ') !== after.join(' ')) {
    return isInPlace && hasLikeName && wordOverlap(before, after) >= minWordOverlap ? 1 : 0;
  }
  const isDefinition = /def|func|class|alias|\(\)/.test(old.head);
  const isDistinctive = before.length >= minDistinctiveWords;
  const isClear = isInPlace ? hasLikeName || isDefinition : isDefinition && isDistinctive;
  return isClear ? 2 : 0;
}

/**
 * Guess the new name of a removed declaration, by finding the most similar added declaration. Return undefined
 * if there is no clear winner, or if the winner fits another removed declaration just as well.
 */
export function guessNewNameAfterRename(
  old: AddedOrRemovedDeclaration,
  gone: readonly AddedOrRemovedDeclaration[],
  added: readonly AddedOrRemovedDeclaration[],
): string | undefined {
  const best = added.reduce((most, fresh) => Math.max(most, renameScore(old, fresh)), 1);
  const fitting = added.filter((fresh) => renameScore(old, fresh) === best);
  const [fresh] = fitting;
  if (!fresh || fitting.some(({ name }) => name !== fresh.name)) return undefined;
  const hasRival = gone.some((other) => other.name !== old.name && renameScore(other, fresh) >= best);
  return hasRival ? undefined : fresh.name;
}
