// This module models guards, which say when a piece of a config runs: under a condition, in a hook, or in a
// function that is called later.

/**
 * A `GuardLabel` is the text that a table shows for a guard, such as the words `unless` followed by the code
 * `vim.g.vscode`. Either part may be missing.
 */
export interface GuardLabel {
  words?: string;
  code?: string;
}

export interface Guard extends GuardLabel {
  /**
   * Two guards with the same id are the same condition: they hold at the same times, and the code under them
   * runs in source order.
   */
  id: unknown;
  /** `isLater` is true if the guarded code is deferred, as in a hook, and does not run where it is written. */
  isLater?: boolean;
  /** `isNever` is true if the guarded code can never run, as under a condition that is always false. */
  isNever?: boolean;
  /** All branches of one conditional have the same `choice` value, which marks them as mutually exclusive. */
  choice?: unknown;
}

/** A `Guards` list holds the guards that enclose a piece of code, outermost first. */
export type Guards = readonly Guard[];

export const neverRunsGuard: Guard = { id: 'never', isNever: true };

export const isNeverRun = (guards: Guards): boolean => guards.some(({ isNever }) => isNever);

const maxLabelLength = 64;

/** Collapse code onto one line, and truncate it with an ellipsis if it is too long for a table. */
export function shortenCodeForLabel(code: string): string {
  const characters = [...code.slice(0, 2000).trim().replace(/\s+/g, ' ')];
  return characters.length > maxLabelLength
    ? `${characters.slice(0, maxLabelLength - 1).join('')}…`
    : characters.join('');
}

export const guardIfTrue = (code: string, choice?: unknown): Guard => ({
  id: {},
  code: shortenCodeForLabel(code),
  choice,
});

export const guardIfFalse = (code: string, choice?: unknown): Guard => ({
  ...guardIfTrue(code, choice),
  words: 'unless',
});

/**
 * Return the guards for one branch of a conditional whose condition is `code`. `wanted` is true for the "then"
 * branch and false for the "else" branch. Pass the condition's value as `truth` if it is known without running
 * the code.
 */
export function branchGuards(
  code: string,
  truth: boolean | undefined,
  wanted: boolean,
  choice?: unknown,
): Guard[] {
  if (truth === undefined) return [(wanted ? guardIfTrue : guardIfFalse)(code, choice)];
  return truth === wanted ? [] : [neverRunsGuard];
}

/**
 * Create a guard for deferred code that needs no label in a table. An example is code that runs when its own
 * package loads, which is too obvious to mention.
 */
export const unlabelledDeferredGuard = (id: unknown): Guard => ({ id, isLater: true });

/**
 * Create a guard for the body of a function or a hook. The two arguments make up the label that a table shows,
 * such as "in `my-setup`" or "on `LspAttach`".
 */
export const labelledDeferredGuard = (words: string, code?: string): Guard => ({
  id: {},
  isLater: true,
  words,
  code: code && shortenCodeForLabel(code),
});

export const createLoopGuard = (): Guard => ({ id: {}, words: 'in a loop' });

/**
 * Return the labels to display for a list of guards, without duplicates. Guards that have no label are skipped.
 */
export function guardLabelsOf(guards: Guards): GuardLabel[] {
  const labelled = guards.filter(({ words, code }) => words || code);
  return [...new Map(labelled.map(({ words, code }) => [`${words} ${code}`, { words, code }])).values()];
}

/** Drop the outer guards that two lists share, and return the rest of the list `one`. */
const unsharedGuards = (one: Guards, other: Guards): Guards => {
  const firstDifference = one.findIndex((guard, depth) => guard.id !== other[depth]?.id);
  return firstDifference < 0 ? [] : one.slice(firstDifference);
};

/**
 * Take two pieces of code in source order, with the guards `first` and `second`. Check whether the first piece
 * is deferred, and so may run after the second.
 */
export const mayRunAfter = (first: Guards, second: Guards): boolean =>
  unsharedGuards(first, second).some(({ isLater }) => isLater);

/**
 * Take two pieces of code in source order, with the guards `first` and `second`. Check whether the second piece
 * is certain to run after the first, whenever the first runs.
 */
export const alwaysRunsAfter = (first: Guards, second: Guards): boolean =>
  unsharedGuards(second, first).length === 0 && !mayRunAfter(first, second);

/** Check whether two lists of guards lead into different branches of the same conditional. */
export function areMutuallyExclusive(one: Guards, other: Guards): boolean {
  const [[a], [b]] = [unsharedGuards(one, other), unsharedGuards(other, one)];
  return a?.choice !== undefined && a.choice === b?.choice;
}

/**
 * Given the guards of two pieces of code, check whether the first piece is inside a named hook or function that
 * the second is not inside.
 */
export const hasUnsharedHookOrFunction = (one: Guards, other: Guards): boolean =>
  unsharedGuards(one, other).some(({ isLater, words }) => isLater && words);
