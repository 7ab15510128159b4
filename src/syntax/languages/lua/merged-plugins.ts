// This module merges all the specs of each plugin as lazy.nvim does, and records the keys that they bind.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Source } from '../../../base/files/source.js';
import {
  createUnlabelledDeferredCodeGuard,
  type Guards,
  guardLabelsOf,
  isNeverRun,
  neverRunsGuard,
} from '../../code/guards.js';
import type { VimMappingCollector } from '../vim/mappings.js';
import type { LuaFlowAnalyser } from './flow/flow.js';
import { childByField, type LuaNode } from './flow/tree.js';
import { constantStringOf, type LuaValue, tableFieldOf } from './flow/values.js';
import { type LuaKeyCollector, positionOfLuaNode } from './keys.js';
import { guardsImpliedByToggleField, lazyNvimName, type PluginSpec } from './plugins.js';

const repositoryOf = ({ name }: PluginSpec): string => path.posix.basename(name);

/**
 * Return whether a spec's `keys` function discards the keys of earlier specs. lazy.nvim passes those keys as
 * the second argument, so a function with fewer parameters can only replace them.
 */
function replacesKeys({ whole }: PluginSpec): boolean {
  const keys = tableFieldOf(whole, 'keys');
  return keys?.kind === 'function' && (childByField(keys.origin, 'parameters')?.children.length ?? 0) < 2;
}

const containsNode = (outer: LuaNode, inner: LuaNode): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

export class PluginSpecMerger {
  readonly specs: PluginSpec[] = [];
  private processedCount = 0;
  private specsBySource = new Map<Source, PluginSpec[]>();

  constructor(
    private readonly flow: LuaFlowAnalyser,
    private readonly keys: LuaKeyCollector,
    private readonly mappings: VimMappingCollector,
  ) {}

  /** Record the plugins and keys of the specs that have been added since the last call. */
  processNewSpecs(): void {
    const activeSpecs = this.specs.filter(({ guards }) => !isNeverRun(guards));
    // A spec can rename its plugin with a `name` field, and other specs then refer to the plugin by that name.
    const renamed = new Map(
      activeSpecs.flatMap(({ name, whole }) => {
        const given = constantStringOf(tableFieldOf(whole, 'name'));
        return given ? [[name, given]] : [];
      }),
    );
    const pluginOf = (spec: PluginSpec): string => renamed.get(spec.name) ?? repositoryOf(spec);
    const byPlugin = groupBy(activeSpecs, pluginOf);
    for (const spec of this.specs.slice(this.processedCount))
      this.processSpec(spec, byPlugin.get(pluginOf(spec)) ?? []);
    this.specsBySource = groupBy(this.specs, ({ whole }) => whole.origin.source);
    this.processedCount = this.specs.length;
  }

  /**
   * Record one spec, taking the other specs of its plugin into account. lazy.nvim merges them all, and for most
   * fields the last spec takes precedence.
   */
  private processSpec(spec: PluginSpec, all: readonly PluginSpec[]): void {
    const { name, naming, whole, head, isDependency } = spec;
    // A plugin may have several specs, some of them under conditions. Keep the specs that need no condition
    // beyond those of the current spec.
    const own = new Set(spec.guards.map(({ id }) => id));
    const certain = all.filter(
      ({ guards }) => guardLabelsOf(guards.filter(({ id }) => !own.has(id))).length === 0,
    );
    const lastWithEnabled = certain.findLast((each) => tableFieldOf(each.whole, 'enabled'));
    if (lastWithEnabled && !tableFieldOf(whole, 'cond'))
      spec.ownGuards = guardsImpliedByToggleField(tableFieldOf(lastWithEnabled.whole, 'enabled'));
    else if (lastWithEnabled && isNeverRun(lastWithEnabled.ownGuards)) spec.ownGuards = [neverRunsGuard];
    const guards = [...spec.guards, ...spec.ownGuards];
    if (name.includes('/') || !all.some((each) => each.name.includes('/')))
      this.mappings.declarePlugin({
        ...positionOfLuaNode(naming.origin),
        name,
        head,
        isMinor: isDependency,
        guards,
      });

    const later = all.slice(all.indexOf(spec) + 1).filter((each) => certain.includes(each));
    const loaded = createUnlabelledDeferredCodeGuard(`plugin ${repositoryOf(spec)}`);
    for (const field of ['config', 'init', 'opts', 'setup']) {
      const value = tableFieldOf(whole, field);
      const isReplaced = field !== 'opts' && later.some((each) => tableFieldOf(each.whole, field));
      if (value?.kind === 'function') value.trigger = isReplaced ? neverRunsGuard : loaded;
    }
    if (head === lazyNvimName) this.readKeysOf(spec, [...guards, loaded], later.some(replacesKeys));
  }

  private readKeysOf(spec: PluginSpec, guards: Guards, areReplaced: boolean): void {
    const evaluateField = (field: string): LuaValue | undefined => {
      const value = tableFieldOf(spec.whole, field);
      let results: LuaValue[] | undefined = value && [value];
      if (value?.kind === 'function')
        this.flow.withOnlyGuards(guards, () => {
          results = this.flow.apply(value, undefined);
        });
      if (value && !results?.[0] && !isNeverRun(guards))
        this.mappings.addDoubt(positionOfLuaNode(value.origin), guards);
      return results?.[0];
    };
    const keys = evaluateField('keys');
    if (keys && (keys.kind !== 'constant' || constantStringOf(keys)))
      this.keys.readLazyKeys(keys, spec.name, areReplaced ? [neverRunsGuard] : guards);
    if (repositoryOf(spec) === 'which-key.nvim')
      this.keys.readWhichKey(tableFieldOf(evaluateField('opts'), 'spec'), guards);
  }

  /**
   * Return the guards of the plugin specs that contain a node. Code in a spec runs only if its plugin is
   * enabled.
   */
  guardsAround(node: LuaNode): Guards {
    const around =
      this.specsBySource.get(node.source)?.filter(({ whole }) => containsNode(whole.origin, node)) ?? [];
    return around.flatMap(({ ownGuards }) => ownGuards);
  }
}
