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
  hasUnsharedHookOrFunction,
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

/**
 * A `KeyAction` pairs a key with the command that it runs, and records where the key is written in the source.
 */
export interface KeyAction extends SourceOffset {
  /** The key is stored in the editor's own notation, such as `C-c a`. */
  key: string;
  /**
   * `strokes` splits the key into keystrokes. Each is normalised, so that two spellings of one keystroke
   * compare equal.
   */
  strokes: string[];
  /**
   * `command` says what the key runs: a named command or another key sequence. If the key runs an anonymous
   * function that makes a single call, `command` is that call. For any other anonymous function it is empty.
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
  /** `rival` points to other code that may later rebind or unbind the same key. */
  rival?: SourceOffset;
}

/** A `KeySlot` identifies one key in one mode of one keymap. A slot holds one command at a time. */
export interface KeySlot {
  /** Two slots have the same id if they mean the same key in the same keymap, however those are spelled. */
  id: string;
  keymap: string;
  mode: string;
  /**
   * In Emacs, rebinding `C-c a` also removes the longer key `C-c a b`. `prefixes` lists the ids of the slots
   * whose rebinding removes this key: the key's prefixes, and an id for its whole keymap.
   */
  prefixes?: string[];
}

export interface BindingStep extends SourceOffset {
  slots: KeySlot[];
  guards: Guards;
  /** A step that binds a key has an `action`. A step that unbinds a key has none. */
  action?: KeyAction;
}

/** An `UnreadableKeyCall` marks a call that may bind keys, but that cannot be understood without running it. */
export interface UnreadableKeyCall extends SourceOffset {
  guards: Guards;
  /** If a call's key is computed at run time but its command is known, `command` holds that command. */
  command?: string;
}

export interface DeclaredPackage extends SourceOffset {
  name: string;
  /**
   * `head` names the macro or package manager that declares the package, such as `use-package` or `lazy.nvim`.
   */
  head: string;
  /**
   * A package declaration counts as minor if it only installs the package, or only names it as a dependency.
   */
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

/**
 * A `SlotWrite` records that one step binds or unbinds one key in one keymap, and whether another step
 * overrides it.
 */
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
 * Compare two steps that bind or unbind the same key. If the later step always overrides the earlier one, mark
 * the earlier one as replaced. If one step only might override the other, record it as the other's `rival`.
 */
function recordOverride(earlier: SlotWrite, later: SlotWrite): void {
  const [first, second] = [earlier.step, later.step];
  const isSameCommand = first.action?.command !== '' && first.action?.command === second.action?.command;
  if (alwaysRunsAfter(first.guards, second.guards)) earlier.isReplaced = true;
  else if (!isSameCommand && !areMutuallyExclusive(first.guards, second.guards)) {
    // Do not flag a binding inside a named hook or function as possibly replaced. The table of keys already
    // shows that such a binding applies only at certain times.
    if (!hasUnsharedHookOrFunction(first.guards, second.guards)) earlier.rival ??= second;
    if (
      !hasUnsharedHookOrFunction(second.guards, first.guards) &&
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
    // One call can bind a key in several keymaps. Those keymaps share a row in the table of keys if the binding
    // survives in the same modes in each.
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
