// Reads the Lua and the Vim script of a config together, as Neovim would come to them.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { Setup } from '../../code/binding.js';
import { calledLater, type Guards, isOff, never, waitingFor } from '../../code/guards.js';
import type { Editor } from '../../code/language.js';
import { Mappings } from '../vim/mappings.js';
import { isSameVimKey, keymapLabel, leadersIn, strokesOf } from '../vim/notation.js';
import { readScript, type ScriptListener } from '../vim/script.js';
import { factsOf } from './file.js';
import type { Call } from './flow/expressions.js';
import { Flow, type Result } from './flow/flow.js';
import { type Syntax, stringAt, textOf } from './flow/tree.js';
import { type Closure, fieldOf, stringIn, type Value } from './flow/values.js';
import { LuaKeys, spotOf, stringsIn } from './keys.js';
import { lastStringIn, loadsPath } from './loads.js';
import { lazyNvim, looksLikeSpec, type Spec, specsGivenTo, specsIn } from './plugins.js';

/** `lua/a/b.lua` and `lua/a/b/init.lua` are both the module `a.b`. */
const moduleNameOf = ({ name }: Source): string | undefined =>
  /(?:^|\/)lua\/(.*?)(?:\/init)?\.lua$/.exec(name)?.[1]?.replaceAll('/', '.');

const isLua = ({ language, path: file }: Source): boolean =>
  language === undefined ? /\.lua(?:\.tmpl)?$/.test(file) : language === 'lua';

const repositoryOf = ({ name }: Spec): string => path.posix.basename(name);

const holds = (outer: Syntax, inner: Syntax): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

class SetupReader {
  private readonly mappings: Mappings;
  private readonly keys: LuaKeys;
  private readonly flow = new Flow((call) => this.hear(call));
  private readonly modules: Map<string | undefined, Source[]>;
  /** What each file that has been reached may return. */
  private readonly results = new Map<Source, Result[]>();
  /** The Vim script that holds each piece of Lua which is no file. */
  private readonly holders = new Map<Source, Source>();
  private readonly specs: Spec[] = [];
  private specsBySource = new Map<Source, Spec[]>();

  constructor(private readonly sources: readonly Source[]) {
    this.mappings = new Mappings(leadersIn(sources), (source) => this.holders.get(source) ?? source);
    this.keys = new LuaKeys(this.mappings);
    this.modules = groupBy(sources, moduleNameOf);
  }

  read(startOf: (source: Source) => Guards): Setup {
    for (const source of this.sources) this.under(startOf(source), () => this.load(source));
    this.addReturnedSpecs();
    const early = this.settleSpecs(0);
    this.flow.readCallbacks((closure) => this.guardsOfSpecAround(closure.origin));
    // packer's specs are inside a callback themselves.
    this.settleSpecs(early);
    this.flow.readCallbacks((closure) => this.guardsOfSpecAround(closure.origin));
    this.doubtOptions();
    return this.mappings.setup;
  }

  /** What a file defines stays defined, whenever it may run. So its guards do not make its assignments unknown. */
  private under(guards: Guards, work: () => void): void {
    const outer = this.flow.guards;
    this.flow.guards = guards;
    work();
    this.flow.guards = outer;
  }

  /** Reads a file the first time that it is reached, and gives what it returns. */
  private load(source: Source | undefined): Value[] | undefined {
    if (!source || isOff(this.flow.guards)) return undefined;
    if (!this.results.has(source)) {
      this.results.set(source, []);
      if (isLua(source)) this.results.set(source, this.flow.read(source));
      else
        readScript(
          source.text,
          (at) => ({ source, at }),
          this.flow.guards,
          this.mappings,
          this.scriptListener(source),
        );
    }
    return this.results.get(source)?.findLast(({ guards }) => !isOff(guards))?.values;
  }

  /** The one source that a path can mean, by the names at its end. */
  private sourceAt(written: string | undefined): Source | undefined {
    const ending = `/${written
      ?.split('/')
      .filter((part) => /^[\w.-]+$/.test(part))
      .at(-1)}`;
    const [found, another] = this.sources.filter(({ name }) => `/${name}`.endsWith(ending));
    return another ? undefined : found;
  }

  private scriptListener(holder: Source | undefined): ScriptListener {
    return {
      load: (written, guards) => this.under(guards, () => this.load(this.sourceAt(written))),
      lua: ({ start, end }: Span, guards) => {
        if (!holder) return false;
        // The piece keeps its offsets, so that its keys have their places in the script.
        const text = holder.text.slice(0, start).replace(/[^\n]/g, ' ') + holder.text.slice(start, end);
        const piece = { ...holder, text, lines: text.split('\n'), language: 'lua' };
        this.holders.set(piece, holder);
        this.under(guards, () => this.flow.read(piece));
        return true;
      },
    };
  }

  private hear(call: Call): Value[] | undefined {
    const { callee, given } = call;
    const [first, second] = given;
    if (callee === 'require') {
      const [module, another] = this.modules.get(stringIn(first)?.replaceAll('/', '.') ?? '') ?? [];
      return another ? undefined : this.load(module);
    }
    if (loadsPath.test(callee)) return this.load(this.sourceAt(lastStringIn(first)));
    if (/^vim\.(?:cmd(?:\.\w*map)?|api\.nvim_(?:command|exec2?))$/.test(callee) && first)
      this.readCommand(call, first);
    else this.keys.hear(call);
    const callback = callee === 'vim.api.nvim_create_autocmd' ? fieldOf(second, 'callback') : undefined;
    if (callback?.kind === 'function') {
      const words = [stringsIn(first), stringsIn(fieldOf(second, 'pattern'))].flatMap(
        (each) => each?.join(',') ?? [],
      );
      Object.assign(callback, { isCallback: true, trigger: calledLater('on', words.join(' ') || 'an event') });
    }
    const command = callee === 'vim.api.nvim_create_autocmd' ? fieldOf(second, 'command') : undefined;
    if (command && /map\b/.test(textOf(command.origin)))
      this.mappings.doubt(spotOf(command.origin), call.guards);
    this.specs.push(...specsGivenTo(call));
    return undefined;
  }

  /** `vim.cmd[[…]]`, or `vim.cmd.nmap('a b')`. */
  private readCommand({ callee, given, node, guards }: Call, script: Value): void {
    const name = /^vim\.cmd\.(\w+)$/.exec(callee)?.[1];
    const words = name ? given.map(stringsIn) : [stringIn(script)];
    if (words.includes(undefined)) {
      if (/map\b/.test(textOf(node) + textOf(script.origin))) this.mappings.doubt(spotOf(node), guards);
      return;
    }
    const text = [name ?? [], ...words].flat().join(' ');
    const { origin } = script;
    const literal = origin.type === 'string' ? stringAt(origin) : undefined;
    const isAsWritten = literal && origin.source.text.startsWith(text, literal.start);
    const spotAt = (offset: number): ReturnType<typeof spotOf> =>
      isAsWritten ? { source: origin.source, at: literal.start + offset } : spotOf(origin);
    readScript(text, spotAt, guards, this.mappings, this.scriptListener(undefined));
  }

  /** A module's result is a list of specs if lazy.nvim imports it, or if it plainly is one. */
  private addReturnedSpecs(): void {
    const loads = this.sources.filter(isLua).flatMap((source) => factsOf(source).loads.found);
    const imported = new Set(loads.filter(({ kind }) => kind === 'folder').map(({ name }) => name));
    const taken = new Set(this.specs.map(({ whole }) => whole));
    for (const [source, results] of this.results) {
      const module = moduleNameOf(source) ?? '';
      const isImported = imported.has(module) || imported.has(module.replace(/\.[^.]*$/, ''));
      const specs = results.flatMap(({ values: [value], guards }) =>
        value?.kind === 'table' ? specsIn(value, lazyNvim, guards) : [],
      );
      if (isImported || /(?:^|\/)plugins?[/.]/.test(source.name) || specs.some(looksLikeSpec))
        this.specs.push(...specs.filter(({ whole }) => !taken.has(whole)));
    }
  }

  /** Reads the specs from `first` on, and says how many there are. One spec that disables a plugin disables them all. */
  private settleSpecs(first: number): number {
    const switchedOff = this.specs.filter(({ guards, ownGuards }) => !isOff(guards) && isOff(ownGuards));
    const disabled = new Set(switchedOff.map(repositoryOf));
    for (const spec of this.specs.slice(first)) {
      if (disabled.has(repositoryOf(spec))) spec.ownGuards = [never];
      const { name, naming, whole, head, isDependency } = spec;
      const guards = [...spec.guards, ...spec.ownGuards];
      if (name.includes('/'))
        this.mappings.declare({ ...spotOf(naming.origin), name, head, isMinor: isDependency, guards });
      const loaded = waitingFor(`plugin ${repositoryOf(spec)}`);
      for (const value of ['config', 'init', 'opts', 'setup'].map((field) => fieldOf(whole, field)))
        if (value?.kind === 'function') value.trigger = loaded;
      if (head === lazyNvim) this.readKeysOf(spec, [...guards, loaded]);
    }
    this.specsBySource = groupBy(this.specs, ({ whole }) => whole.origin.source);
    return this.specs.length;
  }

  private readKeysOf(spec: Spec, guards: Guards): void {
    const resolved = (field: string): Value | undefined => {
      const value = fieldOf(spec.whole, field);
      let results: Value[] | undefined = value && [value];
      if (value?.kind === 'function')
        this.under(guards, () => {
          results = this.flow.apply(value as Closure, undefined);
        });
      if (value && !results?.[0] && !isOff(guards)) this.mappings.doubt(spotOf(value.origin), guards);
      return results?.[0];
    };
    const keys = resolved('keys');
    if (keys && (keys.kind !== 'constant' || stringIn(keys))) this.keys.readLazyKeys(keys, spec.name, guards);
    if (repositoryOf(spec) === 'which-key.nvim')
      this.keys.readWhichKey(fieldOf(resolved('opts'), 'spec'), guards);
  }

  /** What is written inside a spec runs only if its plugin is enabled. */
  private guardsOfSpecAround(node: Syntax): Guards {
    const around = this.specsBySource.get(node.source)?.filter(({ whole }) => holds(whole.origin, node)) ?? [];
    return around.flatMap(({ ownGuards }) => ownGuards);
  }

  private doubtOptions(): void {
    for (const [table, guards] of this.flow.tables) {
      if (this.keys.isUnreadOption(table))
        this.mappings.doubt(spotOf(table), [...guards, ...this.guardsOfSpecAround(table)]);
    }
  }
}

/** Lua and Vim script share it. */
export const vimEditor: Editor = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel,
  isSameKey: isSameVimKey,
  strokesOf,
};
