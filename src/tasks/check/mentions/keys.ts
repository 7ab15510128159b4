// Finds the keys in inline code whose binding has gone or moved.

import type { Problem } from '../../../base/diagnostics/diagnostic.js';
import { suggestName } from '../../../base/diagnostics/nearest.js';
import { orNothing } from '../../../base/diagnostics/or-nothing.js';
import { isProse } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { InlineCode } from '../../../pipeline/export/context.js';
import type { Binding } from '../../../syntax/code/binding.js';
import type { Bindings } from '../../../syntax/code/facts.js';
import { bindingsIn } from '../../../syntax/code/facts.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { blocksOf } from './code.js';

/** A letter or a word alone is more often something else. */
export const looksLikeKey = ({ value }: InlineCode): boolean =>
  /(?:^| )(?:[ACHMSs]-\S|(?:SPC|TAB|RET|ESC|DEL)(?: |$))|<[\w-]+>|^\S(?: \S)+$/.test(value);

const isKeyOf = ({ key, source }: Binding, written: string): boolean =>
  Boolean(languageOf(source).keys?.isSame(written, key));

function bindingsOf(sources: readonly Source[]): Bindings[] {
  const readable = (block: Source): boolean => orNothing(() => bindingsIn([block])) !== undefined;
  return bindingsIn(
    sources.flatMap((source) => (isProse(source.path) ? blocksOf(source).filter(readable) : source)),
  );
}

/** Gives the problem with one piece of inline code, if it has one. */
export function staleKeyFinder(
  old: readonly Source[],
  now: readonly Source[],
  when: string,
): (code: InlineCode) => Problem | undefined {
  const [oldBindings, newBindings] = [bindingsOf(old), bindingsOf(now)];
  const [before, after] = [
    oldBindings.flatMap(({ found }) => found),
    newBindings.flatMap(({ found }) => found),
  ];
  const hasComputedKey = (all: Bindings[], command: string): boolean =>
    all.some(({ doubts }) => doubts.some((each) => each.command === command));
  const isSameUse = (a: Binding, b: Binding): boolean => a.command === b.command && a.keymap === b.keymap;
  const lost = before.filter(
    (was) => !after.some((each) => each.key === was.key && each.command === was.command),
  );
  const added = after.filter((each) => !before.some((was) => each.key === was.key && isSameUse(each, was)));
  return ({ value, line }) => {
    const was = lost.find((each) => isKeyOf(each, value));
    const moved = added.filter((each) => was?.command === each.command);
    // It may still be there, under a key that is computed now.
    if (!was || (hasComputedKey(newBindings, was.command) && !hasComputedKey(oldBindings, was.command)))
      return undefined;
    const newKey = (moved.find((each) => isSameUse(each, was)) ?? moved[0])?.key;
    // Where the key now runs something else, a line that was rewritten may well mean that.
    const isOldLine = old.some(
      ({ path, lines }) =>
        path === line.file &&
        lines.includes(now.find((source) => source.path === path)?.lines[line.number - 1] ?? ''),
    );
    if (after.some((each) => isKeyOf(each, value)) && !(newKey && isOldLine)) return undefined;
    return {
      code: 'stale-mention',
      message: `"${value}" ran ${was.command} ${when}, but that binding is gone`,
      ...(newKey && { ...suggestName(value, newKey), hint: `it is now on "${newKey}"` }),
    };
  };
}
