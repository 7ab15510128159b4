// This module recognises comments by their shape: horizontal rules such as `-----`, the titles that those rules
// mark, and ASCII drawings.

import type { WholeLineComment } from './language.js';

export const horizontalRulePattern = /^\s*([-=*#;/~_+─━═])(?: ?\1){3,}\s*(?:;*|--|#)$/;

const isRule = (comment: WholeLineComment | undefined): boolean =>
  comment !== undefined &&
  ((comment.marks > 8 && !/\p{L}/u.test(comment.text)) || horizontalRulePattern.test(comment.text));

/**
 * Split a list of comments into groups at each comment for which `isBreak` is true. The separating comments are
 * dropped.
 */
export function splitCommentsIntoGroups(
  run: readonly WholeLineComment[],
  isBreak: (comment: WholeLineComment) => boolean,
): WholeLineComment[][] {
  const groups: WholeLineComment[][] = [[]];
  for (const comment of run) {
    if (isBreak(comment)) groups.push([]);
    else groups.at(-1)?.push(comment);
  }
  return groups.filter((group) => group.length > 0);
}

/**
 * Check whether a text looks like a title. A title has only a few words. It does not end in a full stop or a
 * comma, or in a word such as "the" that suggests an unfinished sentence.
 */
const looksLikeTitle = (text: string): boolean =>
  /^[^\s*+-]/.test(text) &&
  /\p{L}/u.test(text) &&
  text.length <= 50 &&
  text.split(' ').length <= 7 &&
  !/ {2}|[.,;]$|:\/\/|\s(?:an?|and|are|for|in|is|of|or|that|the|to|with)$/.test(text);

/**
 * Extract the title from `[[ Title ]]`, `=== Title ===` or `── Title ─────`. Return undefined for any other
 * text.
 */
export function parseDecoratedTitle(text: string): string | undefined {
  const match = /^\[\[ (.+) \]\]$|^(?:[-=*~]{3,}|[─━═]{2,}) (.+?) (?:[-=*~#]{3,}|[─━═]{2,})$/.exec(text.trim());
  const title = (match?.[1] ?? match?.[2])?.trim();
  return title && /^[\p{L}\p{N}]/u.test(title) && !/--|==|\]\]/.test(title) ? title : undefined;
}

/**
 * Find the comments that are titles. A title is underlined by a horizontal rule such as `-----`, or is the
 * first line between two rules. Skip each comment for which `isClassified` returns true.
 */
export function findUnderlinedOrBoxedTitles(
  run: readonly WholeLineComment[],
  isClassified: (comment: WholeLineComment) => boolean,
): Set<WholeLineComment> {
  const titles = new Set<WholeLineComment>();
  for (const block of splitCommentsIntoGroups(run, ({ marks }) => marks === 0)) {
    let isBoxOpen = false;
    let words: WholeLineComment[] = [];
    block.forEach((comment, position) => {
      if (!isRule(comment) || isClassified(comment)) {
        if (comment.text && !isClassified(comment)) words.push(comment);
        return;
      }
      const [first, above] = [words[0], block[position - 1]];
      const isUnderlined = above !== undefined && above === words.at(-1) && !block[position - 2]?.text;
      if (above?.text && !isRule(above) && isRule(block[position - 2])) titles.add(above);
      else if (isBoxOpen && first && looksLikeTitle(first.text.replace(/\s+[#;-]+$/, '').trim()))
        titles.add(first);
      else if (!isBoxOpen && isUnderlined && looksLikeTitle(above.text)) titles.add(above);
      // Two horizontal rules may enclose comments, like a box. A line of dashes opens a box unless it closes
      // one or underlines a title. A rule with no text since the previous rule always leaves the box open.
      isBoxOpen = words.length === 0 || (!isBoxOpen && !(above && titles.has(above)));
      words = [];
    });
  }
  return titles;
}

const drawingMarks = /[-_/\\|()<>[\]'`.,+*=^~#$@:"]/g;

/**
 * Check whether a comment looks like a line of an ASCII drawing, which needs its column alignment preserved.
 */
function isDrawingLine({ text }: WholeLineComment): boolean {
  if (horizontalRulePattern.test(text) || parseDecoratedTitle(text)) return false;
  if (/[\u2500-\u259f\u2800-\u28ff]|^[\s|]*[|`+\\]--+ \S/.test(text)) return true;
  const marks = text.match(drawingMarks)?.length ?? 0;
  return /[/\\|]|__|\+--/.test(text) && marks >= 0.7 * text.replace(/\s/g, '').length;
}

/** Check whether a comment is ordinary text, such as a caption above or below an ASCII drawing. */
const isCaption = (comment: WholeLineComment | undefined): boolean =>
  comment !== undefined &&
  /^\p{L}[\p{L}\p{N}'’,;()-]*(?: [^\s|<>+=-]\S*)+$|^\p{L}+:$/u.test(comment.text) &&
  !isDrawingLine(comment);

/**
 * Find the ASCII drawings in consecutive comments. Return a map from each comment in a drawing to the text to
 * display. `isCode` recognises commented-out code, which is not a drawing.
 */
export function findAsciiDrawings(
  run: readonly WholeLineComment[],
  isCode: (comment: WholeLineComment) => boolean,
  mark: string,
): Map<WholeLineComment, string> {
  const drawings = splitCommentsIntoGroups(run, ({ text }) => !text).flatMap((paragraph) => {
    const [first] = paragraph;
    if (!first || !paragraph.some(isDrawingLine) || (!isDrawingLine(first) && isCode(first))) return [];
    // Captions and horizontal rules at the top or bottom of a drawing are not part of it, so trim them off.
    const isOutside = (comment: WholeLineComment): boolean =>
      isCaption(comment) || /^[-=#*;]{20,}$/.test(comment.text);
    const lines = paragraph.slice(
      paragraph.findIndex((comment) => !isOutside(comment)),
      paragraph.findLastIndex((comment) => !isOutside(comment)) + 1,
    );
    if (lines.length < 2 || lines.filter(isDrawingLine).length < lines.length / 4) return [];
    const fewestMarks = lines.reduce((least, { marks }) => Math.min(least, marks), Infinity);
    const isSpaced = lines.every((comment) => comment.isSpaced && comment.marks === fewestMarks);
    return lines.map((comment): [WholeLineComment, string] => [
      comment,
      mark.repeat(comment.marks - fewestMarks) + (comment.isSpaced && !isSpaced ? ' ' : '') + comment.text,
    ]);
  });
  return new Map(drawings);
}
