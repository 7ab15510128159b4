// The comment lines that `:prose` leaves out. Each is known by its place and its own words; in doubt it is shown.
// docs/directives.md has the list.
import type { Language } from './languages.js';

/** A comment on a line of its own, between forms; or a blank line between two such, which has no marks. */
export interface Comment {
  index: number;
  /** How many comment characters start it. */
  marks: number;
  /** What follows them, less one space. */
  text: string;
  /** Whether a space follows them. */
  isSpaced: boolean;
}

/** Where a run of comments stands. */
export interface Position {
  isBeforeCode: boolean;
  isAfterCode: boolean;
}

const program = String.raw`(?:(?:this|the|gnu) \S+|\S+(?: mode)?)`;
const gpl = 'the (?:gnu )?(?:lesser |library |affero )?general public licen[cs]e(?: gpl)?';
const version = String.raw`(?:either )?version [\d.]+(?: of the licen[cs]e)?(?: or(?: at your option)? any later version)?`;
const address = String.raw`(?:https?://)?www\.\S+`;

/** The sentences of the usual notices, in lower case and without punctuation. */
const licenceSentences = new RegExp(
  `(?:${[
    `this (?:file|program|package) is (?:not )?(?:a )?part of (?:gnu )?x?emacs`,
    `${program} is free software you can redistribute it and/or modify it under the terms of ${gpl} as published by the free software foundation ${version}`,
    `${program} is distributed in the hope that it will be useful but without any warranty without even the implied warranty of merchantability or fitness for a particular purpose`,
    `${program} is free software`,
    `see ${gpl} for more details`,
    `you should have received a copy of ${gpl} along with ${program}(?: see the file copying)?`,
    `if not see ${address}`,
    String.raw`if not write to the free software foundation(?: inc)? \d+ (?:\S+ ){4,9}usa`,
    String.raw`permission is hereby granted free of charge to any person obtaining a copy of this software (?:\S+ ){50,60}subject to the following conditions`,
    'the above copyright notice and this permission notice shall be included in all copies or substantial portions of the software',
    String.raw`the software is provided as is without warranty of any kind (?:\S+ ){60,75}other dealings in the software`,
    'all rights reserved',
    String.raw`spdx-license-identifier \S+(?: (?:or|and|with) \S+)*`,
  ].join('|')}) `,
  'y',
);

const years = String.raw`\d{4}(?:(?:[-–, ]+| *-+ *)(?:\d{2,4}|present))*,?`;
const holderWord = String.raw`(?:\p{Lu}\p{L}?\.|Inc\.|Ltd\.|\p{Lu}[\p{L}'-]*,?|<?\S+@\S+|and|by|of|the|de|van|von)`;
const holder = String.raw`(?:(?: +${holderWord}){0,8}| +[\w-]+| +[Tt]he(?: +[\w-]+){1,3})\.?(?: +All [Rr]ights [Rr]eserved\.?)?`;
const copyright = new RegExp(
  String.raw`^(?:Copyright:?(?: *(?:\([cC]\)|©))?|\([cC]\)|©) *${years}${holder}$`,
  'u',
);
const moreCopyright = new RegExp(
  String.raw`^(?:${years}${holder}|(?:(?:Free )?Software )?(?:Foundation, )?Inc\.)$`,
  'u',
);

/** The comments that hold nothing but sentences of a licence notice. */
function licenceLines(run: readonly Comment[]): Comment[] {
  const plain = run.map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[,;()<>"“”`'*]|[.:](?=[\s>)"']|$)/g, ' ')
      .replace(/\s*(\S+)\s*/g, '$1 ')
      .trimStart(),
  );
  const all = plain.join('');
  let [start, covered] = [0, 0];
  return run.filter((_, position) => {
    const end = start + (plain[position]?.length ?? 0);
    // A sentence counts where it starts a line, or follows another such.
    covered = Math.max(covered, start);
    licenceSentences.lastIndex = covered;
    while (covered < end && licenceSentences.test(all)) covered = licenceSentences.lastIndex;
    const isCovered = end > start && covered >= end;
    start = end;
    return isCovered;
  });
}

function copyrightLines(run: readonly Comment[]): Comment[] {
  let isInNotice = false;
  return run.filter(({ text }) => {
    isInNotice = copyright.test(text.trim()) || (isInNotice && moreCopyright.test(text.trim()));
    return isInNotice;
  });
}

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

function headerLines(run: readonly Comment[]): Comment[] {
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

function fileVariables(run: readonly Comment[]): Comment[] {
  const first = run.findLastIndex(({ text }) => /^\s*local variables:$/i.test(text));
  const last = run.findIndex(({ text }, position) => position > first && /^\s*end:$/i.test(text));
  return first < 0 ? [] : run.slice(first, last + 1);
}

/** A line that only gives a Lisp file its standard shape. */
const isLispStructure = ({ text }: Comment, { isAfterCode }: Position): boolean =>
  /^(?:(?:commentary|code|licen[cs]e):?|###\S*autoload)$/i.test(text) ||
  (isAfterCode && /^\S+ ends here\.?$/.test(text));

export function boilerplateIn(run: readonly Comment[], { lisp }: Language, position: Position): Set<Comment> {
  const { isBeforeCode, isAfterCode } = position;
  const isPreamble = ({ index, text, isSpaced }: Comment): boolean =>
    (index === 0 && !isSpaced && /^! ?\//.test(text)) || (index < 2 && /^-\*-.*-\*-$/.test(text.trim()));
  return new Set([
    ...run.filter((comment) => isPreamble(comment) || (lisp && isLispStructure(comment, position))),
    ...(isBeforeCode ? [...licenceLines(run), ...copyrightLines(run)] : []),
    ...(isBeforeCode && lisp === 'emacs' ? headerLines(run) : []),
    ...(isAfterCode ? fileVariables(run) : []),
  ]);
}
