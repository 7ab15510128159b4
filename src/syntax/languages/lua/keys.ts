// This module finds key bindings in Lua: calls such as `vim.keymap.set`, the `keys` of a lazy.nvim spec, and
// which-key specs.

import { maxListNestingDepth, type SourceAndOffset } from '../../code/binding.js';
import { createHookOrFunctionGuard, type Guards, shortenCodeForLabel } from '../../code/guards.js';
import type { VimMappingCollector } from '../vim/mappings.js';
import { spellOutControlCharacters } from '../vim/notation.js';
import type { CallToExternalFunction } from './flow/expressions.js';
import { childByField, type LuaNode, luaNodeText } from './flow/tree.js';
import {
  constantStringOf,
  createLuaConstant,
  isNil,
  type LuaValue,
  tableFieldOf,
  tableItemsOf,
  truthinessOf,
} from './flow/values.js';
import { guardsImpliedByToggleField } from './plugins.js';

/** These Neovim functions bind or unbind a key. `skipped` is the number of arguments before the mode. */
const setters = new Map<string, { skipped: number; isLocal?: boolean; unbinds?: boolean }>([
  ['vim.keymap.set', { skipped: 0 }],
  ['vim.keymap.del', { skipped: 0, unbinds: true }],
  ['vim.api.nvim_set_keymap', { skipped: 0 }],
  ['vim.api.nvim_del_keymap', { skipped: 0, unbinds: true }],
  ['vim.api.nvim_buf_set_keymap', { skipped: 1, isLocal: true }],
  ['vim.api.nvim_buf_del_keymap', { skipped: 1, isLocal: true, unbinds: true }],
]);

/**
 * This pattern matches names that users and plugins typically give to functions that bind keys, such as `nmap`.
 */
const bindingFunctionPattern =
  /(?:^|[.:_])(?:[nvxsoitc]{0,2}(?:nore|re)?map|(?:set_?)?key_?(?:maps?|binds?)(?:_set)?|map_?keys?|bind(?:_?keys?)?)$|which-key"\)\.register$/i;

/**
 * This is the name of the Lua function that returns LazyVim's built-in list of LSP keys. A config can call it
 * and then modify the list.
 */
const lazyVimKeysGetter = 'require("lazyvim.plugins.lsp.keymaps").get';
/** This pattern matches names that plugins typically give to options that hold keys, such as `mappings`. */
const keysOptionPattern = /^(?:key_?maps?|mappings?|keys|key_?bind(?:ing)?s)$/;

export const positionOfLuaNode = ({ source, start }: LuaNode): SourceAndOffset => ({ source, at: start });

/**
 * Return a short label for a Lua function that is bound to a key. Use the function's name if it has one.
 * Otherwise, if its body is a single call apart from `local` declarations, use that call. Return the empty
 * string for any other function.
 */
function summariseFunction(origin: LuaNode): string {
  const name =
    childByField(origin, 'name') ??
    (origin.parent?.type === 'expression_list'
      ? childByField(origin.parent.parent?.children[0], 'name')
      : undefined);
  if (name) return luaNodeText(name);
  const [only, more] =
    childByField(origin, 'body')?.children.filter(({ field }) => field !== 'local_declaration') ?? [];
  const call = only?.type === 'return_statement' ? only.children[0]?.children[0] : only;
  if (call?.type !== 'function_call' || more) return '';
  const whole = shortenCodeForLabel(luaNodeText(call));
  return whole.endsWith('…')
    ? `${luaNodeText(childByField(call, 'name') ?? call).replace(/\s+/g, ' ')}(…)`
    : whole;
}

function commandOf(value: LuaValue): string {
  const keys = constantStringOf(value);
  if (keys !== undefined) return shortenCodeForLabel(spellOutControlCharacters(keys)) || '<Nop>';
  return value.kind === 'function'
    ? summariseFunction(value.origin)
    : shortenCodeForLabel(luaNodeText(value.origin));
}

/**
 * Return the strings in a Lua value that is a string or a list of strings, or undefined unless all are known.
 */
export function constantStringsInLuaValue(value: LuaValue | undefined): string[] | undefined {
  const strings = (value?.kind === 'table' && !value.isOpen ? tableItemsOf(value) : [value]).map(
    constantStringOf,
  );
  return strings.every((each) => each !== undefined) ? strings : undefined;
}

interface LuaBinding {
  key: LuaValue;
  /** `command` is what the key runs. It is undefined if the key is being unbound. */
  command: LuaValue | string | undefined;
  /** Return the value of one of the binding's options: `mode`, `buffer`, `ft` or `desc`. */
  option(name: string): LuaValue | undefined;
  /** `isOpen` is true if the binding may have more options than the ones that the analysis found. */
  isOpen?: boolean;
}

export class LuaKeyCollector {
  /**
   * `readTables` holds the Lua tables whose key bindings have been read, so that they are not reported as
   * doubts.
   */
  private readonly readTables = new Set<LuaNode>();

  constructor(private readonly mappings: VimMappingCollector) {}

  handleCall({ callee, args, node, guards }: CallToExternalFunction): void {
    const setter = setters.get(callee);
    if (callee === 'require("which-key").add') this.readWhichKey(args[0], guards, [args[1]]);
    else if (callee === 'require("which-key").setup') this.readWhichKey(tableFieldOf(args[0], 'spec'), guards);
    else if (setter) {
      const [modes, key, ...rest] = args.slice(setter.skipped);
      const [command, options] = setter.unbinds ? [undefined, ...rest] : rest;
      if (!key || (!command && !setter.unbinds)) {
        this.mappings.addDoubt(positionOfLuaNode(node), guards);
        return;
      }
      const buffer = setter.isLocal ? key : tableFieldOf(options, 'buffer');
      const option = (name: string): LuaValue | undefined =>
        ({ mode: modes, buffer, desc: tableFieldOf(options, 'desc') })[name];
      const isOpen = options?.kind === 'table' ? options.isOpen : !isNil(options);
      this.add({ key, command, option, isOpen }, guards);
    } else if (
      !callee ||
      callee === lazyVimKeysGetter ||
      (bindingFunctionPattern.test(callee) &&
        args.some((each) => each.kind !== 'function' && each.kind !== 'outside'))
    )
      this.mappings.addDoubt(positionOfLuaNode(node), guards);
  }

  /** Record the bindings in the `keys` field of a lazy.nvim spec. */
  readLazyKeys(keys: LuaValue, plugin: string, guards: Guards): void {
    this.readTables.add(keys.origin);
    if (keys.kind === 'table' && keys.isOpen) this.mappings.addDoubt(positionOfLuaNode(keys.origin), guards);
    for (const entry of keys.kind === 'table' ? tableItemsOf(keys) : [keys]) {
      const [key = entry, command] = [tableFieldOf(entry, 1), tableFieldOf(entry, 2)];
      // In lazy.nvim's `keys`, an entry may give a key but no command. Pressing that key only loads the plugin,
      // which then binds the key itself.
      const effectiveCommand = command ? (truthinessOf(command) === false ? undefined : command) : '';
      const defaultDescription = command
        ? undefined
        : createLuaConstant(`Loads ${plugin}, which binds it`, key.origin);
      const option = (name: string): LuaValue | undefined =>
        tableFieldOf(entry, name) ?? (name === 'desc' ? defaultDescription : undefined);
      this.add({ key, command: effectiveCommand, option }, guards);
    }
  }

  /**
   * Record the bindings in a which-key spec. An entry inherits the options of the lists that contain it. An
   * entry without a command only describes a key, and binds nothing.
   */
  readWhichKey(spec: LuaValue | undefined, outer: Guards, ancestors: (LuaValue | undefined)[] = []): void {
    if (!spec || ancestors.includes(spec) || ancestors.length > maxListNestingDepth) return;
    const guards = [...outer, ...guardsImpliedByToggleField(tableFieldOf(spec, 'cond'))];
    if (spec.kind !== 'table' || spec.isOpen) {
      this.mappings.addDoubt(positionOfLuaNode(spec.origin), guards);
      return;
    }
    const items = tableItemsOf(spec);
    const [key, command] = items.filter(({ kind }) => kind !== 'table');
    const option = (name: string): LuaValue | undefined =>
      [spec, ...(name === 'desc' ? [] : ancestors)].map((each) => tableFieldOf(each, name)).find(Boolean);
    // which-key reads a mode string such as `nv` as one mode for each letter.
    if (key && command) this.add({ key, command, option }, guards, (mode) => [...mode]);
    else if (key && constantStringOf(key) === undefined)
      this.mappings.addDoubt(positionOfLuaNode(key.origin), guards);
    for (const item of items.filter(({ kind }) => kind === 'table'))
      this.readWhichKey(item, guards, [spec, ...ancestors]);
  }

  /**
   * Return whether a table is a plugin option such as `mappings = { … }` whose key bindings were not read. Most
   * such options cannot be read, because each plugin has its own format for them.
   */
  isUnreadOption(table: LuaNode): boolean {
    const { parent } = table;
    const name = parent?.type === 'field' ? childByField(parent, 'name') : undefined;
    const target = parent?.type === 'expression_list' ? parent.parent?.children[0]?.children[0] : undefined;
    const field = name ?? childByField(target, 'field');
    return (
      field !== undefined &&
      keysOptionPattern.test(luaNodeText(field)) &&
      table.children.length > 0 &&
      !this.readTables.has(table)
    );
  }

  private add(
    { key, command, option, isOpen }: LuaBinding,
    guards: Guards,
    split = (mode: string): string[] => [mode],
  ): void {
    const spot = positionOfLuaNode(key.origin);
    const [lhs, modes] = [
      constantStringOf(key),
      option('mode') ? constantStringsInLuaValue(option('mode')) : ['n'],
    ];
    const isLocal = truthinessOf(option('buffer')) !== false;
    const places = option('ft') ? constantStringsInLuaValue(option('ft')) : [isLocal ? 'buffer' : ''];
    const text = typeof command === 'object' ? commandOf(command) : command;
    if (typeof command === 'object' && command.kind === 'function' && lhs) {
      command.isCallback = true;
      command.trigger = createHookOrFunctionGuard('after the key', spellOutControlCharacters(lhs));
    }
    // Record a doubt if the key, its modes or its options are unknown. The options matter because one of them
    // may make the binding buffer-local.
    if (lhs === undefined || !modes || !places || (isOpen && !isLocal)) {
      this.mappings.addDoubt(spot, guards, text);
      return;
    }
    const description = constantStringOf(option('desc'));
    this.mappings.add({
      ...spot,
      lhs,
      modes: modes.flatMap(split),
      places,
      command: text,
      description,
      guards,
    });
  }
}
