// This module keeps text together with its original bytes. A code page such as cp932 has several byte sequences
// for some characters, so encoding a text again may not reproduce the original bytes.
import { bytesToText, type DecodedFile, textToBytes } from './encoding.js';

export interface TextWithOriginalBytes {
  text: string;
  bytes: Buffer;
}

const isUtfEncoding = (encoding: string): boolean => /^utf-?(?:8|16|32)/.test(encoding);

/** Split a file into its byte-order mark and its lines, each with its original bytes. */
export function splitLinesKeepingOriginalBytes(
  { text, bytes, encoding }: DecodedFile,
  lineEnd: RegExp,
): { mark: TextWithOriginalBytes; lines: (TextWithOriginalBytes & { ending: string })[] } {
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const markBytes = textToBytes(mark, encoding);
  const endings = text.match(lineEnd) ?? [];
  const texts = text.slice(mark.length).split(lineEnd);
  if (texts.at(-1) === '') texts.pop();
  // Splitting the raw bytes at line endings is safe, because no code page uses CR or LF inside another
  // character.
  const lineBytes = isUtfEncoding(encoding)
    ? texts.map((line) => textToBytes(line, encoding))
    : bytes
        .toString('latin1', markBytes.length)
        .split(lineEnd)
        .map((line) => Buffer.from(line, 'latin1'));
  return {
    mark: { text: mark, bytes: markBytes },
    lines: texts.map((line, index) => ({
      text: line,
      bytes: lineBytes[index] ?? textToBytes(line, encoding),
      ending: endings[index] ?? '',
    })),
  };
}

function bytesByCharacterIn(pieces: readonly TextWithOriginalBytes[], encoding: string): Map<string, Buffer> {
  const bytesByCharacter = new Map<string, Buffer>();
  for (const { text, bytes } of pieces) {
    let start = 0;
    for (const character of text) {
      const candidates = [1, 2, 3, 4].map((length) => bytes.subarray(start, start + length));
      const characterBytes = candidates.find((each) => bytesToText(each, encoding) === character);
      if (!characterBytes) break;
      bytesByCharacter.set(character, characterBytes);
      start += characterBytes.length;
    }
  }
  return bytesByCharacter;
}

/**
 * Encode the new text of some edited lines. A code page may have several byte sequences for one character.
 * Choose the sequence that the lines used before the edit.
 */
export function encodeReusingOriginalBytes(
  text: string,
  old: readonly TextWithOriginalBytes[],
  encoding: string,
): Buffer {
  if (isUtfEncoding(encoding)) return textToBytes(text, encoding);
  const same = old.find((piece) => piece.text === text);
  if (same) return same.bytes;
  const unusual = old.filter((piece) => !textToBytes(piece.text, encoding).equals(piece.bytes));
  if (unusual.length === 0) return textToBytes(text, encoding);
  const bytesByCharacter = bytesByCharacterIn(unusual, encoding);
  return Buffer.concat(
    [...text].map((character) => bytesByCharacter.get(character) ?? textToBytes(character, encoding)),
  );
}
