// Vim script's `map` commands.

import type { Source } from '../../../base/files/source.js';
import type { WrittenBinding } from '../../code/binding.js';
import { shortened } from '../../code/binding.js';

const modes: Record<string, string> = {
  '': 'normal, visual, operator',
  '!': 'insert, command',
  n: 'normal',
  v: 'visual',
  x: 'visual',
  s: 'select',
  o: 'operator',
  i: 'insert',
  l: 'language',
  c: 'command',
  t: 'terminal',
};

export const modeName = (letter: string): string => modes[letter] ?? letter;

/** Each command's shortest spelling, from Vim's `:help map-commands`. */
const shortest = 'map nm vm xm smap om im lm cm tma no nn vn xn snor ono ino ln cno tno'.split(' ');

/** The mode's letter, if the word is a `map` command. */
function modeOf(word: string): string | undefined {
  const start = shortest.find((each) => word.startsWith(each));
  if (!start) return undefined;
  const letter = start === 'map' || start === 'no' ? '' : start.charAt(0);
  return [`${letter}map`, `${letter}noremap`].some((name) => name.startsWith(word)) ? letter : undefined;
}

/** An `autocmd` with its events and pattern may stand before the command, and `silent!`. */
const statement =
  /^[ \t:]*(?:au(?:tocmd)?!? +(?:\w+ +)??(?:[A-Z][\w,]*) +(\S+) +)?(?:sil(?:ent)?!? +)?([a-z]+)(!?)[ \t]+(.*(?:\n[ \t]*\\.*)*)/gm;
const mapping = /^((?:<(?:buffer|nowait|silent|special|script|expr|unique)>\s*)*)(\S+)\s*(.*)/i;

export function vimBindings(source: Source): WrittenBinding[] {
  return [...source.text.matchAll(statement)].flatMap(
    ({ 1: pattern, 2: word = '', 3: bang, 4: rest = '', index: at }): WrittenBinding[] => {
      if (word.length > 2 && 'execute'.startsWith(word)) {
        const isMap = modeOf(/^['"](?:sil\w*!? +)?([a-z]+)/.exec(rest)?.[1] ?? '') !== undefined;
        return isMap ? [{ key: undefined, command: shortened(rest), keymap: '', source, at }] : [];
      }
      const mode = modeOf(word);
      const [, options = '', key, right = ''] = mapping.exec(rest.replace(/\n[ \t]*\\/g, '')) ?? [];
      const [command = ''] = right.split(/(?<!\\)\|/, 1);
      // `<Plug>` and `<SID>` names cannot be typed.
      if (mode === undefined || !key || !command || /^<(?:plug|sid)>/i.test(key)) return [];
      const place = /<buffer>/i.test(options) ? ` (${pattern ?? 'buffer'})` : '';
      return [{ key, command: shortened(command), keymap: modeName(bang || mode) + place, source, at }];
    },
  );
}

/** Vim ignores case between angle brackets. */
const spelling = (key: string): string => key.replace(/<[^<>]+>/g, (name) => name.toLowerCase());

export const isSameVimKey = (written: string, key: string): boolean => spelling(written) === spelling(key);
