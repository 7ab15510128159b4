// This module models the steps by which a config binds and unbinds keys, and works out which keys are still
// bound after the last step.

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

/**
 * Nested lists of keys or plugins are read only to this depth. Real configs never go deeper, and unlimited
 * recursion could overflow the stack.
 */
export const deepestList = 50;

/** A `SourceOffset` identifies a position in a source by its character offset, `at`. */
export interface Spot {
  source: Source;
  at: number;
}

/** A `KeyAction` pairs a key with the command that it runs. Its offset points to where the key is written. */
export interface Action extends Spot {
  /** The key is stored in the editor's own notation, such as `C-c a`. */
  key: string;
  /** The key's keystrokes are normalised, so that two spellings of one keystroke compare equal. */
  strokes: string[];
  /**
   * The command is a command's name, a key sequence, or the only call in an anonymous function. It is empty for
   * an anonymous function that does more than make one call.
   */
  command: string;
  description?: string;
}

export interface Binding extends Action {
  /**
   * The keymap is stored as a label for display, such as `global`, `org-mode-map (normal)` or `normal, visual`.
   */
  keymap: string;
  conditions: Condition[];
  /** If other code may rebind or unbind the key later, this field holds the position of that code. */
  rival?: Spot;
}

/** A `KeySlot` identifies one key in one mode of one keymap. A slot holds one command at a time. */
export interface Slot {
  /** The id stays the same however the key and the keymap are spelled. */
  id: string;
  keymap: string;
  mode: string;
  /**
   * This field lists the slot ids of the key's prefixes, for editors in which rebinding a prefix removes the
   * keys that start with it.
   */
  prefixes?: string[];
}

export interface Step extends Spot {
  slots: Slot[];
  guards: Guards;
  /** The action is undefined if the step unbinds the key. */
  action?: Action;
}

/** An `UnreadableKeyCall` marks a call that may bind keys, but that cannot be understood without running it. */
export interface Unread extends Spot {
  guards: Guards;
  /** If only the key is computed at run time, this field holds the command that the call binds. */
  command?: string;
}

export interface Declared extends Spot {
  name: string;
  /**
   * The head names the macro or package manager that declares the package, such as `use-package` or
   * `lazy.nvim`.
   */
  head: string;
  /** A declaration is minor if it only installs the package, or only names it as a dependency. */
  isMinor: boolean;
  guards: Guards;
}

/**
 * An `EditorSetup` lists the key bindings and package declarations of a config, in the order in which they run.
 */
export interface Setup {
  steps: Step[];
  unread: Unread[];
  packages: Declared[];
}

/** A `SlotWrite` records one step's effect on one key slot, and whether another step overrides that effect. */
interface SlotWrite {
  step: Step;
  slot: Slot;
  isReplaced?: boolean;
  rival?: Spot;
}

/**
 * A new binding is compared with at most this many earlier bindings of the same key, the most recent ones. The
 * limit avoids quadratic time when a key is bound under many different conditions.
 */
const maxComparedBindings = 50;

/**
 * Compare two steps that affect the same key. Mark the earlier one as replaced if the later one always
 * overrides it, and otherwise record any possible conflict in `rival`.
 */
function recordOverride(earlier: SlotWrite, later: SlotWrite): void {
  const [first, second] = [earlier.step, later.step];
  const isSameCommand = first.action?.command !== '' && first.action?.command === second.action?.command;
  if (alwaysFollows(first.guards, second.guards)) earlier.isReplaced = true;
  else if (!isSameCommand && !excludeEachOther(first.guards, second.guards)) {
    // A binding in a named hook or function gets no `rival`, because its table row already shows that it
    // applies only at certain times.
    if (!namesItsTime(first.guards, second.guards)) earlier.rival ??= second;
    if (
      !namesItsTime(second.guards, first.guards) &&
      earlier.slot.id === later.slot.id &&
      mayRunAfter(first.guards, second.guards)
    )
      later.rival ??= first;
  }
}

/**
 * Return the bindings that remain after all the steps, dropping each one that a later step is certain to undo.
 * The `label` callback builds the display name for a set of keymaps and modes.
 */
export function settled(
  steps: readonly Step[],
  label: (keymaps: string[], modes: string[]) => string,
): Binding[] {
  const [bySlot, byPrefix] = [new Map<string, SlotWrite[]>(), new Map<string, SlotWrite[]>()];
  const activeWrites = (index: Map<string, SlotWrite[]>, id: string): SlotWrite[] =>
    index.get(id)?.filter((each) => !each.isReplaced) ?? [];
  const all = steps
    .filter(({ guards }) => !isOff(guards))
    .flatMap((step) =>
      [...new Map(step.slots.map((slot) => [slot.id, slot])).values()].map(
        (slot): SlotWrite => ({ step, slot }),
      ),
    );
  for (const write of all) {
    const { id, prefixes = [] } = write.slot;
    const earlier = activeWrites(bySlot, id).slice(-maxComparedBindings);
    for (const other of [...earlier, ...activeWrites(byPrefix, id)]) recordOverride(other, write);
    bySlot.set(id, [...earlier, write]);
    for (const prefix of prefixes) {
      if (!byPrefix.get(prefix)?.push(write)) byPrefix.set(prefix, [write]);
    }
  }
  const kept = all.filter(({ isReplaced }) => !isReplaced);
  return [...groupBy(kept, ({ step }) => step)].flatMap(([{ action, guards }, writes]) => {
    if (!action) return [];
    const modesOf = (some: SlotWrite[]): string[] => some.map(({ slot }) => slot.mode).filter(Boolean);
    // Keymaps share a table row if the key is still bound in the same modes in each of them.
    const rows = groupBy([...groupBy(writes, ({ slot }) => slot.keymap)], ([, some]) => String(modesOf(some)));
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
