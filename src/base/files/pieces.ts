// Text with the bytes that it was saved as. A code page such as cp932 has several spellings of one character,
// so encoding a text again need not give the bytes that it came from.
import { convert, type Decoded, encode } from './encoding.js';

export interface Piece {
  text: string;
  bytes: Buffer;
}

const hasOneSpelling = (encoding: string): boolean => /^utf-?(?:8|16|32)/.test(encoding);

/** A file's byte-order mark, and its lines. */
export function piecesOf(
  { text, bytes, encoding }: Decoded,
  lineEnd: RegExp,
): { mark: Piece; lines: (Piece & { ending: string })[] } {
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const markBytes = encode(mark, encoding);
  const endings = text.match(lineEnd) ?? [];
  const texts = text.slice(mark.length).split(lineEnd);
  if (texts.at(-1) === '') texts.pop();
  // No code page has CR or LF as a part of another character.
  const spelled = hasOneSpelling(encoding)
    ? texts.map((line) => encode(line, encoding))
    : bytes
        .toString('latin1', markBytes.length)
        .split(lineEnd)
        .map((line) => Buffer.from(line, 'latin1'));
  return {
    mark: { text: mark, bytes: markBytes },
    lines: texts.map((line, index) => ({
      text: line,
      bytes: spelled[index] ?? encode(line, encoding),
      ending: endings[index] ?? '',
    })),
  };
}

function spellingsIn(pieces: readonly Piece[], encoding: string): Map<string, Buffer> {
  const spellings = new Map<string, Buffer>();
  for (const { text, bytes } of pieces) {
    let start = 0;
    for (const character of text) {
      const candidates = [1, 2, 3, 4].map((length) => bytes.subarray(start, start + length));
      const spelling = candidates.find((each) => convert(each, encoding) === character);
      if (!spelling) break;
      spellings.set(character, spelling);
      start += spelling.length;
    }
  }
  return spellings;
}

/** Encodes a text that takes the place of some pieces, spelling each character as they did. */
export function encodeLike(text: string, old: readonly Piece[], encoding: string): Buffer {
  if (hasOneSpelling(encoding)) return encode(text, encoding);
  const same = old.find((piece) => piece.text === text);
  if (same) return same.bytes;
  const unusual = old.filter((piece) => !encode(piece.text, encoding).equals(piece.bytes));
  if (unusual.length === 0) return encode(text, encoding);
  const spellings = spellingsIn(unusual, encoding);
  return Buffer.concat([...text].map((character) => spellings.get(character) ?? encode(character, encoding)));
}
