// Reads the Lua and the Vim script of a config together, as Neovim would come to them.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { Setup } from '../../code/binding.js';
import { calledLater, conditionsOf, type Guards, isOff, never, waitingFor } from '../../code/guards.js';
import type { Editor } from '../../code/language.js';
import { Mappings } from '../vim/mappings.js';
import { isSameVimKey, keymapLabel, leadersIn } from '../vim/notation.js';
import { readScript, type ScriptListener } from '../vim/script.js';
import type { Call } from './flow/expressions.js';
import { Flow, type Result } from './flow/flow.js';
import { partOf, type Syntax, stringAt, textOf } from './flow/tree.js';
import { type Closure, fieldOf, stringIn, type Value } from './flow/values.js';
import { LuaKeys, spotOf, stringsIn } from './keys.js';
import { lastStringIn, loadsPath } from './loads.js';
import {
  importsIn,
  lazyNvim,
  looksLikeSpec,
  type Spec,
  specsGivenTo,
  specsIn,
  switchGuards,
} from './plugins.js';

/** `lua/a/b.lua` and `lua/a/b/init.lua` are both the module `a.b`. */
const moduleNameOf = ({ name }: Source): string | undefined =>
  /(?:^|\/)lua\/(.*?)(?:\/init)?\.lua$/.exec(name)?.[1]?.replaceAll('/', '.');

const isLua = ({ language, path: file }: Source): boolean =>
  language === undefined ? /\.lua(?:\.tmpl)?$/.test(file) : language === 'lua';

const repositoryOf = ({ name }: Spec): string => path.posix.basename(name);

/** A function for `keys` gets the keys so far as its second parameter. Without that, it can only replace them. */
function replacesKeys({ whole }: Spec): boolean {
  const keys = fieldOf(whole, 'keys');
  return keys?.kind === 'function' && (partOf(keys.origin, 'parameters')?.children.length ?? 0) < 2;
}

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
  /** The modules whose specs lazy.nvim has been given, and those that it is told not to import. */
  private readonly imported = new Set<Source>();
  private readonly notImported = new Set<Source>();
  private specsBySource = new Map<Source, Spec[]>();

  constructor(private readonly sources: readonly Source[]) {
    this.mappings = new Mappings(leadersIn(sources), (source) => this.holders.get(source) ?? source);
    this.keys = new LuaKeys(this.mappings);
    this.modules = groupBy(sources, moduleNameOf);
  }

  read(startOf: (source: Source) => Guards): Setup {
    for (const source of this.sources) {
      if (!this.notImported.has(source)) this.under(startOf(source), () => this.load(source));
    }
    this.addReturnedSpecs();
    const early = this.settleSpecs(0);
    this.flow.readCallbacks((closure) => this.guardsOfSpecAround(closure.origin));
    // Some specs are inside a callback themselves.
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
    const undotted = (file = ''): string => path.posix.basename(file).replace(/^\./, '');
    const [found, another] = this.sources.filter(({ name }) => written && undotted(name) === undotted(written));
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
    if (callee === 'require("lazy").setup') this.import(first, call.guards);
    if (callee === 'require("packer").startup') this.callAtOnce(fieldOf(first, 1) ?? first);
    return undefined;
  }

  private callAtOnce(value: Value | undefined): void {
    if (value?.kind !== 'function') return;
    value.isCallback = false;
    this.flow.apply(value, undefined);
  }

  /** lazy.nvim reads a module, or else each module in that folder by the order of their names. */
  private import(spec: Value | undefined, outer: Guards): void {
    for (const { name, guards } of importsIn(spec, outer)) {
      const names = [...this.modules.keys()]
        .filter((module) => module === name || module?.replace(/\.[^.]*$/, '') === name)
        .sort();
      for (const source of names.flatMap((module) => this.modules.get(module) ?? [])) {
        if (isOff(guards)) this.notImported.add(source);
        if (isOff(guards) || this.imported.has(source)) continue;
        this.imported.add(source);
        this.under(guards, () => this.load(source));
        this.specs.push(...this.specsReturnedBy(source));
        for (const { values, guards: inner } of this.results.get(source) ?? []) {
          if (values[0]?.kind === 'table') this.import(values[0], inner);
        }
      }
    }
  }

  private specsReturnedBy(source: Source): Spec[] {
    return (this.results.get(source) ?? []).flatMap(({ values: [value], guards }) =>
      value?.kind === 'table' ? specsIn(value, lazyNvim, guards) : [],
    );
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

  /** The file that imports a module may not be among the sources. Then the module's place or its text has to show that it holds specs. */
  private addReturnedSpecs(): void {
    const taken = new Set(this.specs.map(({ whole }) => whole));
    for (const source of [...this.results.keys()].filter((each) => !this.imported.has(each))) {
      const specs = this.specsReturnedBy(source);
      if (/(?:^|\/)plugins?[/.]/.test(source.name) || specs.some(looksLikeSpec))
        this.specs.push(...specs.filter(({ whole }) => !taken.has(whole)));
    }
  }

  /** Reads the specs from `first` on, and says how many there are. */
  private settleSpecs(first: number): number {
    const byPlugin = groupBy(
      this.specs.filter(({ guards }) => !isOff(guards)),
      repositoryOf,
    );
    for (const spec of this.specs.slice(first)) this.settle(spec, byPlugin.get(repositoryOf(spec)) ?? []);
    this.specsBySource = groupBy(this.specs, ({ whole }) => whole.origin.source);
    return this.specs.length;
  }

  /** lazy.nvim merges all the specs of one plugin. Of most fields, the last one counts. */
  private settle(spec: Spec, all: readonly Spec[]): void {
    const { name, naming, whole, head, isDependency } = spec;
    const certain = all.filter(({ guards }) => conditionsOf(guards).length === 0);
    const switching = certain.findLast((each) => fieldOf(each.whole, 'enabled'));
    if (switching && !fieldOf(whole, 'cond'))
      spec.ownGuards = switchGuards(fieldOf(switching.whole, 'enabled'));
    else if (switching && isOff(switching.ownGuards)) spec.ownGuards = [never];
    const guards = [...spec.guards, ...spec.ownGuards];
    if (name.includes('/') || !all.some((each) => each.name.includes('/')))
      this.mappings.declare({ ...spotOf(naming.origin), name, head, isMinor: isDependency, guards });

    const later = all.slice(all.indexOf(spec) + 1).filter((each) => certain.includes(each));
    const loaded = waitingFor(`plugin ${repositoryOf(spec)}`);
    for (const field of ['config', 'init', 'opts', 'setup']) {
      const value = fieldOf(whole, field);
      const isReplaced = field !== 'opts' && later.some((each) => fieldOf(each.whole, field));
      if (value?.kind === 'function') value.trigger = isReplaced ? never : loaded;
    }
    if (head === lazyNvim) this.readKeysOf(spec, [...guards, loaded], later.some(replacesKeys));
  }

  private readKeysOf(spec: Spec, guards: Guards, areReplaced: boolean): void {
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
    if (keys && (keys.kind !== 'constant' || stringIn(keys)))
      this.keys.readLazyKeys(keys, spec.name, areReplaced ? [never] : guards);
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
};
