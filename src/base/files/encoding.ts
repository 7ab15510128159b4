import { createRequire } from 'node:module';
import { atFile } from '../diagnostics/diagnostic.js';
import { Failure } from '../diagnostics/report.js';

/** A byte-order mark stays in the decoded text, so that encoding it again gives the same bytes. */
export interface Decoded {
  text: string;
  encoding: string;
}

/** Emacs's names for what iconv-lite calls otherwise. */
const aliases: [RegExp, string][] = [
  [
    /^(?:(?:mule-|prefer-)?utf-?8.*|unix|dos|mac|emacs-internal|undecided|us-ascii|raw-text|no-conversion)$/,
    'utf-8',
  ],
  [/^(?:iso-)?latin-?[09]$/, 'iso-8859-15'],
  [/^iso-(latin-\d+)$/, '$1'],
  [/^(?:japanese-shift-jis|sjis)$/, 'shift_jis'],
  [/^(?:japanese-iso-8bit|euc-japan)$/, 'euc-jp'],
  [/^(?:chinese-iso-8bit|euc-cn)$/, 'gb2312'],
  [/^(?:korean-iso-8bit|euc-korea)$/, 'euc-kr'],
  [/^(?:cyrillic-)?koi8$/, 'koi8-r'],
  [/^cyrillic-iso-8bit$/, 'iso-8859-5'],
  [/^chinese-/, ''],
];

const isUnicode = (encoding: string): boolean => /^utf-(?:8|16[lb]e)$/.test(encoding);

/** Loaded on demand: its tables are large and few files need them. */
function iconv(): typeof import('iconv-lite') {
  return createRequire(import.meta.url)('iconv-lite');
}

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 400);
  if (start.startsWith('\xff\xfe\0\0')) return 'utf-32le';
  if (start.startsWith('\0\0\xfe\xff')) return 'utf-32be';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  if (!start.includes('\0')) return undefined;
  // Without a mark, UTF-16 shows as ASCII with a zero beside each character.
  const mostly = (pair: RegExp): boolean =>
    (start.match(/../gs) ?? []).filter((it) => pair.test(it)).length > start.length / 3;
  if (mostly(/[\s!-~]\0/)) return 'utf-16le';
  return mostly(/\0[\s!-~]/) ? 'utf-16be' : undefined;
}

/** The `coding:` of the first line (after a shebang, the second), or of a Local Variables block at the end. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const head = /^(?:#!.*\r?\n)?.*/.exec(bytes.toString('latin1', 0, 1000))?.[0] ?? '';
  if (head.startsWith('\xef\xbb\xbf')) return 'utf-8';
  const tail = bytes.toString('latin1', Math.max(0, bytes.length - 3000));
  const cookie = /-\*-(?:.*[\s;])?coding:[ \t]*([\w.-]+?)[ \t]*(?:;.*)?-\*-/i.exec(head);
  const variable = /Local Variables:.*?\Wcoding:[ \t]*([\w.-]+).*?End:/is.exec(tail);
  const name = (cookie ?? variable)?.[1]?.toLowerCase().replace(/-(?:unix|dos|mac)$/, '');
  return name && aliases.reduce((current, [pattern, alias]) => current.replace(pattern, alias), name);
}

function convert(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return bytes.toString();
  if (isUnicode(encoding)) return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

function encode({ text, encoding }: Decoded): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  return iconv().encode(text, encoding, { addBOM: false });
}

/** The bytes of a text in an encoding, by default the one that it declares. Refuses what would not read back. */
export function encodeExactly(
  text: string,
  file: string,
  name: string,
  encoding = declaredEncoding(Buffer.from(text)) ?? 'utf-8',
): Buffer {
  const bytes =
    isUnicode(encoding) || iconv().encodingExists(encoding) ? encode({ text, encoding }) : undefined;
  if (bytes && decode(bytes, file, name).text === text) return bytes;
  throw new Failure('bad-encoding', `${name} cannot be saved as ${encoding}`, { place: atFile(file) });
}

/** Never guesses: the same bytes are different letters in each legacy code page. */
export function decode(bytes: Buffer, file: string, name: string): Decoded {
  const declared = wideEncoding(bytes) ?? declaredEncoding(bytes);
  const encoding = declared ?? 'utf-8';
  if (!isUnicode(encoding) && !iconv().encodingExists(encoding)) {
    const hint = 'save it as UTF-8';
    throw new Failure('bad-encoding', `${name} declares "${encoding}", an encoding that is not supported`, {
      hint,
    });
  }
  const text = convert(bytes, encoding);
  if (text.slice(0, 8000).includes('\0')) {
    throw new Failure('unreadable-file', `${name} is a binary file, not text`);
  }
  const damage = text.indexOf('\ufffd');
  if (damage >= 0 && !(isUnicode(encoding) && encode({ text, encoding }).equals(bytes))) {
    const line = text.slice(0, damage).split(/\r\n?|\n/).length;
    const cause = declared
      ? `is not valid ${encoding.toUpperCase()}`
      : 'is not UTF-8 and declares no other encoding';
    throw new Failure('bad-encoding', `${name} ${cause}`, {
      hint: 'save it as UTF-8, or name its encoding in a first-line comment: -*- coding: latin-1 -*-',
      place: atFile(file, line),
    });
  }
  return { text, encoding };
}
