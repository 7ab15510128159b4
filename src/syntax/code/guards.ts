// What has to be so for a piece of a config to run: a condition, a hook, a function that something calls.

/** A guard as a table says it: `unless` and `vim.g.vscode`. Either part may be missing. */
export interface Condition {
  words?: string;
  code?: string;
}

export interface Guard extends Condition {
  /** Guards with the same id hold at the same times, and their code runs in the order of its text. */
  id: unknown;
  /** The code runs at some later time, and not where it stands. */
  isLater?: boolean;
  /** The code never runs. */
  isNever?: boolean;
  /** The branches of one `if` share this, and exclude each other. */
  choice?: unknown;
}

/** The guards around a piece of code, the outermost first. */
export type Guards = readonly Guard[];

export const never: Guard = { id: 'never', isNever: true };

export const isOff = (guards: Guards): boolean => guards.some(({ isNever }) => isNever);

const longestCode = 64;

/** Code on one short line. */
export function shortened(code: string): string {
  const characters = [...code.slice(0, 2000).trim().replace(/\s+/g, ' ')];
  return characters.length > longestCode
    ? `${characters.slice(0, longestCode - 1).join('')}…`
    : characters.join('');
}

export const ifTrue = (code: string, choice?: unknown): Guard => ({ id: {}, code: shortened(code), choice });

export const ifFalse = (code: string, choice?: unknown): Guard => ({
  ...ifTrue(code, choice),
  words: 'unless',
});

/** The guards of code that runs if a condition is `wanted`. `truth` is the condition's value, where that is known. */
export function branchGuards(
  code: string,
  truth: boolean | undefined,
  wanted: boolean,
  choice?: unknown,
): Guard[] {
  if (truth === undefined) return [(wanted ? ifTrue : ifFalse)(code, choice)];
  return truth === wanted ? [] : [never];
}

/** For code that waits for something which goes without saying, such as its package. */
export const waitingFor = (id: unknown): Guard => ({ id, isLater: true });

/** For the body of a function or a hook: `in` and `my-setup`, or `on` and `LspAttach`. */
export const calledLater = (words: string, code?: string): Guard => ({
  id: {},
  isLater: true,
  words,
  code: code && shortened(code),
});

export const inLoop = (): Guard => ({ id: {}, words: 'in a loop' });

/** What a reader has to be told of the guards, each thing once. */
export function conditionsOf(guards: Guards): Condition[] {
  const said = guards.filter(({ words, code }) => words || code);
  return [...new Map(said.map(({ words, code }) => [`${words} ${code}`, { words, code }])).values()];
}

/** The guards of `one` from the first that `other` lacks. */
const beyond = (one: Guards, other: Guards): Guards => {
  const parting = one.findIndex((guard, depth) => guard.id !== other[depth]?.id);
  return parting < 0 ? [] : one.slice(parting);
};

/** Whether code under `first` may run after code under `second`, which is written after it. */
export const mayRunAfter = (first: Guards, second: Guards): boolean =>
  beyond(first, second).some(({ isLater }) => isLater);

/** Whether code under `second` runs whenever code under `first` has, and after it. */
export const alwaysFollows = (first: Guards, second: Guards): boolean =>
  beyond(second, first).length === 0 && !mayRunAfter(first, second);

/** Whether two pieces of code are in different branches of one choice. */
export function excludeEachOther(one: Guards, other: Guards): boolean {
  const [[a], [b]] = [beyond(one, other), beyond(other, one)];
  return a?.choice !== undefined && a.choice === b?.choice;
}

/** Whether code under `one` is in a hook or a function that has a name, and code under `other` is not in that. */
export const namesItsTime = (one: Guards, other: Guards): boolean =>
  beyond(one, other).some(({ isLater, words }) => isLater && words);
