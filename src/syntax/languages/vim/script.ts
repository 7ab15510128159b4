// This module finds the mappings and plugins in Vim script, each with the guards around it. No code is run.

import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { SourceAndOffset } from '../../code/binding.js';
import {
  createHookOrFunctionGuard,
  createLoopGuard,
  createUnlabelledDeferredCodeGuard,
  type Guard,
  type Guards,
  guardsForConditionalBranch,
  isNeverRun,
  neverRunsGuard,
  shortenCodeForLabel,
} from '../../code/guards.js';
import {
  matchesAnyVimCommand,
  matchesVimCommand,
  parseMapCommandName,
  parseVimLine,
  parseVimScript,
  type VimCommand,
} from './commands.js';
import type { VimMappingCollector } from './mappings.js';
import { parsePluginName } from './plugins.js';

export interface VimScriptListener {
  /** Handle a `source`, `runtime` or `luafile` command, which loads the file at the given path. */
  load(written: string, guards: Guards): void;
  /** Analyse the Lua code that is embedded in the script at `span`. Return false if it cannot be analysed. */
  lua(span: TextSpan, guards: Guards): boolean;
}

/** An `OpenBlock` is an `if`, loop, function or `try` whose end has not been reached yet. */
interface OpenBlock {
  guards: Guards;
  /** For an `if` block, `otherwise` holds the guards that apply to its next `elseif` or `else` branch. */
  otherwise: Guards;
  isFunction?: boolean;
}

const mappingPattern =
  /^((?:<(?:buffer|nowait|silent|special|script|expr|unique)>\s*)*)((?:\cV.|\S)+)[ \t]*(.*)/i;
const autocmdPattern =
  /^(?:(?!\S*(?:Buf|File|Vim|Win|Term|Cmd|Insert|Cursor|Text|Lsp|Color|User\b|Tab|Focus))\S+\s+)?(\S+)\s+(\S+)\s+(?:(?:\+\+\w+|nested)\s+)*(.+)/i;

const pluginManagers: [command: RegExp, name: string][] = [
  [/^(?:Plug |call? plug#\()/, 'vim-plug'],
  [/^(?:Plugin|Bundle) /, 'Vundle'],
  [/^call? dein#add\(/, 'dein'],
  [/^call? minpac#add\(/, 'minpac'],
];

function guardsIf(condition: string, isTrue: boolean, choice: unknown): Guards {
  const truth = { '0': false, 'v:false': false, '1': true, 'v:true': true }[condition.trim()];
  return guardsForConditionalBranch(condition, truth, isTrue, choice);
}

class ScriptReader {
  private readonly blocks: OpenBlock[] = [];
  /** These guards apply to the rest of the script because an earlier `finish` may have ended it. */
  private readonly guardsAfterFinish: Guard[] = [];

  constructor(
    private readonly spotAt: (offset: number) => SourceAndOffset,
    private readonly outer: Guards,
    private readonly mappings: VimMappingCollector,
    private readonly listener: VimScriptListener,
    /** Inside a `FileType` autocommand, `fileType` names the type of file that `<buffer>` mappings apply to. */
    private readonly fileType?: string,
  ) {}

  read(commands: readonly VimCommand[]): void {
    for (const command of commands) if (!this.readControlFlow(command)) this.readCommand(command);
  }

  private get guards(): Guards {
    return [...this.outer, ...this.guardsAfterFinish, ...this.blocks.flatMap(({ guards }) => guards)];
  }

  private readControlFlow(command: VimCommand): boolean {
    const { name, rest } = command;
    const { blocks } = this;
    const open = (guards: Guards, otherwise: Guards = [], isFunction = false): unknown =>
      blocks.push({ guards, otherwise, isFunction });
    if (name === 'if' || matchesVimCommand(name, 'elsei[f]')) {
      const before = name === 'if' ? [] : (blocks.pop()?.otherwise ?? []);
      open([...before, ...guardsIf(rest, true, command)], [...before, ...guardsIf(rest, false, command)]);
    } else if (matchesVimCommand(name, 'el[se]')) open(blocks.pop()?.otherwise ?? []);
    else if (matchesAnyVimCommand(name, 'for wh[ile]')) open([createLoopGuard()]);
    else if (matchesAnyVimCommand(name, 'fu[nction] def') && rest.includes('('))
      open([createHookOrFunctionGuard('in', rest.split('(', 1)[0])], [], true);
    else if (name === 'try') open([]);
    else if (matchesAnyVimCommand(name, 'cat[ch] fina[lly]')) {
      blocks.pop();
      open(name.startsWith('c') ? [{ id: command, words: 'after an error' }] : []);
    } else if (matchesAnyVimCommand(name, 'en[dif] endfo[r] endw[hile] endf[unction] enddef endt[ry]'))
      blocks.pop();
    else if (matchesVimCommand(name, 'fini[sh]')) this.finish();
    else return false;
    return true;
  }

  private finish(): void {
    const around = this.blocks.flatMap(({ guards }) => guards);
    const [only, another] = this.blocks;
    if (isNeverRun(around) || this.blocks.some(({ isFunction }) => isFunction)) return;
    const isSimple = only && !another && only.otherwise.length === 1;
    this.guardsAfterFinish.push(
      ...(around.length === 0
        ? [neverRunsGuard]
        : isSimple
          ? only.otherwise
          : [{ id: {}, words: 'unless its file finishes earlier' }]),
    );
  }

  private readCommand(command: VimCommand): void {
    const { name, hasBang, rest, at, restAt, body } = command;
    const { guards, mappings, listener } = this;
    const spot = this.spotAt(at);
    const map = parseMapCommandName(name);
    const manager = pluginManagers.find(([pattern]) => pattern.test(`${name} ${rest}`))?.[1];
    const given = manager && /['"](.*?)['"]/.exec(rest)?.[1];
    // Keep the name as written if it is not `owner/repo`, since a plugin may be a local folder.
    const plugin = given && (parsePluginName(given) ?? given);
    const clears = /^([nvxsoilct]?)mapc(?:l(?:e(?:ar?)?)?)?$/.exec(name);
    const literal = matchesVimCommand(name, 'exe[cute]') ? /^'([^']*)'\s*$/.exec(rest)?.[1] : undefined;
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
      this.read(parseVimLine(literal, restAt + 1));
    } else if (manager && plugin)
      mappings.declarePlugin({ ...spot, name: plugin, head: manager, isMinor: false, guards });
    else if (name === 'let') this.readAssignment(rest);
    else if (matchesVimCommand(name, 'au[tocmd]')) this.readAutocmd(command);
    else if (matchesAnyVimCommand(name, 'so[urce] ru[ntime] luafile')) listener.load(rest.trim(), guards);
    else if (name === 'lua') {
      const isRead = listener.lua(body ?? { start: restAt, end: restAt + rest.length }, guards);
      if (!isRead && (body || /map\b/.test(rest))) mappings.addDoubt(spot, guards);
    } else if (
      matchesAnyVimCommand(name, 'exe[cute] com[mand] cal[l]') &&
      /map\b|\b[nvxi]no?\s|mapset/.test(rest.replace(/\bmap\(/g, ''))
    )
      mappings.addDoubt(spot, guards);
  }

  private readAssignment(assignment: string): void {
    const [, name = '', single, double] =
      /^(?:g:)?(\w+) *= *(?:'([^']*)' *$|"\\?([^"]+)" *$)?/.exec(assignment) ?? [];
    this.mappings.setVariable(name, single ?? double, this.guards);
  }

  private readMapping({ hasBang, rest, at }: VimCommand, letter: string, unmaps: boolean): void {
    const [, options = '', lhs, rhs = ''] = mappingPattern.exec(rest.replaceAll('\\|', '|')) ?? [];
    // A map command without a right-hand side only lists mappings, so it binds nothing.
    if (!lhs || (!rhs && !unmaps)) return;
    this.mappings.add({
      ...this.spotAt(at),
      lhs: lhs.replace(/\cV/g, ''),
      modes: [hasBang ? '!' : letter],
      places: /<buffer>/i.test(options) ? [this.fileType ?? 'buffer'] : [''],
      command: unmaps ? undefined : shortenCodeForLabel(rhs),
      guards: /<unique>/i.test(options)
        ? [...this.guards, { id: {}, words: 'if the key is still free' }]
        : this.guards,
    });
  }

  private readAutocmd({ rest, at, restAt }: VimCommand): void {
    const [, event = '', pattern = '', inner = ''] = autocmdPattern.exec(rest) ?? [];
    const commands = parseVimLine(inner, restAt + rest.length - inner.length).map((each) => ({ ...each, at }));
    // A `FileType` autocommand may define a `<buffer>` mapping. The table of keys already shows that mapping's
    // file type, so leave the autocommand's guard unlabelled to avoid showing the type twice.
    const isForType = /^filetype$/i.test(event) && /<buffer>/i.test(inner);
    const guard = isForType
      ? createUnlabelledDeferredCodeGuard(`FileType ${pattern}`)
      : createHookOrFunctionGuard('on', `${event} ${pattern}`);
    const { spotAt, guards, mappings, listener } = this;
    new ScriptReader(spotAt, [...guards, guard], mappings, listener, isForType ? pattern : undefined).read(
      commands.filter(({ name }) => !matchesVimCommand(name, 'au[tocmd]')),
    );
  }
}

/**
 * Record the mappings and plugins of a Vim script in `mappings`. The script may be a string in a Lua file, so
 * `spotAt` converts an offset in the script to a position in a source.
 */
export function analyseVimScript(
  script: string,
  spotAt: (offset: number) => SourceAndOffset,
  guards: Guards,
  mappings: VimMappingCollector,
  listener: VimScriptListener,
): void {
  new ScriptReader(spotAt, guards, mappings, listener).read(parseVimScript(script));
}
