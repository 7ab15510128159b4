// The plugins that Lua declares to lazy.nvim, packer, `vim.pack` and the like.

import { deepestList } from '../../code/binding.js';
import { branchGuards, type Guard, type Guards } from '../../code/guards.js';
import type { Definition } from '../../code/reader.js';
import { pluginNamed } from '../vim/plugins.js';
import type { Call } from './flow/expressions.js';
import { partOf, type Syntax, textOf } from './flow/tree.js';
import { fieldOf, itemsOf, stringIn, truthOf, type Value } from './flow/values.js';
import { lastStringIn } from './loads.js';

export const lazyNvim = 'lazy.nvim';

const managers: [callee: RegExp, name: string][] = [
  [/^require\("lazy"\)\.setup$/, lazyNvim],
  [/^(?:require\("packer"\)\.|packer\.)?use$/, 'packer'],
  [/^vim\.pack\.add$/, 'vim.pack'],
  [/^vim\.fn\.plug#$/, 'vim-plug'],
  [/^(?:MiniDeps|require\("mini\.deps"\))\.add$/, 'mini.deps'],
];

export interface Spec {
  /** `owner/repo`, or `repo` alone where a spec adds to one that is declared elsewhere. */
  name: string;
  /** The value that names it, and the whole spec. */
  naming: Value;
  whole: Value;
  head: string;
  isDependency: boolean;
  /** Those around the spec, and those that its own fields such as `enabled` add. */
  guards: Guards;
  ownGuards: Guards;
}

/** A function that only returns an expression stands for that expression. */
function conditionIn({ origin }: Value): string {
  const [only, more] = partOf(origin, 'body')?.children ?? [];
  return textOf((only?.type === 'return_statement' && !more && only.children[0]) || origin);
}

/** The guard for a field that switches something on or off, such as `enabled`. */
export function switchGuards(value: Value | undefined, runsIf = true): Guard[] {
  const truth = value?.kind === 'function' ? { true: true, false: false }[conditionIn(value)] : truthOf(value);
  return value ? branchGuards(conditionIn(value), truth, runsIf) : [];
}

function ownGuardsOf(spec: Value): Guards {
  const isOptional = truthOf(fieldOf(spec, 'optional')) === true;
  return [
    ...switchGuards(fieldOf(spec, 'enabled')),
    ...switchGuards(fieldOf(spec, 'cond')),
    ...switchGuards(fieldOf(spec, 'disable'), false),
    ...(isOptional ? [{ id: spec, words: 'if another spec has the plugin' }] : []),
  ];
}

/** The fields by which a table shows that it is a spec, and no other list of strings. */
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

export const looksLikeSpec = ({ name, whole }: Spec): boolean =>
  /vim/i.test(name) || specFields.some((field) => fieldOf(whole, field));

/** Gives a test that accepts each value once, and none below a depth that no config has. A table can hold itself. */
function visitor(): (value: Value, depth: number) => boolean {
  const seen = new Set<Value>();
  return (value, depth) => depth < deepestList && !seen.has(value) && Boolean(seen.add(value));
}

/** A name, a spec, or a list of either. */
export function specsIn(
  given: Value | undefined,
  head: string,
  guards: Guards,
  isDependency = false,
  visit = visitor(),
  depth = 0,
): Spec[] {
  if (!given || !visit(given, depth)) return [];
  if (given.kind === 'unknown' && given.perhaps)
    return specsIn(
      given.perhaps.value,
      head,
      [...guards, ...given.perhaps.guards],
      isDependency,
      visit,
      depth + 1,
    );
  const items = itemsOf(given);
  const named = ['src', 'url', 'source', 'dir'].map((field) => fieldOf(given, field)).find(Boolean);
  const naming = given.kind !== 'table' ? given : items.length > 1 ? undefined : (items[0] ?? named);
  // `gh('owner/repo')` is the usual way to shorten an address, and `gh` may be defined elsewhere.
  const written = head === 'vim.pack' && naming?.kind === 'unknown' ? lastStringIn(naming) : stringIn(naming);
  const isShort =
    given.kind === 'table' &&
    head === lazyNvim &&
    [...specFields, 'dir'].some((field) => fieldOf(given, field));
  const name =
    written && (pluginNamed(written) ?? (isShort ? written.split('/').findLast(Boolean) : undefined));
  const ownGuards = ownGuardsOf(given);
  const inner = (values: (Value | undefined)[], areDependencies: boolean): Spec[] =>
    values.flatMap((value) =>
      specsIn(value, head, [...guards, ...ownGuards], areDependencies, visit, depth + 1),
    );
  return [
    ...(name && naming
      ? [{ name, naming, whole: given, head, isDependency, guards, ownGuards }]
      : inner(items, isDependency)),
    ...inner([fieldOf(given, 'spec')], isDependency),
    ...inner(
      ['dependencies', 'requires', 'specs', 'depends'].map((field) => fieldOf(given, field)),
      true,
    ),
  ];
}

/** The modules that lazy.nvim is told to import: by a string in the place of all specs, or by a spec's `import`. */
export function importsIn(
  given: Value | undefined,
  guards: Guards,
  visit = visitor(),
  depth = 0,
): { name: string; guards: Guards }[] {
  if (!given || !visit(given, depth)) return [];
  const name = depth === 0 ? (stringIn(given) ?? stringIn(fieldOf(given, 'spec'))) : undefined;
  if (name) return [{ name, guards }];
  if (given.kind === 'unknown')
    return importsIn(given.perhaps?.value, [...guards, ...(given.perhaps?.guards ?? [])], visit, depth + 1);
  const own = [...guards, ...ownGuardsOf(given)];
  const imported = stringIn(fieldOf(given, 'import'));
  return [
    ...(imported ? [{ name: imported, guards: own }] : []),
    ...[...itemsOf(given), fieldOf(given, 'spec')].flatMap((inner) => importsIn(inner, own, visit, depth + 1)),
  ];
}

export function specsGivenTo({ callee, given, guards }: Call): Spec[] {
  const manager = managers.find(([pattern]) => pattern.test(callee))?.[1];
  return manager ? specsIn(given[0], manager, guards) : [];
}

/** The statement, where an expression is all that it returns, assigns or passes to `use`. */
function statementOf(node: Syntax): Syntax {
  const { parent } = node;
  const isOnly = parent?.children.length === 1 && /^(?:expression_list|arguments)$/.test(parent.type);
  const statement = (isOnly && parent.parent) || node;
  return statement.parent?.type === 'variable_declaration' ? statement.parent : statement;
}

/** A spec as a form that `:form` can show. */
export function definitionOf({ name, naming, whole, head, isDependency }: Spec): Definition[] {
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
