// Turns a file's bytes into text and back, in the encoding that the file or git declares.
import { createRequire } from 'node:module';
import { atFile } from '../diagnostics/diagnostic.js';
import { Failure } from '../diagnostics/report.js';

/** A byte-order mark stays in the decoded text, so that encoding it again gives the same bytes. */
export interface Decoded {
  text: string;
  encoding: string;
  bytes: Buffer;
  /** The encoding that git's attributes give the file, which then need not declare one. */
  imposed?: string | undefined;
}

/** Emacs's and git's names for what iconv-lite calls otherwise. Each rule sees what those before it made. */
const aliases: [RegExp, string][] = [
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

function encodingNamed(name: string): string {
  const plain = name.toLowerCase().replace(/-(?:unix|dos|mac)$/, '');
  return aliases.reduce((current, [pattern, alias]) => current.replace(pattern, alias), plain);
}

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
  const name = (cookie ?? variable)?.[1];
  return name && encodingNamed(name);
}

export function convert(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return bytes.toString();
  if (isUnicode(encoding)) return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

export function encode(text: string, encoding: string): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  return iconv().encode(text, encoding, { addBOM: false });
}

function cannotSave(file: string, name: string, encoding: string): Failure {
  return new Failure('bad-encoding', `${name} cannot be saved as ${encoding}`, { place: atFile(file) });
}

const isKnown = (encoding: string): boolean => isUnicode(encoding) || iconv().encodingExists(encoding);

/** The bytes, if they read back as the text. */
export function verified(saved: Decoded, file: string, name: string): Buffer {
  if (decode(saved.bytes, file, name, saved.imposed).text === saved.text) return saved.bytes;
  throw cannotSave(file, name, saved.encoding);
}

/** The bytes of a text in an encoding, by default the one that it declares. Refuses what would not read back. */
export function encodeExactly(
  text: string,
  file: string,
  name: string,
  encoding = declaredEncoding(Buffer.from(text)) ?? 'utf-8',
): Buffer {
  if (!isKnown(encoding)) throw cannotSave(file, name, encoding);
  return verified({ text, encoding, bytes: encode(text, encoding) }, file, name);
}

/** The bytes that git expects of a text under a `working-tree-encoding`. Refuses what would not read back. */
export function encodeForGit(text: string, file: string, name: string, imposed: string): Buffer {
  const needsMark = /^utf-?(?:16|32)$|-bom$/i.test(imposed);
  const marked = needsMark ? text.replace(/^\ufeff?/, '\ufeff') : text;
  const encoding = encodingNamed(imposed).replace(/^utf-?(16|32)$/, 'utf-$1le');
  if (!isKnown(encoding)) throw cannotSave(file, name, imposed);
  return verified({ text: marked, encoding, bytes: encode(marked, encoding), imposed }, file, name);
}

/** Never guesses: the same bytes are different letters in each legacy code page. */
export function decode(bytes: Buffer, file: string, name: string, imposed?: string): Decoded {
  const declared = wideEncoding(bytes) ?? (imposed ? encodingNamed(imposed) : declaredEncoding(bytes));
  const encoding = declared ?? 'utf-8';
  if (!isKnown(encoding)) {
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
  if (damage >= 0 && !(isUnicode(encoding) && encode(text, encoding).equals(bytes))) {
    const line = text.slice(0, damage).split(/\r\n?|\n/).length;
    const cause = declared
      ? `is not valid ${encoding.toUpperCase()}`
      : 'is not UTF-8 and declares no other encoding';
    throw new Failure('bad-encoding', `${name} ${cause}`, {
      hint: 'save it as UTF-8, or name its encoding in a first-line comment: -*- coding: latin-1 -*-',
      place: atFile(file, line),
    });
  }
  return { text, encoding, bytes, imposed };
}
