// A config may bind and unbind the same key several times. This module works out which bindings are left in the
// end.

import { groupBy } from '../../base/collections/group.js';
import type { Source } from '../../base/files/source.js';
import {
  areMutuallyExclusive,
  firstMayRunAfterSecond,
  type GuardDescription,
  type Guards,
  guardLabelsOf,
  hasUnsharedNamedDeferredGuard,
  isNeverRun,
  secondAlwaysRunsAfterFirst,
} from './guards.js';

/**
 * Nested lists of keys or plugins are read only to this depth. Real configs never go deeper, and unlimited
 * recursion could overflow the stack.
 */
export const maxListNestingDepth = 50;

/** A `SourceAndOffset` identifies a position in a source by its character offset, `at`. */
export interface SourceAndOffset {
  source: Source;
  at: number;
}

/**
 * A `KeyWithCommand` pairs a key with the command that it runs, and records where the key is written in the
 * source.
 */
export interface KeyWithCommand extends SourceAndOffset {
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

export interface KeyBinding extends KeyWithCommand {
  /**
   * The keymap is stored as a label for display, such as `global`, `org-mode-map (normal)` or `normal, visual`.
   */
  keymap: string;
  conditions: GuardDescription[];
  /** If other code may later rebind or unbind this key, `rival` is the position of that code. */
  rival?: SourceAndOffset;
}

/**
 * A `KeyInKeymap` identifies one key in one keymap and one mode, such as Vim's normal mode. Only one command
 * can be bound there at a time.
 */
export interface KeyInKeymap {
  /** The id identifies the key and its keymap. Different spellings of the same key get the same id. */
  id: string;
  keymap: string;
  mode: string;
  /**
   * In Emacs, rebinding `C-c a` also removes the longer key `C-c a b`. So a key lists the ids of its prefixes
   * here. The list also has an id for the whole keymap, since clearing a keymap removes all its keys.
   */
  prefixes?: string[];
}

export interface BindOrUnbindOperation extends SourceAndOffset {
  slots: KeyInKeymap[];
  guards: Guards;
  /** `action` holds the key and the command that are bound. It is undefined if the code unbinds the key. */
  action?: KeyWithCommand;
}

/**
 * An `UnresolvedKeyBindingCall` marks a call that may bind keys, but that cannot be understood without running
 * it.
 */
export interface UnresolvedKeyBindingCall extends SourceAndOffset {
  guards: Guards;
  /** `command` is set if the call's command is known, and only its key is computed at run time. */
  command?: string;
}

export interface DeclaredPackage extends SourceAndOffset {
  name: string;
  /**
   * `head` names the macro or package manager that declares the package, such as `use-package` or `lazy.nvim`.
   */
  head: string;
  /**
   * A minor declaration only installs a package, or names it as a dependency. If the package is declared in
   * several places, the table of packages prefers a declaration that is not minor.
   */
  isMinor: boolean;
  guards: Guards;
}

/**
 * An `EditorBindingsAndPackages` lists the key bindings and package declarations of a config, in the order in
 * which they run.
 */
export interface EditorBindingsAndPackages {
  steps: BindOrUnbindOperation[];
  unread: UnresolvedKeyBindingCall[];
  packages: DeclaredPackage[];
}

/**
 * A `SlotWrite` is a single binding or unbinding of one key in one keymap. `isReplaced` is true if later code
 * is certain to override it.
 */
interface SlotWrite {
  step: BindOrUnbindOperation;
  slot: KeyInKeymap;
  isReplaced?: boolean;
  rival?: SourceAndOffset;
}

/**
 * When a key is bound again, only this many of its most recent bindings are checked for being overridden. The
 * limit avoids quadratic time when one key is bound under many different conditions.
 */
const maxComparedBindings = 50;

/**
 * Compare two calls that bind or unbind the same key. If the later call is certain to win, mark the earlier
 * call as replaced. If a call only might be overridden, store the competing call in its `rival` field.
 */
function recordOverride(earlier: SlotWrite, later: SlotWrite): void {
  const [first, second] = [earlier.step, later.step];
  const isSameCommand = first.action?.command !== '' && first.action?.command === second.action?.command;
  if (secondAlwaysRunsAfterFirst(first.guards, second.guards)) earlier.isReplaced = true;
  else if (!isSameCommand && !areMutuallyExclusive(first.guards, second.guards)) {
    // The table of keys normally warns that a row may be replaced by another binding of the same key. A binding
    // inside a named hook or function needs no such warning, because its row already names that hook or
    // function.
    if (!hasUnsharedNamedDeferredGuard(first.guards, second.guards)) earlier.rival ??= second;
    if (
      !hasUnsharedNamedDeferredGuard(second.guards, first.guards) &&
      earlier.slot.id === later.slot.id &&
      firstMayRunAfterSecond(first.guards, second.guards)
    )
      later.rival ??= first;
  }
}

/**
 * Return the key bindings that are left after the whole config has run. A binding is dropped only if later code
 * is certain to undo it. `label` formats keymaps and modes for display, as in `org-mode-map (normal)`.
 */
export function resolveFinalBindings(
  steps: readonly BindOrUnbindOperation[],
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
    // One call can bind a key in several keymaps and modes, and later code may undo some of those bindings.
    // Keymaps that are left with the same modes share one row in the table of keys.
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
