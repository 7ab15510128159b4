// Cuts Vim script into its commands: see `:help :bar` and `:help line-continuation`.

import type { Span } from '../../../base/diagnostics/diagnostic.js';

export interface Command {
  /** As it is written, which may be short: `nn` for `nnoremap`. */
  name: string;
  hasBang: boolean;
  /** What follows the name, with its continuation lines joined. */
  rest: string;
  /** Where its line starts, and where `rest` does if nothing is joined before it. */
  at: number;
  restAt: number;
  /** The lines of a here-document, as after `lua << EOF`. */
  body?: Span;
}

/** Whether a word spells a command, which the manual writes as `nn[oremap]`. */
export function spells(word: string, command: string): boolean {
  const [least = '', more = ''] = command.split(/[[\]]/);
  return word.startsWith(least) && (least + more).startsWith(word);
}

export const spellsAny = (word: string, commands: string): boolean =>
  commands.split(' ').some((each) => spells(word, each));

const mapCommands =
  'map nm[ap] vm[ap] xm[ap] smap om[ap] im[ap] lm[ap] cm[ap] tma[p] no[remap] nn[oremap] vn[oremap] xn[oremap] snor[emap] ono[remap] ino[remap] ln[oremap] cno[remap] tno[remap]';
const unmapCommands =
  'unm[ap] nun[map] vu[nmap] xu[nmap] sunm[ap] ou[nmap] iu[nmap] lu[nmap] cu[nmap] tunma[p]';

/** The letter of the mode that a command maps or unmaps in. */
export function mappingBy(name: string): { letter: string; unmaps: boolean } | undefined {
  const unmaps = spellsAny(name, unmapCommands);
  if (!unmaps && !spellsAny(name, mapCommands)) return undefined;
  return { letter: /^(?:map|no|unm)/.test(name) ? '' : name.charAt(0), unmaps };
}

/** To these, a `|` is a part of their argument. */
const takeWholeLine =
  'au[tocmd] com[mand] norm[al] g[lobal] v[global] lua py[thon] py3 python3 rub[y] pe[rl] windo bufdo argdo tabdo sy[ntax]';

const opening = /^[\s:]*(?:(?:sil(?:ent?)?!?|keep\w+|noa\w*|unsilent)\s+)*([A-Za-z]\w*)(!?)[ \t]*/;
const untilBarInKeys = /^(?:\\\||\cV.|[^|])*/;
const untilBar = /^(?:"(?:\\.|[^"\\])*"|'[^']*'|\|\||\\\||[^|"])*/;

/** The commands on one line, which starts at the offset `at`. */
export function commandsOn(line: string, at: number): Command[] {
  const commands: Command[] = [];
  for (let offset = 0; offset < line.length; ) {
    const [head, name = '', bang] = opening.exec(line.slice(offset)) ?? [];
    if (!head) break;
    const start = offset + head.length;
    const all = line.slice(start);
    const rest = spellsAny(name, takeWholeLine)
      ? all
      : ((mappingBy(name) ? untilBarInKeys : untilBar).exec(all)?.[0] ?? '');
    commands.push({ name, hasBang: bang === '!', rest, at, restAt: at + start });
    // Anything but a bar after it is a comment.
    offset = all[rest.length] === '|' ? start + rest.length + 1 : line.length;
  }
  return commands;
}

export function commandsIn(script: string): Command[] {
  const commands: Command[] = [];
  const lines = /.+(?:\n[ \t]*"?\\.*)*/g;
  for (let match = lines.exec(script); match; match = lines.exec(script)) {
    const onLine = commandsOn(match[0].replace(/\n[ \t]*"\\ .*/g, '').replace(/\n[ \t]*\\/g, ''), match.index);
    commands.push(...onLine);
    const last = onLine.at(-1);
    const heredoc =
      last && /^(?:\S+\s*=)?<<\s*(?:(?:trim|eval)\b\s*)*(\S*)\s*$/.exec(mappingBy(last.name) ? '' : last.rest);
    if (!last || !heredoc) continue;
    const start = lines.lastIndex + 1;
    const inside = script.slice(start).split('\n');
    const closing = inside.findIndex((line) => line.trim() === (heredoc[1] || '.'));
    const end = start + inside.slice(0, closing < 0 ? undefined : closing).join('\n').length;
    last.body = { start, end };
    lines.lastIndex = end + 1 + (inside[closing]?.length ?? 0);
  }
  return commands;
}
