// Tells a rename from one name going and another coming.
import { nearest } from '../../../base/diagnostics/nearest.js';
import type { Declaration } from './names.js';

/** A declaration that only one of two revisions has. */
export interface Change extends Declaration {
  /** The file, and the last name before it there that both revisions have. */
  place: string;
}

/** With this many words, two bodies are not the same by chance, as `t` and `t` are. */
const tellingWords = 3;
const leastOverlap = 0.6;

/** The words of both bodies. A function may call itself, so the two names count as one word. */
function bodies(old: Change, fresh: Change): string[][] {
  return [old, fresh].map(({ body }) =>
    (body.match(/[\p{L}\p{N}_]+(?:[-/]+[\p{L}\p{N}_]+)*/gu) ?? []).map((word) =>
      word === fresh.name ? old.name : word,
    ),
  );
}

function overlap(one: readonly string[], other: readonly string[]): number {
  const all = new Set([...one, ...other]).size;
  return (new Set(one).size + new Set(other).size - all) / all;
}

/** 2 for the same code under another name, 1 for a rename with an edit, and 0 for something else. */
function likeness(old: Change, fresh: Change): number {
  // A method is declared as `A.load` and as `load`, and each has its own new name.
  const [oldParts, newParts] = [old, fresh].map(({ name }) => name.split(/[.:]/).length);
  if (old.head !== fresh.head || oldParts !== newParts) return 0;
  const [before = [], after = []] = bodies(old, fresh);
  const isInPlace = old.place === fresh.place;
  const hasLikeName = nearest(old.name, [fresh.name]) !== undefined;
  if (before.join(' ') !== after.join(' ')) {
    return isInPlace && hasLikeName && overlap(before, after) >= leastOverlap ? 1 : 0;
  }
  const isDefinition = /def|func|class|alias|\(\)/.test(old.head);
  const isTelling = before.length >= tellingWords;
  const isClear = isInPlace ? hasLikeName || isDefinition : isDefinition && isTelling;
  return isClear ? 2 : 0;
}

/** The new name, if one fits best, and it fits no other name that is gone as well. */
export function renamedTo(old: Change, gone: readonly Change[], added: readonly Change[]): string | undefined {
  const best = added.reduce((most, fresh) => Math.max(most, likeness(old, fresh)), 1);
  const fitting = added.filter((fresh) => likeness(old, fresh) === best);
  const [fresh] = fitting;
  if (!fresh || fitting.some(({ name }) => name !== fresh.name)) return undefined;
  const hasRival = gone.some((other) => other.name !== old.name && likeness(other, fresh) >= best);
  return hasRival ? undefined : fresh.name;
}
