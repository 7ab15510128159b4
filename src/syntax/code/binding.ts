// Key bindings: the steps by which a config binds and unbinds keys, and what is left bound after all of them.

import { groupBy } from '../../base/collections/group.js';
import type { Source } from '../../base/files/source.js';
import {
  alwaysFollows,
  type Condition,
  conditionsOf,
  excludeEachOther,
  type Guards,
  isOff,
  mayRunAfter,
  namesItsTime,
} from './guards.js';

/** Nobody writes lists of keys or plugins that are deeper, and reading them could overflow the stack. */
export const deepestList = 50;

/** A place in a source. */
export interface Spot {
  source: Source;
  at: number;
}

/** A key and what it does. The spot is where the key is written. */
export interface Action extends Spot {
  /** As the editor spells it. */
  key: string;
  /** Its keystrokes, spelled so that equal ones are equal. */
  strokes: string[];
  /** A name, keys, or the one call that a function makes. It is empty for a function that does more. */
  command: string;
  description?: string;
}

export interface Binding extends Action {
  /** `global`, `org-mode-map (normal)`, `normal, visual` */
  keymap: string;
  conditions: Condition[];
  /** Another place that may bind or unbind the key afterwards. */
  rival?: Spot;
}

/** One key in one mode of one keymap, which holds one command at a time. */
export interface Slot {
  /** The same for all spellings of the key and the keymap. */
  id: string;
  keymap: string;
  mode: string;
  /** The ids of its prefix keys, in an editor where binding one of those removes it. */
  prefixes?: string[];
}

export interface Step extends Spot {
  slots: Slot[];
  guards: Guards;
  /** None where the key is unbound. */
  action?: Action;
}

/** A call that may bind keys, and cannot be read. */
export interface Unread extends Spot {
  guards: Guards;
  /** Where only the key is computed: what it runs. */
  command?: string;
}

export interface Declared extends Spot {
  name: string;
  /** What declares it: `use-package`, `lazy.nvim`. */
  head: string;
  /** It is only installed here, or named as a dependency. */
  isMinor: boolean;
  guards: Guards;
}

/** What the sources of an editor's config do, in the order in which they do it. */
export interface Setup {
  steps: Step[];
  unread: Unread[];
  packages: Declared[];
}

interface Held {
  step: Step;
  slot: Slot;
  isReplaced?: boolean;
  rival?: Spot;
}

/** A key that is bound in this many places which do not replace each other is compared only with the latest of them. */
const mostCompared = 50;

function meet(earlier: Held, later: Held): void {
  const [first, second] = [earlier.step, later.step];
  const isSame = first.action?.command !== '' && first.action?.command === second.action?.command;
  if (alwaysFollows(first.guards, second.guards)) earlier.isReplaced = true;
  else if (!isSame && !excludeEachOther(first.guards, second.guards)) {
    // A row that names a hook or a function says already that it holds only for a time.
    if (!namesItsTime(first.guards, second.guards)) earlier.rival ??= second;
    if (
      !namesItsTime(second.guards, first.guards) &&
      earlier.slot.id === later.slot.id &&
      mayRunAfter(first.guards, second.guards)
    )
      later.rival ??= first;
  }
}

/** The bindings that no later step certainly undoes. `label` names some modes of some keymaps. */
export function settled(
  steps: readonly Step[],
  label: (keymaps: string[], modes: string[]) => string,
): Binding[] {
  const [bySlot, byPrefix] = [new Map<string, Held[]>(), new Map<string, Held[]>()];
  const live = (index: Map<string, Held[]>, id: string): Held[] =>
    index.get(id)?.filter((each) => !each.isReplaced) ?? [];
  const all = steps
    .filter(({ guards }) => !isOff(guards))
    .flatMap((step) =>
      [...new Map(step.slots.map((slot) => [slot.id, slot])).values()].map((slot): Held => ({ step, slot })),
    );
  for (const held of all) {
    const { id, prefixes = [] } = held.slot;
    const earlier = live(bySlot, id).slice(-mostCompared);
    for (const other of [...earlier, ...live(byPrefix, id)]) meet(other, held);
    bySlot.set(id, [...earlier, held]);
    for (const prefix of prefixes) {
      if (!byPrefix.get(prefix)?.push(held)) byPrefix.set(prefix, [held]);
    }
  }
  const kept = all.filter(({ isReplaced }) => !isReplaced);
  return [...groupBy(kept, ({ step }) => step)].flatMap(([{ action, guards }, helds]) => {
    if (!action) return [];
    const modesOf = (some: Held[]): string[] => some.map(({ slot }) => slot.mode).filter(Boolean);
    // The keymaps in which the same modes are left share a row.
    const rows = groupBy([...groupBy(helds, ({ slot }) => slot.keymap)], ([, some]) => String(modesOf(some)));
    return Array.from(rows.values(), (keymaps) => ({
      ...action,
      keymap: label(
        keymaps.map(([keymap]) => keymap),
        modesOf(keymaps[0]?.[1] ?? []),
      ),
      conditions: conditionsOf(guards),
      rival: keymaps.flatMap(([, some]) => some).find(({ rival }) => rival)?.rival,
    }));
  });
}
