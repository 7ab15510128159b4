// This module works out the key bindings and packages of a group of sources. The sources are read together,
// because one file may load another, define helpers for it, or override its keys.

import { groupBy } from '../../base/collections/group.js';
import type { Source } from '../../base/files/source.js';
import {
  type DeclaredPackage,
  type KeyBinding,
  resolveFinalBindings,
  type UnresolvedKeyBindingCall,
} from './binding.js';
import { createUnlabelledDeferredCodeGuard, type Guards, isNeverRun } from './guards.js';
import { languageOf } from './languages.js';

/**
 * `KeysAndPackages` holds the key bindings and packages that are in effect after the sources have run, and the
 * calls that could not be understood.
 */
export interface KeysAndPackages {
  bindings: KeyBinding[];
  unread: UnresolvedKeyBindingCall[];
  packages: DeclaredPackage[];
}

/**
 * Return guards which say that a source may run at any time. This is the default, because the order of two
 * files is unknown unless one file loads the other.
 */
export const createMayRunAnyTimeGuards = (source: Source): Guards => [
  createUnlabelledDeferredCodeGuard(source),
];

/**
 * Return the key bindings and packages that are in effect after the sources have run. `startOf` says when a
 * file runs if no other file loads it. Throw a `Failure` if a file cannot be parsed to its end.
 */
export function keysAndPackagesOf(
  sources: readonly Source[],
  startOf = createMayRunAnyTimeGuards,
): KeysAndPackages {
  const perEditor = [...groupBy(sources, (source) => languageOf(source).editor)].flatMap(
    ([editor, editorSources]) => {
      if (!editor) return [];
      const { steps, unread, packages } = editor.setupOf(editorSources, startOf);
      return {
        bindings: resolveFinalBindings(steps, editor.keymapLabel),
        unread: unread.filter(({ guards }) => !isNeverRun(guards)),
        packages: packages.filter(({ guards }) => !isNeverRun(guards)),
      };
    },
  );
  return {
    bindings: perEditor.flatMap(({ bindings }) => bindings),
    unread: perEditor.flatMap(({ unread }) => unread),
    packages: perEditor.flatMap(({ packages }) => packages),
  };
}
