// This module models guards, which say when a piece of a config runs: under a condition, in a hook, or in a
// function that is called later.

/**
 * A `GuardDescription` describes a guard in a table of keys or packages. In "unless `vim.g.vscode`", `words` is
 * "unless" and `code` is `vim.g.vscode`.
 */
export interface GuardDescription {
  words?: string;
  code?: string;
}

export interface Guard extends GuardDescription {
  /**
   * Guards with the same id are true at the same times. All the code under those guards runs in source order.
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

export const createIfConditionGuard = (code: string, choice?: unknown): Guard => ({
  id: {},
  code: shortenCodeForLabel(code),
  choice,
});

export const createUnlessGuard = (code: string, choice?: unknown): Guard => ({
  ...createIfConditionGuard(code, choice),
  words: 'unless',
});

/**
 * Return the guards for one branch of a conditional:
 * - `code` is the text of the condition.
 * - `truth` is the condition's value, if that is known without running the code.
 * - `wanted` is true for the "then" branch and false for the "else" branch.
 */
export function guardsForConditionalBranch(
  code: string,
  truth: boolean | undefined,
  wanted: boolean,
  choice?: unknown,
): Guard[] {
  if (truth === undefined) return [(wanted ? createIfConditionGuard : createUnlessGuard)(code, choice)];
  return truth === wanted ? [] : [neverRunsGuard];
}

/**
 * Create a guard for code that runs later, but whose timing is too obvious to show in a table. An example is a
 * package's own configuration, which runs when the package loads.
 */
export const createUnlabelledDeferredCodeGuard = (id: unknown): Guard => ({ id, isLater: true });

/**
 * Create a guard for the body of a function or a hook. A table shows the guard as `words` followed by `code`,
 * such as "in `my-setup`" or "on `LspAttach`".
 */
export const createHookOrFunctionGuard = (words: string, code?: string): Guard => ({
  id: {},
  isLater: true,
  words,
  code: code && shortenCodeForLabel(code),
});

export const createLoopGuard = (): Guard => ({ id: {}, words: 'in a loop' });

/**
 * Return the labels to display for a list of guards, without duplicates. Guards that have no label are skipped.
 */
export function guardLabelsOf(guards: Guards): GuardDescription[] {
  const labelled = guards.filter(({ words, code }) => words || code);
  return [...new Map(labelled.map(({ words, code }) => [`${words} ${code}`, { words, code }])).values()];
}

/** Return the guards in `one` that follow its common prefix with `other`. */
const unsharedGuards = (one: Guards, other: Guards): Guards => {
  const firstDifference = one.findIndex((guard, depth) => guard.id !== other[depth]?.id);
  return firstDifference < 0 ? [] : one.slice(firstDifference);
};

/**
 * Check whether code that is written earlier may run later, for example because it is inside a hook. `first`
 * holds the guards of the earlier code, and `second` those of the later code.
 */
export const firstMayRunAfterSecond = (first: Guards, second: Guards): boolean =>
  unsharedGuards(first, second).some(({ isLater }) => isLater);

/**
 * Check whether a piece of code is always followed at run time by code that is written later. `first` holds the
 * guards of the earlier code, and `second` those of the later code.
 */
export const secondAlwaysRunsAfterFirst = (first: Guards, second: Guards): boolean =>
  unsharedGuards(second, first).length === 0 && !firstMayRunAfterSecond(first, second);

/** Check whether two pieces of code are in different branches of the same conditional, given their guards. */
export function areMutuallyExclusive(one: Guards, other: Guards): boolean {
  const [[a], [b]] = [unsharedGuards(one, other), unsharedGuards(other, one)];
  return a?.choice !== undefined && a.choice === b?.choice;
}

/** Check whether `one` has a guard for a named hook or function that `other` does not share. */
export const hasUnsharedNamedDeferredGuard = (one: Guards, other: Guards): boolean =>
  unsharedGuards(one, other).some(({ isLater, words }) => isLater && words);
