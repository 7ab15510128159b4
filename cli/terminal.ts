// Printing: colour, and users' text made harmless to a terminal.
import { writeSync } from 'node:fs';

export type Stream = 'stdout' | 'stderr';

const descriptors = { stdout: 1, stderr: 2 };
const styles = { red: 31, green: 32, yellow: 33, blue: 34, bold: 1 };

export type Paint = (style: keyof typeof styles, text: string) => string;

export const plain: Paint = (_, text) => text;

export function painter(stream: Stream): Paint {
  const { NO_COLOR, TERM, INSIDE_EMACS } = process.env;
  // `M-x compile` gives us a terminal, but reads the escapes as part of the file's name.
  const hasColour = process[stream].isTTY && !NO_COLOR && TERM !== 'dumb' && !INSIDE_EMACS?.includes('compile');
  return hasColour ? (style, text) => `\x1b[${styles[style]}m${text}\x1b[0m` : plain;
}

/** One line of a user's text, with control characters replaced by printable ones. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '␦';
  });
}

export const printableLines = (text: string): string => text.split('\n').map(printable).join('\n');

/** Writes at once and in full. A closed pipe, as after `head`, is not an error. */
export function print(stream: Stream, text: string): void {
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length; ) {
    try {
      if (process.platform === 'win32') return void process[stream].write(text);
      offset += writeSync(descriptors[stream], bytes, offset);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function say(message: string, stream: Stream = 'stdout'): void {
  print(stream, `${printable(message)}\n`);
}
