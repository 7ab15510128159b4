// The comment lines that `:prose` leaves out. Each is known by its place and its own words; in doubt it is shown.
// docs/directives.md has the list.
import { lazy } from '../../base/collections/memoized.js';
import { ruleLine, splitAt } from './comment-shapes.js';
import type { Comment, Language, Position } from './language.js';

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
    `you should have received a copy of ${gpl} along with ${program}(?: see the file (?:copying|licen[cs]e))?`,
    `if not see ${address}`,
    String.raw`if not write to the free software foundation(?: inc)? \d+ (?:\S+ ){4,9}usa`,
    String.raw`permission is hereby granted free of charge to any person obtaining a copy of this software (?:\S+ ){50,60}subject to the following conditions`,
    'the above copyright notice and this permission notice shall be included in all copies or substantial portions of the software',
    String.raw`the software is provided as is without warranty of any kind (?:\S+ ){60,75}other dealings in the software`,
    'all rights reserved',
  ].join('|')}) `,
  'y',
);

const years = String.raw`\d{4}(?:(?:[-–, ]+| *-+ *)(?:\d{2,4}|present))*,?`;
const holderWord = String.raw`(?:\p{Lu}\p{L}?\.|Inc\.|Ltd\.|\p{Lu}[\p{L}'-]*,?|<?\S+@\S+|and|by|of|the|de|van|von)`;
const holder = String.raw`(?:(?: +${holderWord}){0,8}| +[\w-]+| +[Tt]he(?: +[\w-]+){1,3})\.?(?: +All [Rr]ights [Rr]eserved\.?)?`;
const copyright = lazy(
  () => new RegExp(String.raw`^(?:Copyright:?(?: *(?:\([cC]\)|©))?|\([cC]\)|©) *${years}${holder}$`, 'u'),
);
const moreCopyright = lazy(
  () => new RegExp(String.raw`^(?:${years}${holder}|(?:(?:Free )?Software )?(?:Foundation, )?Inc\.)$`, 'u'),
);

const spdxTag = /^SPDX-License-Identifier: *\S+(?: +(?:or|and|with) +\S+)*$/i;

/** Whether the comments hold nothing but sentences of a licence notice. */
function isLicence(paragraph: readonly Comment[]): boolean {
  const words = paragraph
    .map(({ text }) => `${text} `)
    .join('')
    .toLowerCase()
    .replace(/[,;()<>"“”`'*]|[.:](?=[\s>)"',])/g, ' ')
    .replace(/\s+/g, ' ')
    .trimStart();
  let covered = 0;
  licenceSentences.lastIndex = 0;
  while (licenceSentences.test(words)) covered = licenceSentences.lastIndex;
  return covered > 0 && covered === words.length;
}

/** A paragraph is dropped whole or not at all, since half of one makes no sense. `known` are the lines that part paragraphs too. */
function licenceLines(run: readonly Comment[], known: ReadonlySet<Comment>): Comment[] {
  const isBreak = (comment: Comment): boolean =>
    !comment.text ||
    known.has(comment) ||
    ruleLine.test(comment.text) ||
    (comment.index < 2 && / ---? /.test(comment.text));
  return splitAt(run, isBreak).filter(isLicence).flat();
}

function copyrightLines(run: readonly Comment[]): Comment[] {
  let isInNotice = false;
  return run.filter(({ text }) => {
    isInNotice = copyright().test(text.trim()) || (isInNotice && moreCopyright().test(text.trim()));
    return isInNotice;
  });
}

function fileVariables(run: readonly Comment[]): Comment[] {
  const first = run.findLastIndex(({ text }) => /^\s*local variables:$/i.test(text));
  const last = run.findIndex(({ text }, position) => position > first && /^\s*end:$/i.test(text));
  return first < 0 ? [] : run.slice(first, last + 1);
}

export function boilerplateIn(run: readonly Comment[], { prose }: Language, position: Position): Set<Comment> {
  const { isBeforeCode, isAfterCode } = position;
  const isPreamble = ({ index, text, isSpaced }: Comment): boolean =>
    (index === 0 && !isSpaced && /^! ?\//.test(text)) ||
    (index < 2 && /^-\*-.*-\*-(?: *vim?:.*)?$/.test(text.trim()));
  const known = new Set([
    ...run.filter(isPreamble),
    ...(isBeforeCode ? [...copyrightLines(run), ...run.filter(({ text }) => spdxTag.test(text.trim()))] : []),
    ...(prose?.boilerplate?.(run, position) ?? []),
    ...(isAfterCode ? fileVariables(run) : []),
  ]);
  return new Set([...known, ...(isBeforeCode ? licenceLines(run, known) : [])]);
}
