// Fills lines of plain text. Chinese and Japanese have no spaces, so their lines may end between any two characters.
import stringWidth from 'string-width';

/** Stands for the end of a line in the source, which is a space in most scripts. */
export const softEnd = '\ufffe';
/** No line may end beside it. */
const joiner = '\uffff';

/** Han, kana, Bopomofo, and their punctuation. Korean has spaces. */
const spaceless = String.raw`[\u2e80-\u312f\u31a0-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff9f\u{20000}-\u{3ffff}]`;
const closing = String.raw`[、。，．：；！？）］｝〉》」』】〕々ーぁぃぅぇぉっゃゅょァィゥェォッャュョ…’”,.:;!?)\]}*/_+\p{M}]`;
const opening = String.raw`[（［｛〈《「『【〔‘“(\[{*/_+]`;
const marks = '[*/_+]*';

const spacelessEnd = new RegExp(`(?<=${spaceless}${marks})${softEnd}(?=${marks}${spaceless})`, 'gu');
const innerBreak = new RegExp(
  `(?<=${spaceless})(?!${closing}|${joiner})(?<!${opening})|(?<!${opening}|${joiner})(?=${spaceless})(?!${closing})`,
  'u',
);
const isWide = (text: string): boolean => /[\u2e80-\uffef]/.test(text);

/** Text in which no line may end, such as code. */
export const unbroken = (text: string): string =>
  text.replace(/[ \u2e80-\uffef]+/gu, (run) => [...run].map((each) => joiner + each + joiner).join(''));

function joined(text: string): string {
  return (isWide(text) ? text.replace(spacelessEnd, '') : text).replaceAll(softEnd, ' ');
}

export const onOneLine = (text: string): string => joined(text).replaceAll(joiner, '').replaceAll('\n', ' ');

export function wrap(text: string, width: number): string[] {
  return joined(text)
    .split('\n')
    .flatMap((paragraph) => {
      const lines = [''];
      let used = 0;
      for (const word of paragraph.split(/[ \t]+(?!\uffff)/)) {
        for (const [index, piece] of (isWide(word) ? word.split(innerBreak) : [word]).entries()) {
          const plain = piece.replaceAll(joiner, '');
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
