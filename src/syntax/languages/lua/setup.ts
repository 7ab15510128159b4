// Reads the Lua and the Vim script of a config together, as Neovim would come to them.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { Setup } from '../../code/binding.js';
import { calledLater, type Guards, isOff } from '../../code/guards.js';
import type { Editor } from '../../code/language.js';
import { Mappings } from '../vim/mappings.js';
import { isSameVimKey, keymapLabel, leadersIn } from '../vim/notation.js';
import { readScript, type ScriptListener } from '../vim/script.js';
import type { Call } from './flow/expressions.js';
import { Flow, type Result } from './flow/flow.js';
import { stringAt, textOf } from './flow/tree.js';
import { fieldOf, stringIn, type Value } from './flow/values.js';
import { LuaKeys, spotOf, stringsIn } from './keys.js';
import { lastStringIn, loadsPath } from './loads.js';
import { Plugins } from './merged-plugins.js';
import { importsIn, lazyNvim, looksLikeSpec, type Spec, specsGivenTo, specsIn } from './plugins.js';

/** `lua/a/b.lua` and `lua/a/b/init.lua` are both the module `a.b`. */
const moduleNameOf = ({ name }: Source): string | undefined =>
  /(?:^|\/)lua\/(.*?)(?:\/init)?\.lua$/.exec(name)?.[1]?.replaceAll('/', '.');

const isLua = ({ language, path: file }: Source): boolean =>
  language === undefined ? /\.lua(?:\.tmpl)?$/.test(file) : language === 'lua';

class SetupReader {
  private readonly mappings: Mappings;
  private readonly keys: LuaKeys;
  private readonly flow = new Flow((call) => this.hear(call));
  private readonly modules: Map<string | undefined, Source[]>;
  /** What each file that has been reached may return. */
  private readonly results = new Map<Source, Result[]>();
  /** The Vim script that holds each piece of Lua which is no file. */
  private readonly holders = new Map<Source, Source>();
  private readonly plugins: Plugins;
  /** The modules whose specs lazy.nvim has been given, and those that it is told not to import. */
  private readonly imported = new Set<Source>();
  private readonly notImported = new Set<Source>();

  constructor(private readonly sources: readonly Source[]) {
    this.mappings = new Mappings(leadersIn(sources), (source) => this.holders.get(source) ?? source);
    this.keys = new LuaKeys(this.mappings);
    this.plugins = new Plugins(this.flow, this.keys, this.mappings);
    this.modules = groupBy(sources, moduleNameOf);
  }

  read(startOf: (source: Source) => Guards): Setup {
    for (const source of this.sources) {
      if (!this.notImported.has(source)) this.flow.under(startOf(source), () => this.load(source));
    }
    this.addReturnedSpecs();
    // Some specs are inside a callback themselves, so there are two rounds.
    for (let round = 0; round < 2; round++) {
      this.plugins.settle();
      this.flow.readCallbacks(({ origin }) => this.plugins.guardsAround(origin));
    }
    this.doubtOptions();
    return this.mappings.setup;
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
      load: (written, guards) => this.flow.under(guards, () => this.load(this.sourceAt(written))),
      lua: ({ start, end }: Span, guards) => {
        if (!holder) return false;
        // The piece keeps its offsets, so that its keys have their places in the script.
        const text = holder.text.slice(0, start).replace(/[^\n]/g, ' ') + holder.text.slice(start, end);
        const piece = { ...holder, text, lines: text.split('\n'), language: 'lua' };
        this.holders.set(piece, holder);
        this.flow.under(guards, () => this.flow.read(piece));
        return true;
      },
    };
  }

  private hear(call: Call): Value[] | undefined {
    const { callee, given } = call;
    const [first] = given;
    if (callee === 'require') {
      const [module, another] = this.modules.get(stringIn(first)?.replaceAll('/', '.') ?? '') ?? [];
      return another ? undefined : this.load(module);
    }
    if (loadsPath.test(callee)) return this.load(this.sourceAt(lastStringIn(first)));
    if (/^vim\.(?:cmd(?:\.\w*map)?|api\.nvim_(?:command|exec2?))$/.test(callee) && first)
      this.readCommand(call, first);
    else this.keys.hear(call);
    if (callee === 'vim.api.nvim_set_var')
      this.mappings.setVariable(stringIn(first) ?? '', stringIn(given[1]), call.guards);
    if (callee === 'vim.api.nvim_create_autocmd') this.readAutocmd(call);
    this.plugins.specs.push(...specsGivenTo(call));
    if (callee === 'require("lazy").setup') this.import(first, call.guards);
    if (callee === 'require("packer").startup') this.callAtOnce(fieldOf(first, 1) ?? first);
    return undefined;
  }

  private readAutocmd({ given: [events, options], guards }: Call): void {
    const callback = fieldOf(options, 'callback');
    if (callback?.kind === 'function') {
      const words = [stringsIn(events), stringsIn(fieldOf(options, 'pattern'))].flatMap(
        (each) => each?.join(',') ?? [],
      );
      Object.assign(callback, { isCallback: true, trigger: calledLater('on', words.join(' ') || 'an event') });
    }
    const command = fieldOf(options, 'command');
    if (command && /map\b/.test(textOf(command.origin))) this.mappings.doubt(spotOf(command.origin), guards);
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
        this.flow.under(guards, () => this.load(source));
        this.plugins.specs.push(...this.specsReturnedBy(source));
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
    const taken = new Set(this.plugins.specs.map(({ whole }) => whole));
    for (const source of [...this.results.keys()].filter((each) => !this.imported.has(each))) {
      const specs = this.specsReturnedBy(source);
      if (/(?:^|\/)plugins?[/.]/.test(source.name) || specs.some(looksLikeSpec))
        this.plugins.specs.push(...specs.filter(({ whole }) => !taken.has(whole)));
    }
  }

  private doubtOptions(): void {
    for (const [table, guards] of this.flow.tables) {
      if (this.keys.isUnreadOption(table))
        this.mappings.doubt(spotOf(table), [...guards, ...this.plugins.guardsAround(table)]);
    }
  }
}

/** Lua and Vim script share it. */
export const vimEditor: Editor = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel,
  isSameKey: isSameVimKey,
};
