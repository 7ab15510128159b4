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
  /** Guards with the same id are true at the same times, and the code under them runs in source order. */
  id: unknown;
  /** If this flag is true, the guarded code is deferred, and does not run at the point where it is written. */
  isLater?: boolean;
  /** If this flag is true, the guarded code never runs. */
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
 * Return the guards for the branch that runs when the condition `code` evaluates to `wanted`. Pass the
 * condition's value as `truth` if it is known without running the code.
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
 * Create a guard for deferred code whose trigger is too obvious to show in a table, such as the loading of the
 * code's own package.
 */
export const unlabelledDeferredGuard = (id: unknown): Guard => ({ id, isLater: true });

/**
 * Create a guard for the body of a function or a hook. The arguments form its label, such as `in` and
 * `my-setup`, or `on` and `LspAttach`.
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

/** Return the guards of `one` that remain after removing the outer guards that it shares with `other`. */
const unsharedGuards = (one: Guards, other: Guards): Guards => {
  const firstDifference = one.findIndex((guard, depth) => guard.id !== other[depth]?.id);
  return firstDifference < 0 ? [] : one.slice(firstDifference);
};

/**
 * Check whether code guarded by `first` may run after code guarded by `second`, although it is written earlier.
 */
export const mayRunAfter = (first: Guards, second: Guards): boolean =>
  unsharedGuards(first, second).some(({ isLater }) => isLater);

/**
 * Check whether code guarded by `second` is certain to run afterwards whenever code guarded by `first` runs.
 */
export const alwaysRunsAfter = (first: Guards, second: Guards): boolean =>
  unsharedGuards(second, first).length === 0 && !mayRunAfter(first, second);

/** Check whether two lists of guards lead into different branches of the same conditional. */
export function areMutuallyExclusive(one: Guards, other: Guards): boolean {
  const [[a], [b]] = [unsharedGuards(one, other), unsharedGuards(other, one)];
  return a?.choice !== undefined && a.choice === b?.choice;
}

/**
 * Check whether the guards in `one` include a named hook or function that the guards in `other` do not share.
 */
export const isInSeparateNamedCallback = (one: Guards, other: Guards): boolean =>
  unsharedGuards(one, other).some(({ isLater, words }) => isLater && words);
