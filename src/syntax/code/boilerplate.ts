// This module finds the boilerplate comments that `:prose` leaves out, such as licence notices. A comment is
// left out only if both its wording and its position in the file are typical of boilerplate. docs/prose.md has
// the full list.
import { computeOnce } from '../../base/collections/memoized.js';
import { horizontalRulePattern, splitCommentsIntoGroups } from './comment-shapes.js';
import type { CommentPositionInFile, Language, WholeLineComment } from './language.js';

const program = String.raw`(?:(?:this|the|gnu) \S+|\S+(?: mode)?)`;
const gpl = 'the (?:gnu )?(?:lesser |library |affero )?general public licen[cs]e(?: gpl)?';
const version = String.raw`(?:either )?version [\d.]+(?: of the licen[cs]e)?(?: or(?: at your option)? any later version)?`;
const address = String.raw`(?:https?://)?www\.\S+`;

/** This pattern matches one sentence of a standard GPL or MIT notice, in lower case and without punctuation. */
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
const copyright = computeOnce(
  () => new RegExp(String.raw`^(?:Copyright:?(?: *(?:\([cC]\)|©))?|\([cC]\)|©) *${years}${holder}$`, 'u'),
);
const copyrightContinuation = computeOnce(
  () => new RegExp(String.raw`^(?:${years}${holder}|(?:(?:Free )?Software )?(?:Foundation, )?Inc\.)$`, 'u'),
);

const spdxTag = /^SPDX-License-Identifier: *\S+(?: +(?:or|and|with) +\S+)*$/i;

/** Check whether a paragraph of comments consists only of sentences from a licence notice. */
function isLicence(paragraph: readonly WholeLineComment[]): boolean {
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

/**
 * Return the comments that make up licence notices. Only whole paragraphs are returned, since half a paragraph
 * would make no sense on the page. `known` holds the boilerplate found so far, which separates paragraphs as a
 * blank line does.
 */
function licenceLines(
  run: readonly WholeLineComment[],
  known: ReadonlySet<WholeLineComment>,
): WholeLineComment[] {
  const isBreak = (comment: WholeLineComment): boolean =>
    !comment.text ||
    known.has(comment) ||
    horizontalRulePattern.test(comment.text) ||
    (comment.index < 2 && / ---? /.test(comment.text));
  return splitCommentsIntoGroups(run, isBreak).filter(isLicence).flat();
}

function copyrightLines(run: readonly WholeLineComment[]): WholeLineComment[] {
  let isInNotice = false;
  return run.filter(({ text }) => {
    isInNotice = copyright().test(text.trim()) || (isInNotice && copyrightContinuation().test(text.trim()));
    return isInNotice;
  });
}

/** Return the comments of an Emacs file-variables block, from `Local Variables:` to `End:`. */
function fileVariableLines(run: readonly WholeLineComment[]): WholeLineComment[] {
  const first = run.findLastIndex(({ text }) => /^\s*local variables:$/i.test(text));
  const last = run.findIndex(({ text }, position) => position > first && /^\s*end:$/i.test(text));
  return first < 0 ? [] : run.slice(first, last + 1);
}

export function findBoilerplateComments(
  run: readonly WholeLineComment[],
  { prose }: Language,
  position: CommentPositionInFile,
): Set<WholeLineComment> {
  const { isBeforeCode, isAfterCode } = position;
  const isPreamble = ({ index, text, isSpaced }: WholeLineComment): boolean =>
    (index === 0 && !isSpaced && /^! ?\//.test(text)) ||
    (index < 2 && /^-\*-.*-\*-(?: *vim?:.*)?$/.test(text.trim()));
  const known = new Set([
    ...run.filter(isPreamble),
    ...(isBeforeCode ? [...copyrightLines(run), ...run.filter(({ text }) => spdxTag.test(text.trim()))] : []),
    ...(prose?.boilerplate?.(run, position) ?? []),
    ...(isAfterCode ? fileVariableLines(run) : []),
  ]);
  return new Set([...known, ...(isBeforeCode ? licenceLines(run, known) : [])]);
}
