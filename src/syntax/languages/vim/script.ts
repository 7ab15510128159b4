// Reads the mappings and plugins of Vim script, each with the guards around it. Nothing is evaluated.

import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Spot } from '../../code/binding.js';
import {
  branchGuards,
  calledLater,
  type Guard,
  type Guards,
  inLoop,
  isOff,
  never,
  shortened,
  waitingFor,
} from '../../code/guards.js';
import { type Command, commandsIn, commandsOn, mappingBy, spells, spellsAny } from './commands.js';
import type { Mappings } from './mappings.js';
import { pluginNamed } from './plugins.js';

export interface ScriptListener {
  /** For `source` and `runtime`. */
  load(written: string, guards: Guards): void;
  /** Says whether it could read the Lua that stands there. */
  lua(span: Span, guards: Guards): boolean;
}

/** An open `if`, loop, function or `try`. */
interface Block {
  guards: Guards;
  /** What holds in the next branch of an `if`. */
  otherwise: Guards;
  isFunction?: boolean;
}

const mapping = /^((?:<(?:buffer|nowait|silent|special|script|expr|unique)>\s*)*)((?:\cV.|\S)+)[ \t]*(.*)/i;
const autocmd =
  /^(?:(?!\S*(?:Buf|File|Vim|Win|Term|Cmd|Insert|Cursor|Text|Lsp|Color|User\b|Tab|Focus))\S+\s+)?(\S+)\s+(\S+)\s+(?:(?:\+\+\w+|nested)\s+)*(.+)/i;

const pluginManagers: [command: RegExp, name: string][] = [
  [/^(?:Plug |call? plug#\()/, 'vim-plug'],
  [/^(?:Plugin|Bundle) /, 'Vundle'],
  [/^call? dein#add\(/, 'dein'],
  [/^call? minpac#add\(/, 'minpac'],
];

function guardsIf(condition: string, isTrue: boolean, choice: unknown): Guards {
  const truth = { '0': false, 'v:false': false, '1': true, 'v:true': true }[condition.trim()];
  return branchGuards(condition, truth, isTrue, choice);
}

class ScriptReader {
  private readonly blocks: Block[] = [];
  /** What holds after a `finish` under a condition. */
  private readonly unfinished: Guard[] = [];

  constructor(
    private readonly spotAt: (offset: number) => Spot,
    private readonly outer: Guards,
    private readonly mappings: Mappings,
    private readonly listener: ScriptListener,
    /** The file type whose buffers the commands are for. */
    private readonly fileType?: string,
  ) {}

  read(commands: readonly Command[]): void {
    for (const command of commands) if (!this.readStructure(command)) this.readCommand(command);
  }

  private get guards(): Guards {
    return [...this.outer, ...this.unfinished, ...this.blocks.flatMap(({ guards }) => guards)];
  }

  private readStructure(command: Command): boolean {
    const { name, rest } = command;
    const { blocks } = this;
    const open = (guards: Guards, otherwise: Guards = [], isFunction = false): unknown =>
      blocks.push({ guards, otherwise, isFunction });
    if (name === 'if' || spells(name, 'elsei[f]')) {
      const before = name === 'if' ? [] : (blocks.pop()?.otherwise ?? []);
      open([...before, ...guardsIf(rest, true, command)], [...before, ...guardsIf(rest, false, command)]);
    } else if (spells(name, 'el[se]')) open(blocks.pop()?.otherwise ?? []);
    else if (spellsAny(name, 'for wh[ile]')) open([inLoop()]);
    else if (spellsAny(name, 'fu[nction] def') && rest.includes('('))
      open([calledLater('in', rest.split('(', 1)[0])], [], true);
    else if (name === 'try') open([]);
    else if (spellsAny(name, 'cat[ch] fina[lly]')) {
      blocks.pop();
      open(name.startsWith('c') ? [{ id: command, words: 'after an error' }] : []);
    } else if (spellsAny(name, 'en[dif] endfo[r] endw[hile] endf[unction] enddef endt[ry]')) blocks.pop();
    else if (spells(name, 'fini[sh]')) this.finish();
    else return false;
    return true;
  }

  private finish(): void {
    const around = this.blocks.flatMap(({ guards }) => guards);
    const [only, another] = this.blocks;
    if (isOff(around) || this.blocks.some(({ isFunction }) => isFunction)) return;
    const isSimple = only && !another && only.otherwise.length === 1;
    this.unfinished.push(
      ...(around.length === 0
        ? [never]
        : isSimple
          ? only.otherwise
          : [{ id: {}, words: 'unless its file finishes earlier' }]),
    );
  }

  private readCommand(command: Command): void {
    const { name, hasBang, rest, at, restAt, body } = command;
    const { guards, mappings, listener } = this;
    const spot = this.spotAt(at);
    const map = mappingBy(name);
    const manager = pluginManagers.find(([pattern]) => pattern.test(`${name} ${rest}`))?.[1];
    const given = manager && /['"](.*?)['"]/.exec(rest)?.[1];
    // A plugin may be a folder of the user's own.
    const plugin = given && (pluginNamed(given) ?? given);
    const clears = /^([nvxsoilct]?)mapc(?:l(?:e(?:ar?)?)?)?$/.exec(name);
    const literal = spells(name, 'exe[cute]') ? /^'([^']*)'\s*$/.exec(rest)?.[1] : undefined;
    if (map) this.readMapping(command, map.letter, map.unmaps);
    else if (clears) {
      const places = [/<buffer>/i.test(rest) ? 'buffer' : ''];
      mappings.add({
        ...spot,
        lhs: '',
        modes: [hasBang ? '!' : (clears[1] ?? '')],
        places,
        command: undefined,
        guards,
      });
    } else if (literal !== undefined) {
      this.read(commandsOn(literal, restAt + 1));
    } else if (manager && plugin)
      mappings.declare({ ...spot, name: plugin, head: manager, isMinor: false, guards });
    else if (name === 'let') this.readAssignment(rest);
    else if (spells(name, 'au[tocmd]')) this.readAutocmd(command);
    else if (spellsAny(name, 'so[urce] ru[ntime] luafile')) listener.load(rest.trim(), guards);
    else if (name === 'lua') {
      const isRead = listener.lua(body ?? { start: restAt, end: restAt + rest.length }, guards);
      if (!isRead && (body || /map\b/.test(rest))) mappings.doubt(spot, guards);
    } else if (
      spellsAny(name, 'exe[cute] com[mand] cal[l]') &&
      /map\b|\b[nvxi]no?\s|mapset/.test(rest.replace(/\bmap\(/g, ''))
    )
      mappings.doubt(spot, guards);
  }

  private readAssignment(assignment: string): void {
    const [, name = '', single, double] =
      /^(?:g:)?(\w+) *= *(?:'([^']*)' *$|"\\?([^"]+)" *$)?/.exec(assignment) ?? [];
    this.mappings.setVariable(name, single ?? double, this.guards);
  }

  private readMapping({ hasBang, rest, at }: Command, letter: string, unmaps: boolean): void {
    const [, options = '', lhs, rhs = ''] = mapping.exec(rest.replaceAll('\\|', '|')) ?? [];
    // Without a right-hand side, the command only lists mappings.
    if (!lhs || (!rhs && !unmaps)) return;
    this.mappings.add({
      ...this.spotAt(at),
      lhs: lhs.replace(/\cV/g, ''),
      modes: [hasBang ? '!' : letter],
      places: /<buffer>/i.test(options) ? [this.fileType ?? 'buffer'] : [''],
      command: unmaps ? undefined : shortened(rhs),
      guards: /<unique>/i.test(options)
        ? [...this.guards, { id: {}, words: 'if the key is still free' }]
        : this.guards,
    });
  }

  private readAutocmd({ rest, at, restAt }: Command): void {
    const [, event = '', pattern = '', inner = ''] = autocmd.exec(rest) ?? [];
    const commands = commandsOn(inner, restAt + rest.length - inner.length).map((each) => ({ ...each, at }));
    // The keymap of a key for one file type says when it holds.
    const isForType = /^filetype$/i.test(event) && /<buffer>/i.test(inner);
    const guard = isForType ? waitingFor(`FileType ${pattern}`) : calledLater('on', `${event} ${pattern}`);
    const { spotAt, guards, mappings, listener } = this;
    new ScriptReader(spotAt, [...guards, guard], mappings, listener, isForType ? pattern : undefined).read(
      commands.filter(({ name }) => !spells(name, 'au[tocmd]')),
    );
  }
}

/** `spotAt` gives the place of an offset in the script, which may be a string in Lua. */
export function readScript(
  script: string,
  spotAt: (offset: number) => Spot,
  guards: Guards,
  mappings: Mappings,
  listener: ScriptListener,
): void {
  new ScriptReader(spotAt, guards, mappings, listener).read(commandsIn(script));
}
