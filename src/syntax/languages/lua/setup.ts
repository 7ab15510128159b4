// This module finds the key bindings and plugins of a Vim or Neovim config. It analyses the Lua and Vim script
// files together, in the order in which Neovim would run them.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { EditorBindingsAndPackages } from '../../code/binding.js';
import { createHookOrFunctionGuard, type Guards, isNeverRun } from '../../code/guards.js';
import type { BindingsAndPackagesReader } from '../../code/language.js';
import { VimMappingCollector } from '../vim/mappings.js';
import { findConstantLeaderKeys, isSameVimKey, vimKeymapLabel } from '../vim/notation.js';
import { analyseVimScript, type VimScriptListener } from '../vim/script.js';
import type { CallToExternalFunction } from './flow/expressions.js';
import { LuaFlowAnalyser, type ReturnValuesWithGuards } from './flow/flow.js';
import { luaNodeText, parseStringLiteral } from './flow/tree.js';
import { constantStringOf, type LuaValue, tableFieldOf } from './flow/values.js';
import { constantStringsInLuaValue, LuaKeyCollector, positionOfLuaNode } from './keys.js';
import { fileLoadingFunctionPattern, guessStringValue } from './loads.js';
import { PluginSpecMerger } from './merged-plugins.js';
import {
  findLazyNvimImports,
  findPluginSpecs,
  lazyNvimName,
  looksLikePluginSpec,
  type PluginSpec,
  pluginSpecsInCall,
} from './plugins.js';

/**
 * Return the name that `require` uses for a file. Both `lua/a/b.lua` and `lua/a/b/init.lua` are the module
 * `a.b`.
 */
const moduleNameOf = ({ name }: Source): string | undefined =>
  /(?:^|\/)lua\/(.*?)(?:\/init)?\.lua$/.exec(name)?.[1]?.replaceAll('/', '.');

const isLua = ({ language, path: file }: Source): boolean =>
  language === undefined ? /\.lua(?:\.tmpl)?$/.test(file) : language === 'lua';

class SetupReader {
  private readonly mappings: VimMappingCollector;
  private readonly keys: LuaKeyCollector;
  private readonly flow = new LuaFlowAnalyser((call) => this.handleCall(call));
  private readonly modules: Map<string | undefined, Source[]>;
  /** This map caches the `return` statements of each file that has been loaded. */
  private readonly returnsBySource = new Map<Source, ReturnValuesWithGuards[]>();
  /**
   * This map links each piece of embedded Lua, such as a `lua << EOF` block, to the Vim script that contains
   * it.
   */
  private readonly containingScripts = new Map<Source, Source>();
  private readonly plugins: PluginSpecMerger;
  /** `imported` holds the modules that lazy.nvim imports specs from. */
  private readonly imported = new Set<Source>();
  /** `notImported` holds the modules whose import into lazy.nvim is disabled. */
  private readonly notImported = new Set<Source>();

  constructor(private readonly sources: readonly Source[]) {
    this.mappings = new VimMappingCollector(
      findConstantLeaderKeys(sources),
      (source) => this.containingScripts.get(source) ?? source,
    );
    this.keys = new LuaKeyCollector(this.mappings);
    this.plugins = new PluginSpecMerger(this.flow, this.keys, this.mappings);
    this.modules = groupBy(sources, moduleNameOf);
  }

  read(startOf: (source: Source) => Guards): EditorBindingsAndPackages {
    for (const source of this.sources) {
      if (!this.notImported.has(source)) this.flow.withOnlyGuards(startOf(source), () => this.load(source));
    }
    this.addReturnedSpecs();
    // Analysing callbacks can reveal more plugin specs, with callbacks of their own, so do this twice.
    for (let round = 0; round < 2; round++) {
      this.plugins.processNewSpecs();
      this.flow.readCallbacks(({ origin }) => this.plugins.guardsAround(origin));
    }
    this.addDoubtsForOptions();
    return this.mappings.setup;
  }

  /** Analyse a file unless it has already been loaded, and return the values that it returns. */
  private load(source: Source | undefined): LuaValue[] | undefined {
    if (!source || isNeverRun(this.flow.guards)) return undefined;
    if (!this.returnsBySource.has(source)) {
      this.returnsBySource.set(source, []);
      if (isLua(source)) this.returnsBySource.set(source, this.flow.read(source));
      else
        analyseVimScript(
          source.text,
          (at) => ({ source, at }),
          this.flow.guards,
          this.mappings,
          this.scriptListener(source),
        );
    }
    return this.returnsBySource.get(source)?.findLast(({ guards }) => !isNeverRun(guards))?.values;
  }

  /**
   * Find the source that a path refers to, comparing only base names and ignoring a leading dot. Return
   * undefined unless exactly one source matches.
   */
  private sourceAt(written: string | undefined): Source | undefined {
    const baseNameWithoutDot = (file = ''): string => path.posix.basename(file).replace(/^\./, '');
    const [found, another] = this.sources.filter(
      ({ name }) => written && baseNameWithoutDot(name) === baseNameWithoutDot(written),
    );
    return another ? undefined : found;
  }

  private scriptListener(containingScript: Source | undefined): VimScriptListener {
    return {
      load: (written, guards) => this.flow.withOnlyGuards(guards, () => this.load(this.sourceAt(written))),
      lua: ({ start, end }: TextSpan, guards) => {
        if (!containingScript) return false;
        // Replace the text before the Lua code with spaces, so that offsets in it match those in the Vim
        // script.
        const text =
          containingScript.text.slice(0, start).replace(/[^\n]/g, ' ') +
          containingScript.text.slice(start, end);
        const piece = { ...containingScript, text, lines: text.split('\n'), language: 'lua' };
        this.containingScripts.set(piece, containingScript);
        this.flow.withOnlyGuards(guards, () => this.flow.read(piece));
        return true;
      },
    };
  }

  private handleCall(call: CallToExternalFunction): LuaValue[] | undefined {
    const { callee, args } = call;
    const [first] = args;
    if (callee === 'require') {
      const [module, another] = this.modules.get(constantStringOf(first)?.replaceAll('/', '.') ?? '') ?? [];
      return another ? undefined : this.load(module);
    }
    if (fileLoadingFunctionPattern.test(callee)) return this.load(this.sourceAt(guessStringValue(first)));
    if (/^vim\.(?:cmd(?:\.\w*map)?|api\.nvim_(?:command|exec2?))$/.test(callee) && first)
      this.readCommand(call, first);
    else this.keys.handleCall(call);
    if (callee === 'vim.api.nvim_set_var')
      this.mappings.setVariable(constantStringOf(first) ?? '', constantStringOf(args[1]), call.guards);
    if (callee === 'vim.api.nvim_create_autocmd') this.readAutocmd(call);
    this.plugins.specs.push(...pluginSpecsInCall(call));
    if (callee === 'require("lazy").setup') this.followLazyImports(first, call.guards);
    if (callee === 'require("packer").startup') this.callImmediately(tableFieldOf(first, 1) ?? first);
    return undefined;
  }

  private readAutocmd({ args: [events, options], guards }: CallToExternalFunction): void {
    const callback = tableFieldOf(options, 'callback');
    if (callback?.kind === 'function') {
      const words = [
        constantStringsInLuaValue(events),
        constantStringsInLuaValue(tableFieldOf(options, 'pattern')),
      ].flatMap((each) => each?.join(',') ?? []);
      Object.assign(callback, {
        isCallback: true,
        trigger: createHookOrFunctionGuard('on', words.join(' ') || 'an event'),
      });
    }
    const command = tableFieldOf(options, 'command');
    if (command && /map\b/.test(luaNodeText(command.origin)))
      this.mappings.addDoubt(positionOfLuaNode(command.origin), guards);
  }

  private callImmediately(value: LuaValue | undefined): void {
    if (value?.kind !== 'function') return;
    value.isCallback = false;
    this.flow.apply(value, undefined);
  }

  /**
   * Follow the imports in a lazy.nvim spec. An import loads the named module and each module directly in the
   * folder of that name, in alphabetical order.
   */
  private followLazyImports(spec: LuaValue | undefined, outer: Guards): void {
    for (const { name, guards } of findLazyNvimImports(spec, outer)) {
      const names = [...this.modules.keys()]
        .filter((module) => module === name || module?.replace(/\.[^.]*$/, '') === name)
        .sort();
      for (const source of names.flatMap((module) => this.modules.get(module) ?? [])) {
        if (isNeverRun(guards)) this.notImported.add(source);
        if (isNeverRun(guards) || this.imported.has(source)) continue;
        this.imported.add(source);
        this.flow.withOnlyGuards(guards, () => this.load(source));
        this.plugins.specs.push(...this.specsReturnedBy(source));
        for (const { values, guards: inner } of this.returnsBySource.get(source) ?? []) {
          if (values[0]?.kind === 'table') this.followLazyImports(values[0], inner);
        }
      }
    }
  }

  private specsReturnedBy(source: Source): PluginSpec[] {
    return (this.returnsBySource.get(source) ?? []).flatMap(({ values: [value], guards }) =>
      value?.kind === 'table' ? findPluginSpecs(value, lazyNvimName, guards) : [],
    );
  }

  /** Analyse the Vim script that Lua runs through a call such as `vim.cmd[[…]]` or `vim.cmd.nmap('a b')`. */
  private readCommand({ callee, args, node, guards }: CallToExternalFunction, script: LuaValue): void {
    const name = /^vim\.cmd\.(\w+)$/.exec(callee)?.[1];
    const words = name ? args.map(constantStringsInLuaValue) : [constantStringOf(script)];
    if (words.includes(undefined)) {
      if (/map\b/.test(luaNodeText(node) + luaNodeText(script.origin)))
        this.mappings.addDoubt(positionOfLuaNode(node), guards);
      return;
    }
    const text = [name ?? [], ...words].flat().join(' ');
    const { origin } = script;
    const literal = origin.type === 'string' ? parseStringLiteral(origin) : undefined;
    const isAsWritten = literal && origin.source.text.startsWith(text, literal.start);
    const spotAt = (offset: number): ReturnType<typeof positionOfLuaNode> =>
      isAsWritten ? { source: origin.source, at: literal.start + offset } : positionOfLuaNode(origin);
    analyseVimScript(text, spotAt, guards, this.mappings, this.scriptListener(undefined));
  }

  /**
   * Add the plugin specs from modules that lazy.nvim was not seen to import. The import may be in a file that
   * was not analysed. A module qualifies if its path contains `plugins`, or if its return value looks like a
   * plugin spec.
   */
  private addReturnedSpecs(): void {
    const taken = new Set(this.plugins.specs.map(({ whole }) => whole));
    for (const source of [...this.returnsBySource.keys()].filter((each) => !this.imported.has(each))) {
      const specs = this.specsReturnedBy(source);
      if (/(?:^|\/)plugins?[/.]/.test(source.name) || specs.some(looksLikePluginSpec))
        this.plugins.specs.push(...specs.filter(({ whole }) => !taken.has(whole)));
    }
  }

  /**
   * Record a doubt for each plugin option, such as `mappings = { … }`, that holds keys which were not analysed.
   */
  private addDoubtsForOptions(): void {
    for (const [table, guards] of this.flow.tables) {
      if (this.keys.isUnreadOption(table))
        this.mappings.addDoubt(positionOfLuaNode(table), [...guards, ...this.plugins.guardsAround(table)]);
    }
  }
}

/**
 * Lua and Vim script share this `BindingsAndPackagesReader`, so that a config that mixes the two is analysed as
 * a whole.
 */
export const vimAndNeovimConfigReader: BindingsAndPackagesReader = {
  setupOf: (sources, startOf) => new SetupReader(sources).read(startOf),
  keymapLabel: vimKeymapLabel,
  isSameKey: isSameVimKey,
};
