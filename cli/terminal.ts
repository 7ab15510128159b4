// This module prints to the terminal. It adds colour, and replaces control characters in users' text.
import { writeSync } from 'node:fs';

export type OutputStream = 'stdout' | 'stderr';

const descriptors = { stdout: 1, stderr: 2 };
const styles = { red: 31, green: 32, yellow: 33, blue: 34, bold: 1 };

export type Colouriser = (style: keyof typeof styles, text: string) => string;

export const plainTextColouriser: Colouriser = (_, text) => text;

export function colouriserFor(stream: OutputStream): Colouriser {
  const { NO_COLOR, TERM, INSIDE_EMACS } = process.env;
  // Emacs's `M-x compile` provides a terminal, but it would read colour escapes as part of a file name.
  const hasColour = process[stream].isTTY && !NO_COLOR && TERM !== 'dumb' && !INSIDE_EMACS?.includes('compile');
  return hasColour ? (style, text) => `\x1b[${styles[style]}m${text}\x1b[0m` : plainTextColouriser;
}

/**
 * Replace the control characters in one line of a user's text with visible symbols, so that the text cannot
 * send commands to the terminal. Tabs are kept.
 */
export function sanitiseForTerminal(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '␦';
  });
}

export const sanitiseLinesForTerminal = (text: string): string =>
  text.split('\n').map(sanitiseForTerminal).join('\n');

/** Write the whole text synchronously. Ignore a closed pipe, as in `orgweave build -o - | head`. */
export function print(stream: OutputStream, text: string): void {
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

export function printLine(message: string, stream: OutputStream = 'stdout'): void {
  print(stream, `${sanitiseForTerminal(message)}\n`);
}
