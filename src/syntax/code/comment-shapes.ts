// Comments that are known by their shape: rules, the titles that rules set off, and drawings.

import type { Comment } from './language.js';

export const ruleLine = /^\s*([-=*#;/~_+─━═])(?: ?\1){3,}\s*(?:;*|--|#)$/;

const isRule = (comment: Comment | undefined): boolean =>
  comment !== undefined && ((comment.marks > 8 && !/\p{L}/u.test(comment.text)) || ruleLine.test(comment.text));

/** Cuts a run of comments at those that `isBreak` accepts, and drops them. */
export function splitAt(run: readonly Comment[], isBreak: (comment: Comment) => boolean): Comment[][] {
  const groups: Comment[][] = [[]];
  for (const comment of run) {
    if (isBreak(comment)) groups.push([]);
    else groups.at(-1)?.push(comment);
  }
  return groups.filter((group) => group.length > 0);
}

/** A few words that do not end as a sentence does, or as the first line of one. */
const readsAsTitle = (text: string): boolean =>
  /^[^\s*+-]/.test(text) &&
  /\p{L}/u.test(text) &&
  text.length <= 50 &&
  text.split(' ').length <= 7 &&
  !/ {2}|[.,;]$|:\/\/|\s(?:an?|and|are|for|in|is|of|or|that|the|to|with)$/.test(text);

/** `[[ Title ]]`, `=== Title ===` or `── Title ─────`. Nothing for any other text. */
export function decoratedTitle(text: string): string | undefined {
  const match = /^\[\[ (.+) \]\]$|^(?:[-=*~]{3,}|[─━═]{2,}) (.+?) (?:[-=*~#]{3,}|[─━═]{2,})$/.exec(text.trim());
  const title = (match?.[1] ?? match?.[2])?.trim();
  return title && /^[\p{L}\p{N}]/u.test(title) && !/--|==|\]\]/.test(title) ? title : undefined;
}

/**
 * The comments that rules mark as titles: one alone between two rules, the first of several between two rules, and
 * one that is underlined. `isSpent` tells the comments that have another role already.
 */
export function ruledTitles(run: readonly Comment[], isSpent: (comment: Comment) => boolean): Set<Comment> {
  const titles = new Set<Comment>();
  for (const block of splitAt(run, ({ marks }) => marks === 0)) {
    let isOpen = false;
    let words: Comment[] = [];
    block.forEach((comment, position) => {
      if (!isRule(comment) || isSpent(comment)) {
        if (comment.text && !isSpent(comment)) words.push(comment);
        return;
      }
      const [first, above] = [words[0], block[position - 1]];
      const isUnderlined = above !== undefined && above === words.at(-1) && !block[position - 2]?.text;
      if (above?.text && !isRule(above) && isRule(block[position - 2])) titles.add(above);
      else if (isOpen && first && readsAsTitle(first.text.replace(/\s+[#;-]+$/, '').trim())) titles.add(first);
      else if (!isOpen && isUnderlined && readsAsTitle(above.text)) titles.add(above);
      // A rule opens a box unless it closes one, or underlines a title. Two rules in a row count as one.
      isOpen = words.length === 0 || (!isOpen && !(above && titles.has(above)));
      words = [];
    });
  }
  return titles;
}

const drawingMarks = /[-_/\\|()<>[\]'`.,+*=^~#$@:"]/g;

/** Whether a line has strokes that only make sense in their columns. */
function isDrawn({ text }: Comment): boolean {
  if (ruleLine.test(text) || decoratedTitle(text)) return false;
  if (/[\u2500-\u259f\u2800-\u28ff]|^[\s|]*[|`+\\]--+ \S/.test(text)) return true;
  const marks = text.match(drawingMarks)?.length ?? 0;
  return /[/\\|]|__|\+--/.test(text) && marks >= 0.7 * text.replace(/\s/g, '').length;
}

/** Words above or below a drawing, which are no part of it. */
const isCaption = (comment: Comment | undefined): boolean =>
  comment !== undefined &&
  /^\p{L}[\p{L}\p{N}'’,;()-]*(?: [^\s|<>+=-]\S*)+$|^\p{L}+:$/u.test(comment.text) &&
  !isDrawn(comment);

/** The lines of each drawing, without the comment characters that all of them have. `isCode` tells code that is commented out. */
export function drawingsIn(
  run: readonly Comment[],
  isCode: (comment: Comment) => boolean,
  mark: string,
): Map<Comment, string> {
  const drawings = splitAt(run, ({ text }) => !text).flatMap((paragraph) => {
    const [first] = paragraph;
    if (!first || !paragraph.some(isDrawn) || (!isDrawn(first) && isCode(first))) return [];
    // Rules around a drawing frame it, and are left out as elsewhere.
    const isOutside = (comment: Comment): boolean => isCaption(comment) || /^[-=#*;]{20,}$/.test(comment.text);
    const lines = paragraph.slice(
      paragraph.findIndex((comment) => !isOutside(comment)),
      paragraph.findLastIndex((comment) => !isOutside(comment)) + 1,
    );
    if (lines.length < 2 || lines.filter(isDrawn).length < lines.length / 4) return [];
    const fewest = lines.reduce((least, { marks }) => Math.min(least, marks), Infinity);
    const isSpaced = lines.every((comment) => comment.isSpaced && comment.marks === fewest);
    return lines.map((comment): [Comment, string] => [
      comment,
      mark.repeat(comment.marks - fewest) + (comment.isSpaced && !isSpaced ? ' ' : '') + comment.text,
    ]);
  });
  return new Map(drawings);
}
