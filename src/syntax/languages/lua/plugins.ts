// This module finds the plugins that Lua code declares to a plugin manager, such as lazy.nvim, packer or
// `vim.pack`.

import { maxListNestingDepth } from '../../code/binding.js';
import { type Guard, type Guards, guardsForConditionalBranch } from '../../code/guards.js';
import type { Definition } from '../../code/reader.js';
import { parsePluginName } from '../vim/plugins.js';
import type { CallToExternalFunction } from './flow/expressions.js';
import { childByField, type LuaNode, luaNodeText } from './flow/tree.js';
import { constantStringOf, type LuaValue, tableFieldOf, tableItemsOf, truthinessOf } from './flow/values.js';
import { guessStringValue } from './loads.js';

export const lazyNvimName = 'lazy.nvim';

const pluginManagers: [callee: RegExp, name: string][] = [
  [/^require\("lazy"\)\.setup$/, lazyNvimName],
  [/^(?:require\("packer"\)\.|packer\.)?use$/, 'packer'],
  [/^vim\.pack\.add$/, 'vim.pack'],
  [/^vim\.fn\.plug#$/, 'vim-plug'],
  [/^(?:MiniDeps|require\("mini\.deps"\))\.add$/, 'mini.deps'],
];

/** A `PluginSpec` is one declaration of a plugin, such as `{ 'folke/which-key.nvim', opts = {} }`. */
export interface PluginSpec {
  /** The plugin's name is `owner/repo`, or just `repo` if the spec extends one that is declared elsewhere. */
  name: string;
  /** `naming` is the Lua value that gives the plugin's name, and `whole` is the value of the entire spec. */
  naming: LuaValue;
  whole: LuaValue;
  /** `head` is the name of the plugin manager, such as `lazy.nvim`. */
  head: string;
  isDependency: boolean;
  /**
   * `guards` come from the code around the spec. `ownGuards` come from the spec's own fields, such as
   * `enabled`.
   */
  guards: Guards;
  ownGuards: Guards;
}

/**
 * Return the source text of a spec's condition, such as the value of `enabled`. For `function() return x end`,
 * return just `x`.
 */
function conditionTextOf({ origin }: LuaValue): string {
  const [only, more] = childByField(origin, 'body')?.children ?? [];
  return luaNodeText((only?.type === 'return_statement' && !more && only.children[0]) || origin);
}

/** Return the guards implied by a spec field that turns something on or off, such as `enabled` or `cond`. */
export function guardsImpliedByToggleField(value: LuaValue | undefined, runsIf = true): Guard[] {
  const truth =
    value?.kind === 'function' ? { true: true, false: false }[conditionTextOf(value)] : truthinessOf(value);
  return value ? guardsForConditionalBranch(conditionTextOf(value), truth, runsIf) : [];
}

function ownGuardsOf(spec: LuaValue): Guards {
  const isOptional = truthinessOf(tableFieldOf(spec, 'optional')) === true;
  return [
    ...guardsImpliedByToggleField(tableFieldOf(spec, 'enabled')),
    ...guardsImpliedByToggleField(tableFieldOf(spec, 'cond')),
    ...guardsImpliedByToggleField(tableFieldOf(spec, 'disable'), false),
    ...(isOptional ? [{ id: spec, words: 'if another spec has the plugin' }] : []),
  ];
}

/** A table with any of these fields is taken to be a plugin spec, rather than an ordinary list of strings. */
const specFields = [
  'opts',
  'config',
  'init',
  'dependencies',
  'event',
  'cmd',
  'ft',
  'keys',
  'lazy',
  'build',
  'enabled',
  'priority',
  'version',
  'branch',
];

export const looksLikePluginSpec = ({ name, whole }: PluginSpec): boolean =>
  /vim/i.test(name) || specFields.some((field) => tableFieldOf(whole, field));

/**
 * Create a predicate that accepts each value only once, and rejects values nested too deeply. This stops the
 * recursion on a table that contains itself.
 */
function createVisitCheck(): (value: LuaValue, depth: number) => boolean {
  const seen = new Set<LuaValue>();
  return (value, depth) => depth < maxListNestingDepth && !seen.has(value) && Boolean(seen.add(value));
}

/**
 * Return the plugin specs in a Lua value, including dependencies. The value may be a plugin's name, a spec
 * table, or a list of either.
 */
export function findPluginSpecs(
  given: LuaValue | undefined,
  head: string,
  guards: Guards,
  isDependency = false,
  shouldVisit = createVisitCheck(),
  depth = 0,
): PluginSpec[] {
  if (!given || !shouldVisit(given, depth)) return [];
  if (given.kind === 'unknown' && given.perhaps)
    return findPluginSpecs(
      given.perhaps.value,
      head,
      [...guards, ...given.perhaps.guards],
      isDependency,
      shouldVisit,
      depth + 1,
    );
  const items = tableItemsOf(given);
  const named = ['src', 'url', 'source', 'dir'].map((field) => tableFieldOf(given, field)).find(Boolean);
  const naming = given.kind !== 'table' ? given : items.length > 1 ? undefined : (items[0] ?? named);
  // Configs for `vim.pack` often build a URL with a helper such as `gh('owner/repo')`, which may be defined in
  // another file. Fall back on the string literal in the call.
  const written =
    head === 'vim.pack' && naming?.kind === 'unknown' ? guessStringValue(naming) : constantStringOf(naming);
  const allowsShortName =
    given.kind === 'table' &&
    head === lazyNvimName &&
    [...specFields, 'dir'].some((field) => tableFieldOf(given, field));
  const name =
    written &&
    (parsePluginName(written) ?? (allowsShortName ? written.split('/').findLast(Boolean) : undefined));
  const ownGuards = ownGuardsOf(given);
  const inner = (values: (LuaValue | undefined)[], areDependencies: boolean): PluginSpec[] =>
    values.flatMap((value) =>
      findPluginSpecs(value, head, [...guards, ...ownGuards], areDependencies, shouldVisit, depth + 1),
    );
  return [
    ...(name && naming
      ? [{ name, naming, whole: given, head, isDependency, guards, ownGuards }]
      : inner(items, isDependency)),
    ...inner([tableFieldOf(given, 'spec')], isDependency),
    ...inner(
      ['dependencies', 'requires', 'specs', 'depends'].map((field) => tableFieldOf(given, field)),
      true,
    ),
  ];
}

/**
 * Return the modules that lazy.nvim imports plugin specs from. A config names them in `setup("plugins")`, or in
 * a spec such as `{ import = "plugins" }`.
 */
export function findLazyNvimImports(
  given: LuaValue | undefined,
  guards: Guards,
  shouldVisit = createVisitCheck(),
  depth = 0,
): { name: string; guards: Guards }[] {
  if (!given || !shouldVisit(given, depth)) return [];
  const name =
    depth === 0 ? (constantStringOf(given) ?? constantStringOf(tableFieldOf(given, 'spec'))) : undefined;
  if (name) return [{ name, guards }];
  if (given.kind === 'unknown')
    return findLazyNvimImports(
      given.perhaps?.value,
      [...guards, ...(given.perhaps?.guards ?? [])],
      shouldVisit,
      depth + 1,
    );
  const own = [...guards, ...ownGuardsOf(given)];
  const imported = constantStringOf(tableFieldOf(given, 'import'));
  return [
    ...(imported ? [{ name: imported, guards: own }] : []),
    ...[...tableItemsOf(given), tableFieldOf(given, 'spec')].flatMap((inner) =>
      findLazyNvimImports(inner, own, shouldVisit, depth + 1),
    ),
  ];
}

export function pluginSpecsInCall({ callee, args, guards }: CallToExternalFunction): PluginSpec[] {
  const manager = pluginManagers.find(([pattern]) => pattern.test(callee))?.[1];
  return manager ? findPluginSpecs(args[0], manager, guards) : [];
}

/**
 * If a statement holds nothing but one plugin spec, return that statement. Examples are `return { … }`,
 * `local spec = { … }` and `use { … }`. Otherwise return the spec's own node.
 */
function statementOf(node: LuaNode): LuaNode {
  const { parent } = node;
  const isOnly = parent?.children.length === 1 && /^(?:expression_list|arguments)$/.test(parent.type);
  const statement = (isOnly && parent.parent) || node;
  return statement.parent?.type === 'variable_declaration' ? statement.parent : statement;
}

/**
 * Convert a plugin spec to a definition that `:form` can show. A spec without an `owner/repo` name yields none.
 */
export function pluginSpecToDefinitions({ name, naming, whole, head, isDependency }: PluginSpec): Definition[] {
  const [, repository] = name.split('/');
  if (!repository) return [];
  const { start, end } = statementOf(whole.origin);
  const at = naming.origin.start >= start && naming.origin.end <= end ? naming.origin : whole.origin;
  const role = isDependency ? 'install' : 'definition';
  const body = { start: at.end, end };
  return [
    { name, aliases: [repository], head, kind: 'package', role, form: { start, end }, at: at.start, body },
  ];
}
