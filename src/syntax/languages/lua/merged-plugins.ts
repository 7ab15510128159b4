// This module merges all the specs of each plugin as lazy.nvim does, and records the keys that they bind.

import path from 'node:path';
import { groupBy } from '../../../base/collections/group.js';
import type { Source } from '../../../base/files/source.js';
import { conditionsOf, type Guards, isOff, never, waitingFor } from '../../code/guards.js';
import type { Mappings } from '../vim/mappings.js';
import type { Flow } from './flow/flow.js';
import { partOf, type Syntax } from './flow/tree.js';
import { fieldOf, stringIn, type Value } from './flow/values.js';
import { type LuaKeys, spotOf } from './keys.js';
import { lazyNvim, type Spec, switchGuards } from './plugins.js';

const repositoryOf = ({ name }: Spec): string => path.posix.basename(name);

/**
 * Return whether a spec's `keys` function discards the keys of earlier specs. lazy.nvim passes those keys as
 * the second argument, so a function with fewer parameters can only replace them.
 */
function replacesKeys({ whole }: Spec): boolean {
  const keys = fieldOf(whole, 'keys');
  return keys?.kind === 'function' && (partOf(keys.origin, 'parameters')?.children.length ?? 0) < 2;
}

const containsNode = (outer: Syntax, inner: Syntax): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

export class Plugins {
  readonly specs: Spec[] = [];
  private processedCount = 0;
  private specsBySource = new Map<Source, Spec[]>();

  constructor(
    private readonly flow: Flow,
    private readonly keys: LuaKeys,
    private readonly mappings: Mappings,
  ) {}

  /** Record the plugins and keys of the specs that have been added since the last call. */
  settle(): void {
    const activeSpecs = this.specs.filter(({ guards }) => !isOff(guards));
    // A spec can rename its plugin with a `name` field, and other specs then refer to the plugin by that name.
    const renamed = new Map(
      activeSpecs.flatMap(({ name, whole }) => {
        const given = stringIn(fieldOf(whole, 'name'));
        return given ? [[name, given]] : [];
      }),
    );
    const pluginOf = (spec: Spec): string => renamed.get(spec.name) ?? repositoryOf(spec);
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
  private processSpec(spec: Spec, all: readonly Spec[]): void {
    const { name, naming, whole, head, isDependency } = spec;
    // Find the specs of this plugin that are certain to apply whenever the current spec does.
    const own = new Set(spec.guards.map(({ id }) => id));
    const certain = all.filter(
      ({ guards }) => conditionsOf(guards.filter(({ id }) => !own.has(id))).length === 0,
    );
    const lastWithEnabled = certain.findLast((each) => fieldOf(each.whole, 'enabled'));
    if (lastWithEnabled && !fieldOf(whole, 'cond'))
      spec.ownGuards = switchGuards(fieldOf(lastWithEnabled.whole, 'enabled'));
    else if (lastWithEnabled && isOff(lastWithEnabled.ownGuards)) spec.ownGuards = [never];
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
    const evaluateField = (field: string): Value | undefined => {
      const value = fieldOf(spec.whole, field);
      let results: Value[] | undefined = value && [value];
      if (value?.kind === 'function')
        this.flow.under(guards, () => {
          results = this.flow.apply(value, undefined);
        });
      if (value && !results?.[0] && !isOff(guards)) this.mappings.doubt(spotOf(value.origin), guards);
      return results?.[0];
    };
    const keys = evaluateField('keys');
    if (keys && (keys.kind !== 'constant' || stringIn(keys)))
      this.keys.readLazyKeys(keys, spec.name, areReplaced ? [never] : guards);
    if (repositoryOf(spec) === 'which-key.nvim')
      this.keys.readWhichKey(fieldOf(evaluateField('opts'), 'spec'), guards);
  }

  /**
   * Return the guards of the plugin specs that contain a node. Code in a spec runs only if its plugin is
   * enabled.
   */
  guardsAround(node: Syntax): Guards {
    const around =
      this.specsBySource.get(node.source)?.filter(({ whole }) => containsNode(whole.origin, node)) ?? [];
    return around.flatMap(({ ownGuards }) => ownGuards);
  }
}
