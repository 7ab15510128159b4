// This module converts a file's bytes to text and back, in the encoding that the file or git declares.
import { createRequire } from 'node:module';
import { diagnosticPlaceAtLineStart } from '../diagnostics/diagnostic.js';
import { Failure } from '../diagnostics/report.js';

/**
 * A `DecodedFile` holds a file's bytes and their text. The text keeps any byte-order mark, so that encoding it
 * again gives the same bytes.
 */
export interface DecodedFile {
  text: string;
  encoding: string;
  bytes: Buffer;
  /**
   * `gitEncoding` is the file's `working-tree-encoding` attribute. If it is set, the file need not declare an
   * encoding itself.
   */
  gitEncoding?: string | undefined;
}

/**
 * These rules translate Emacs's and git's encoding names into the names that iconv-lite uses. They are applied
 * in order, each to the result of the previous rule.
 */
const encodingAliases: [RegExp, string][] = [
  [/^(?:(?:mule-|prefer-)?utf-?8.*|cp65001|unix|dos|mac|emacs-internal|undecided)$/, 'utf-8'],
  [/^(?:(?:us-)?ascii|iso-safe|raw-text|no-conversion(?:-multibyte)?)$/, 'utf-8'],
  [/^utf-?(16|32)-?([lb]e).*/, 'utf-$1$2'],
  [/^(?:iso-)?latin-?[09]$/, 'iso-8859-15'],
  [/^iso-(latin-\d+)$/, '$1'],
  [/^(?:japanese-iso-8bit|euc-japan(?:-1990)?)$/, 'euc-jp'],
  [/^(?:chinese-iso-8bit|euc-c(?:n|hina)|cn-gb(?:-2312)?)$/, 'gb2312'],
  [/^(?:korean-iso-8bit|euc-korea)$/, 'euc-kr'],
  [/^cyrillic-iso-8bit$/, 'iso-8859-5'],
  [/^greek-iso-8bit$/, 'iso-8859-7'],
  [/^hebrew-iso-8bit$/, 'iso-8859-8'],
  [/^(?:chinese|cn|cyrillic|japanese|korean|thai|th|vietnamese)-/, ''],
  [/^(?:koi8|cp878)$/, 'koi8-r'],
  [/^(?:ruscii|cp866u)$/, 'cp1125'],
  [/^ibm874$/, 'cp874'],
  [/^vscii$/, 'tcvn'],
];

function normaliseEncodingName(name: string): string {
  const plain = name.toLowerCase().replace(/-(?:unix|dos|mac)$/, '');
  return encodingAliases.reduce((current, [pattern, alias]) => current.replace(pattern, alias), plain);
}

const isUnicode = (encoding: string): boolean => /^utf-(?:8|16[lb]e)$/.test(encoding);

/** Load iconv-lite on demand, because its tables are large and few files need them. */
function iconv(): typeof import('iconv-lite') {
  return createRequire(import.meta.url)('iconv-lite');
}

function detectUtf16Or32(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 400);
  if (start.startsWith('\xff\xfe\0\0')) return 'utf-32le';
  if (start.startsWith('\0\0\xfe\xff')) return 'utf-32be';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  if (!start.includes('\0')) return undefined;
  // Detect UTF-16 without a byte-order mark by the zero byte next to each ASCII character.
  const mostly = (pair: RegExp): boolean =>
    (start.match(/../gs) ?? []).filter((it) => pair.test(it)).length > start.length / 3;
  if (mostly(/[\s!-~]\0/)) return 'utf-16le';
  return mostly(/\0[\s!-~]/) ? 'utf-16be' : undefined;
}

/**
 * Return the encoding that a file declares with Emacs's `coding:` variable. The variable may be on the first
 * line, on the line after a shebang, or in a Local Variables block at the end.
 */
function declaredEncoding(bytes: Buffer): string | undefined {
  const head = /^(?:#!.*\r?\n)?.*/.exec(bytes.toString('latin1', 0, 1000))?.[0] ?? '';
  if (head.startsWith('\xef\xbb\xbf')) return 'utf-8';
  const tail = bytes.toString('latin1', Math.max(0, bytes.length - 3000));
  const cookie = /-\*-(?:.*[\s;])?coding:[ \t]*([\w.-]+?)[ \t]*(?:;.*)?-\*-/i.exec(head);
  const variable = /Local Variables:.*?\Wcoding:[ \t]*([\w.-]+).*?End:/is.exec(tail);
  const name = (cookie ?? variable)?.[1];
  return name && normaliseEncodingName(name);
}

export function bytesToText(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return bytes.toString();
  if (isUnicode(encoding)) return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

export function textToBytes(text: string, encoding: string): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  return iconv().encode(text, encoding, { addBOM: false });
}

function cannotSaveFailure(file: string, name: string, encoding: string): Failure {
  return new Failure('bad-encoding', `${name} cannot be saved as ${encoding}`, {
    place: diagnosticPlaceAtLineStart(file),
  });
}

const isSupportedEncoding = (encoding: string): boolean =>
  isUnicode(encoding) || iconv().encodingExists(encoding);

/** Return a file's bytes, after checking that they decode to the file's text. Throw if they do not. */
export function verifyEncodingRoundTrip(saved: DecodedFile, file: string, name: string): Buffer {
  if (decodeFile(saved.bytes, file, name, saved.gitEncoding).text === saved.text) return saved.bytes;
  throw cannotSaveFailure(file, name, saved.encoding);
}

/**
 * Encode a text, by default in the encoding that the text itself declares. Throw if the bytes would not decode
 * to the same text.
 */
export function encodeLosslessly(
  text: string,
  file: string,
  name: string,
  encoding = declaredEncoding(Buffer.from(text)) ?? 'utf-8',
): Buffer {
  if (!isSupportedEncoding(encoding)) throw cannotSaveFailure(file, name, encoding);
  return verifyEncodingRoundTrip({ text, encoding, bytes: textToBytes(text, encoding) }, file, name);
}

/**
 * Encode a text as git expects for a file with a `working-tree-encoding` attribute. Throw if the bytes would
 * not decode to the same text.
 */
export function encodeInWorkingTreeEncoding(text: string, file: string, name: string, imposed: string): Buffer {
  const needsBom = /^utf-?(?:16|32)$|-bom$/i.test(imposed);
  const marked = needsBom ? text.replace(/^\ufeff?/, '\ufeff') : text;
  const encoding = normaliseEncodingName(imposed).replace(/^utf-?(16|32)$/, 'utf-$1le');
  if (!isSupportedEncoding(encoding)) throw cannotSaveFailure(file, name, imposed);
  return verifyEncodingRoundTrip(
    { text: marked, encoding, bytes: textToBytes(marked, encoding), gitEncoding: imposed },
    file,
    name,
  );
}

/**
 * Decode a file in the encoding that it or git declares, or as UTF-8 by default. Never guess a legacy code
 * page, because the same bytes are different letters in each of them.
 */
export function decodeFile(bytes: Buffer, file: string, name: string, imposed?: string): DecodedFile {
  const declared =
    detectUtf16Or32(bytes) ?? (imposed ? normaliseEncodingName(imposed) : declaredEncoding(bytes));
  const encoding = declared ?? 'utf-8';
  if (!isSupportedEncoding(encoding)) {
    const hint = 'save it as UTF-8';
    throw new Failure('bad-encoding', `${name} declares "${encoding}", an encoding that is not supported`, {
      hint,
    });
  }
  const text = bytesToText(bytes, encoding);
  if (text.slice(0, 8000).includes('\0')) {
    throw new Failure('unreadable-file', `${name} is a binary file, not text`);
  }
  const firstInvalidIndex = text.indexOf('\ufffd');
  if (firstInvalidIndex >= 0 && !(isUnicode(encoding) && textToBytes(text, encoding).equals(bytes))) {
    const line = text.slice(0, firstInvalidIndex).split(/\r\n?|\n/).length;
    const cause = declared
      ? `is not valid ${encoding.toUpperCase()}`
      : 'is not UTF-8 and declares no other encoding';
    throw new Failure('bad-encoding', `${name} ${cause}`, {
      hint: 'save it as UTF-8, or name its encoding in a first-line comment: -*- coding: latin-1 -*-',
      place: diagnosticPlaceAtLineStart(file, line),
    });
  }
  return { text, encoding, bytes, gitEncoding: imposed };
}
