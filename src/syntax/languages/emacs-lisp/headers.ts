// This module finds the library headers at the top of an Emacs Lisp file, such as `;; Author:`, so that
// `:prose` can leave them out.
import type { WholeLineComment } from '../../code/language.js';

const personPattern = /^[^:]*\S@\S[^:]*$|^\s*(?:\p{Lu}[\p{L}.'-]*,? *){1,4}$/u;
const oneWordPattern = /^\s*(?:<?\S+>?)?$/;

/** Each row pairs the names of some standard library headers with a pattern that their values must match. */
const libraryHeaders: [name: RegExp, value: RegExp][] = [
  [
    /^(?:authors?|maintainers?|adapted-by)$/,
    new RegExp(`${personPattern.source}|${oneWordPattern.source}`, 'u'),
  ],
  [
    /^(?:package|(?:package-|old-)?version|package-(?:revision|commit|type)|(?:x-)?url|homepage|website|filename|obsolete-since)$/,
    oneWordPattern,
  ],
  [/^created$/, /^(?:\W*(?:\d+\w*|\p{Lu}\p{L}{2,8}))*\W*$/u],
  [/^(?:human-)?keywords$/, /^[\w\s,+/-]*$/],
  [/^package-requires$/, /^\s*(?:[()].*)?$/],
];

export function findLibraryHeaderLines(run: readonly WholeLineComment[]): WholeLineComment[] {
  const end = run.findIndex(({ text }) => /^(?:commentary|code):?$/i.test(text));
  let valuePattern: RegExp | undefined;
  return run.slice(0, end < 0 ? undefined : end).filter(({ text }) => {
    const [, name = '', value = text] = /^([\w-]+) *:(.*)$/.exec(text) ?? [];
    const isContinuation = /^\s+\S|^[()]/.test(text);
    if (!isContinuation) valuePattern = libraryHeaders.find(([names]) => names.test(name.toLowerCase()))?.[1];
    if (text.length > 200 || !valuePattern?.test(value)) valuePattern = undefined;
    return valuePattern !== undefined;
  });
}
