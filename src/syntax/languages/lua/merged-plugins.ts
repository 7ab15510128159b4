// Merges the specs of a config's plugins as lazy.nvim does, and reads the keys that they bind.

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

/** A function for `keys` gets the keys so far as its second parameter. Without that, it can only replace them. */
function replacesKeys({ whole }: Spec): boolean {
  const keys = fieldOf(whole, 'keys');
  return keys?.kind === 'function' && (partOf(keys.origin, 'parameters')?.children.length ?? 0) < 2;
}

const holds = (outer: Syntax, inner: Syntax): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

export class Plugins {
  readonly specs: Spec[] = [];
  private settled = 0;
  private specsBySource = new Map<Source, Spec[]>();

  constructor(
    private readonly flow: Flow,
    private readonly keys: LuaKeys,
    private readonly mappings: Mappings,
  ) {}

  /** Reads the specs that have come since the last call. */
  settle(): void {
    const live = this.specs.filter(({ guards }) => !isOff(guards));
    // A spec may give its plugin another name, by which other specs then know it.
    const renamed = new Map(
      live.flatMap(({ name, whole }) => {
        const given = stringIn(fieldOf(whole, 'name'));
        return given ? [[name, given]] : [];
      }),
    );
    const pluginOf = (spec: Spec): string => renamed.get(spec.name) ?? repositoryOf(spec);
    const byPlugin = groupBy(live, pluginOf);
    for (const spec of this.specs.slice(this.settled))
      this.settleSpec(spec, byPlugin.get(pluginOf(spec)) ?? []);
    this.specsBySource = groupBy(this.specs, ({ whole }) => whole.origin.source);
    this.settled = this.specs.length;
  }

  /** lazy.nvim merges all the specs of one plugin. Of most fields, the last one counts. */
  private settleSpec(spec: Spec, all: readonly Spec[]): void {
    const { name, naming, whole, head, isDependency } = spec;
    // The specs that count whenever this one does.
    const own = new Set(spec.guards.map(({ id }) => id));
    const certain = all.filter(
      ({ guards }) => conditionsOf(guards.filter(({ id }) => !own.has(id))).length === 0,
    );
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
        this.flow.under(guards, () => {
          results = this.flow.apply(value, undefined);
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
  guardsAround(node: Syntax): Guards {
    const around = this.specsBySource.get(node.source)?.filter(({ whole }) => holds(whole.origin, node)) ?? [];
    return around.flatMap(({ ownGuards }) => ownGuards);
  }
}
