// The library headers at the top of an Emacs Lisp file, which `:prose` leaves out.
import type { Comment } from '../../code/language.js';

const person = /^[^:]*\S@\S[^:]*$|^\s*(?:\p{Lu}[\p{L}.'-]*,? *){1,4}$/u;
const oneWord = /^\s*(?:<?\S+>?)?$/;

/** Emacs's library headers, each with what its lines may hold. */
const libraryHeaders: [name: RegExp, value: RegExp][] = [
  [/^(?:authors?|maintainers?|adapted-by)$/, new RegExp(`${person.source}|${oneWord.source}`, 'u')],
  [
    /^(?:package|(?:package-|old-)?version|package-(?:revision|commit|type)|(?:x-)?url|homepage|website|filename|obsolete-since)$/,
    oneWord,
  ],
  [/^created$/, /^(?:\W*(?:\d+\w*|\p{Lu}\p{L}{2,8}))*\W*$/u],
  [/^(?:human-)?keywords$/, /^[\w\s,+/-]*$/],
  [/^package-requires$/, /^\s*(?:[()].*)?$/],
];

export function headerLines(run: readonly Comment[]): Comment[] {
  const end = run.findIndex(({ text }) => /^(?:commentary|code):?$/i.test(text));
  let open: RegExp | undefined;
  return run.slice(0, end < 0 ? undefined : end).filter(({ text }) => {
    const [, name = '', value = text] = /^([\w-]+) *:(.*)$/.exec(text) ?? [];
    const goesOn = /^\s+\S|^[()]/.test(text);
    if (!goesOn) open = libraryHeaders.find(([names]) => names.test(name.toLowerCase()))?.[1];
    if (text.length > 200 || !open?.test(value)) open = undefined;
    return open !== undefined;
  });
}
