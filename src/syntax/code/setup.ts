// The keys and packages of some sources, read together, since one file may load, help or overrule another.

import { groupBy } from '../../base/collections/group.js';
import type { Source } from '../../base/files/source.js';
import { type Binding, type Declared, settled, type Unread } from './binding.js';
import { type Guards, isOff, waitingFor } from './guards.js';
import { languageOf } from './languages.js';

/** What is in force once the sources have run, and the places that could not be read. */
export interface Outcome {
  bindings: Binding[];
  unread: Unread[];
  packages: Declared[];
}

/** The order in which files run is not known, unless one of them loads the other. */
export const atAnyTime = (source: Source): Guards => [waitingFor(source)];

/** `startOf` gives the guards of a source that none of the others loads. It fails where a reader gave up before the end. */
export function outcomeOf(sources: readonly Source[], startOf = atAnyTime): Outcome {
  const each = [...groupBy(sources, (source) => languageOf(source).editor)].flatMap(([editor, own]) => {
    if (!editor) return [];
    const { steps, unread, packages } = editor.setupOf(own, startOf);
    return {
      bindings: settled(steps, editor.keymapLabel),
      unread: unread.filter(({ guards }) => !isOff(guards)),
      packages: packages.filter(({ guards }) => !isOff(guards)),
    };
  });
  return {
    bindings: each.flatMap(({ bindings }) => bindings),
    unread: each.flatMap(({ unread }) => unread),
    packages: each.flatMap(({ packages }) => packages),
  };
}
