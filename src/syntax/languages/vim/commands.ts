// This module splits Vim script into commands. See `:help :bar` and `:help line-continuation`.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';

export interface VimCommand {
  /** The command's name is kept as written, so it may be abbreviated: `nn` for `nnoremap`. */
  name: string;
  hasBang: boolean;
  /** `rest` is the text after the command's name, with any continuation lines joined to it. */
  rest: string;
  /**
   * `at` is the offset in the script of the line that holds the command. `restAt` is the offset where the
   * command's arguments start. It is only approximate if the arguments start on a continuation line.
   */
  at: number;
  restAt: number;
  /** `body` is the span of the command's here-document, such as the lines after `lua << EOF`. */
  body?: TextSpan;
}

/**
 * Return whether a word is a command's name or a valid abbreviation of it. `command` uses the notation of Vim's
 * manual, such as `nn[oremap]`.
 */
export function matchesVimCommand(word: string, command: string): boolean {
  const [required = '', optional = ''] = command.split(/[[\]]/);
  return word.startsWith(required) && (required + optional).startsWith(word);
}

export const matchesAnyVimCommand = (word: string, commands: string): boolean =>
  commands.split(' ').some((each) => matchesVimCommand(word, each));

const mapCommands =
  'map nm[ap] vm[ap] xm[ap] smap om[ap] im[ap] lm[ap] cm[ap] tma[p] no[remap] nn[oremap] vn[oremap] xn[oremap] snor[emap] ono[remap] ino[remap] ln[oremap] cno[remap] tno[remap]';
const unmapCommands =
  'unm[ap] nun[map] vu[nmap] xu[nmap] sunm[ap] ou[nmap] iu[nmap] lu[nmap] cu[nmap] tunma[p]';

/**
 * Parse the name of a map or unmap command: `nnoremap` has the mode letter `n`. Return undefined for others.
 */
export function parseMapCommandName(name: string): { letter: string; unmaps: boolean } | undefined {
  const unmaps = matchesAnyVimCommand(name, unmapCommands);
  if (!unmaps && !matchesAnyVimCommand(name, mapCommands)) return undefined;
  return { letter: /^(?:map|no|unm)/.test(name) ? '' : name.charAt(0), unmaps };
}

/** These commands treat `|` as part of their argument, so they take the rest of the line. */
const wholeLineCommands =
  'au[tocmd] com[mand] norm[al] g[lobal] v[global] lua py[thon] py3 python3 rub[y] pe[rl] windo bufdo argdo tabdo sy[ntax]';

const commandStartPattern = /^[\s:]*(?:(?:sil(?:ent?)?!?|keep\w+|noa\w*|unsilent)\s+)*([A-Za-z]\w*)(!?)[ \t]*/;
const untilBarInKeys = /^(?:\\\||\cV.|[^|])*/;
const untilBar = /^(?:"(?:\\.|[^"\\])*"|'[^']*'|\|\||\\\||[^|"])*/;

/** Split one line into its `|`-separated commands. `at` is the offset of the line in the script. */
export function parseVimLine(line: string, at: number): VimCommand[] {
  const commands: VimCommand[] = [];
  for (let offset = 0; offset < line.length; ) {
    const [head, name = '', bang] = commandStartPattern.exec(line.slice(offset)) ?? [];
    if (!head) break;
    const start = offset + head.length;
    const all = line.slice(start);
    const rest = matchesAnyVimCommand(name, wholeLineCommands)
      ? all
      : ((parseMapCommandName(name) ? untilBarInKeys : untilBar).exec(all)?.[0] ?? '');
    commands.push({ name, hasBang: bang === '!', rest, at, restAt: at + start });
    // A command's text ends at a `|`, at a `"` that starts a comment, or at the end of the line. Only after a
    // `|` can another command follow.
    offset = all[rest.length] === '|' ? start + rest.length + 1 : line.length;
  }
  return commands;
}

export function parseVimScript(script: string): VimCommand[] {
  const commands: VimCommand[] = [];
  const lines = /.+(?:\n[ \t]*"?\\.*)*/g;
  for (let match = lines.exec(script); match; match = lines.exec(script)) {
    const onLine = parseVimLine(
      match[0].replace(/\n[ \t]*"\\ .*/g, '').replace(/\n[ \t]*\\/g, ''),
      match.index,
    );
    commands.push(...onLine);
    const last = onLine.at(-1);
    const heredoc =
      last &&
      /^(?:\S+\s*=)?<<\s*(?:(?:trim|eval)\b\s*)*(\S*)\s*$/.exec(
        parseMapCommandName(last.name) ? '' : last.rest,
      );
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
