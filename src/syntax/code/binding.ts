// This module models the steps by which a config binds and unbinds keys, and works out which keys are still
// bound after the last step.

import { groupBy } from '../../base/collections/group.js';
import type { Source } from '../../base/files/source.js';
import {
  alwaysRunsAfter,
  areMutuallyExclusive,
  type GuardLabel,
  type Guards,
  guardLabelsOf,
  isInSeparateNamedCallback,
  isNeverRun,
  mayRunAfter,
} from './guards.js';

/**
 * Nested lists of keys or plugins are read only to this depth. Real configs never go deeper, and unlimited
 * recursion could overflow the stack.
 */
export const maxKeyListDepth = 50;

/** A `SourceOffset` identifies a position in a source by its character offset, `at`. */
export interface SourceOffset {
  source: Source;
  at: number;
}

/** A `KeyAction` pairs a key with the command that it runs. Its offset points to where the key is written. */
export interface KeyAction extends SourceOffset {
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

export interface KeyBinding extends KeyAction {
  /**
   * The keymap is stored as a label for display, such as `global`, `org-mode-map (normal)` or `normal, visual`.
   */
  keymap: string;
  conditions: GuardLabel[];
  /** If other code may rebind or unbind the key later, this field holds the position of that code. */
  rival?: SourceOffset;
}

/** A `KeySlot` identifies one key in one mode of one keymap. A slot holds one command at a time. */
export interface KeySlot {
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

export interface BindingStep extends SourceOffset {
  slots: KeySlot[];
  guards: Guards;
  /** The action is undefined if the step unbinds the key. */
  action?: KeyAction;
}

/** An `UnreadableKeyCall` marks a call that may bind keys, but that cannot be understood without running it. */
export interface UnreadableKeyCall extends SourceOffset {
  guards: Guards;
  /** If only the key is computed at run time, this field holds the command that the call binds. */
  command?: string;
}

export interface DeclaredPackage extends SourceOffset {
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
export interface EditorSetup {
  steps: BindingStep[];
  unread: UnreadableKeyCall[];
  packages: DeclaredPackage[];
}

/** A `SlotWrite` records one step's effect on one key slot, and whether another step overrides that effect. */
interface SlotWrite {
  step: BindingStep;
  slot: KeySlot;
  isReplaced?: boolean;
  rival?: SourceOffset;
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
  if (alwaysRunsAfter(first.guards, second.guards)) earlier.isReplaced = true;
  else if (!isSameCommand && !areMutuallyExclusive(first.guards, second.guards)) {
    // A binding in a named hook or function gets no `rival`, because its table row already shows that it
    // applies only at certain times.
    if (!isInSeparateNamedCallback(first.guards, second.guards)) earlier.rival ??= second;
    if (
      !isInSeparateNamedCallback(second.guards, first.guards) &&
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
export function resolveFinalBindings(
  steps: readonly BindingStep[],
  label: (keymaps: string[], modes: string[]) => string,
): KeyBinding[] {
  const [bySlot, byPrefix] = [new Map<string, SlotWrite[]>(), new Map<string, SlotWrite[]>()];
  const activeWrites = (index: Map<string, SlotWrite[]>, id: string): SlotWrite[] =>
    index.get(id)?.filter((each) => !each.isReplaced) ?? [];
  const all = steps
    .filter(({ guards }) => !isNeverRun(guards))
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
      conditions: guardLabelsOf(guards),
      rival: keymaps.flatMap(([, some]) => some).find(({ rival }) => rival)?.rival,
    }));
  });
}
