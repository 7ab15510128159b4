// This module wraps plain text. Chinese and Japanese have no spaces between words, so their lines may break
// between any two characters.
import stringWidth from 'string-width';

/**
 * `softLineBreak` is a placeholder for a newline in the source. It becomes a space, except between Chinese or
 * Japanese characters, where it is removed.
 */
export const softLineBreak = '\ufffe';
/** `noBreakMark` is a placeholder character that forbids a line break on either side of it. */
const noBreakMark = '\uffff';

/**
 * Han, kana, Bopomofo and their punctuation are written without spaces. Korean is omitted because it has
 * spaces.
 */
const spacelessScript = String.raw`[\u2e80-\u312f\u31a0-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff9f\u{20000}-\u{3ffff}]`;
const closingPunctuation = String.raw`[、。，．：；！？）］｝〉》」』】〕々ーぁぃぅぇぉっゃゅょァィゥェォッャュョ…’”,.:;!?)\]}*/_+\p{M}]`;
const openingPunctuation = String.raw`[（［｛〈《「『【〔‘“(\[{*/_+]`;
const emphasisMarks = '[*/_+]*';

const softBreakInSpacelessText = new RegExp(
  `(?<=${spacelessScript}${emphasisMarks})${softLineBreak}(?=${emphasisMarks}${spacelessScript})`,
  'gu',
);
const breakInSpacelessText = new RegExp(
  `(?<=${spacelessScript})(?!${closingPunctuation}|${noBreakMark})(?<!${openingPunctuation})|(?<!${openingPunctuation}|${noBreakMark})(?=${spacelessScript})(?!${closingPunctuation})`,
  'u',
);
const hasWideCharacters = (text: string): boolean => /[\u2e80-\uffef]/.test(text);

/** Mark a text, such as inline code, so that `wrapPlainText` never breaks a line inside it. */
export const preventLineBreaks = (text: string): string =>
  text.replace(/[ \u2e80-\uffef]+/gu, (run) =>
    [...run].map((each) => noBreakMark + each + noBreakMark).join(''),
  );

function resolveSoftBreaks(text: string): string {
  return (hasWideCharacters(text) ? text.replace(softBreakInSpacelessText, '') : text).replaceAll(
    softLineBreak,
    ' ',
  );
}

export const unwrapToOneLine = (text: string): string =>
  resolveSoftBreaks(text).replaceAll(noBreakMark, '').replaceAll('\n', ' ');

export function wrapPlainText(text: string, width: number): string[] {
  return resolveSoftBreaks(text)
    .split('\n')
    .flatMap((paragraph) => {
      const lines = [''];
      let used = 0;
      for (const word of paragraph.split(/[ \t]+(?!\uffff)/)) {
        for (const [index, piece] of (hasWideCharacters(word)
          ? word.split(breakInSpacelessText)
          : [word]
        ).entries()) {
          const plain = piece.replaceAll(noBreakMark, '');
          const gap = used > 0 && index === 0 ? ' ' : '';
          const size = stringWidth(plain);
          const fits = used === 0 || used + gap.length + size <= width;
          if (fits) lines[lines.length - 1] += gap + plain;
          else lines.push(plain);
          used = fits ? used + gap.length + size : size;
        }
      }
      return lines;
    });
}
