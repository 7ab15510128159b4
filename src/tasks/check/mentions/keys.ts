// This module finds outdated keys in a document's prose. For example, the prose mentions `C-c a`, but the code
// has removed that binding or moved it to another key.

import type { Problem } from '../../../base/diagnostics/diagnostic.js';
import { suggestName } from '../../../base/diagnostics/nearest.js';
import { isOrgOrMarkdownFile } from '../../../base/files/paths.js';
import type { Source } from '../../../base/files/source.js';
import type { InlineCodeWithSourceLine } from '../../../pipeline/export/context.js';
import type { KeyBinding } from '../../../syntax/code/binding.js';
import { languageOf } from '../../../syntax/code/languages.js';
import { isParsedToEnd } from '../../../syntax/code/outline.js';
import { type KeysAndPackages, keysAndPackagesOf } from '../../../syntax/code/setup.js';
import { orgSourceBlocksIn } from './code.js';

/**
 * Return true if inline code looks like a key sequence, such as `C-c a` or `<leader>f`. A single letter or word
 * does not count, because it is usually something else.
 */
export const looksLikeKey = ({ value }: InlineCodeWithSourceLine): boolean =>
  /(?:^| )(?:[ACHMSs]-\S|(?:SPC|TAB|RET|ESC|DEL)(?: |$))|<[\w-]+>|^\S(?: \S)+$/.test(value);

const isKeyOf = ({ key, source }: KeyBinding, written: string): boolean =>
  Boolean(languageOf(source).editor?.isSameKey(written, key));

const outcomeIn = (sources: readonly Source[]): KeysAndPackages =>
  keysAndPackagesOf(
    sources.flatMap((source) =>
      isOrgOrMarkdownFile(source.path) ? orgSourceBlocksIn(source).filter(isParsedToEnd) : source,
    ),
  );

/**
 * Create a function that checks a key mentioned in the prose, such as `C-c a`. The function returns a problem
 * if that key's binding has been removed or moved.
 */
export function createStaleKeyMentionChecker(
  old: readonly Source[],
  now: readonly Source[],
  when: string,
): (code: InlineCodeWithSourceLine) => Problem | undefined {
  const [oldOutcome, newOutcome] = [outcomeIn(old), outcomeIn(now)];
  const [before, after] = [oldOutcome.bindings, newOutcome.bindings];
  const hasComputedKey = ({ unread }: KeysAndPackages, command: string): boolean =>
    unread.some((each) => each.command === command);
  const isSameUse = (a: KeyBinding, b: KeyBinding): boolean => a.command === b.command && a.keymap === b.keymap;
  const lost = before.filter(
    (was) => !after.some((each) => each.key === was.key && each.command === was.command),
  );
  const added = after.filter((each) => !before.some((was) => each.key === was.key && isSameUse(each, was)));
  return ({ value, line }) => {
    const was = lost.find((each) => isKeyOf(each, value));
    const moved = added.filter((each) => each.command !== '' && was?.command === each.command);
    // If the command's key is now computed at run time, it may still be the same key, so report nothing.
    if (!was || (hasComputedKey(newOutcome, was.command) && !hasComputedKey(oldOutcome, was.command)))
      return undefined;
    const newKey = (moved.find((each) => isSameUse(each, was)) ?? moved[0])?.key;
    // If a key is still bound, but to another command, the prose may already be right. Warn only if the prose
    // line has not been edited, and the old command has moved to another key.
    const isOldLine = old.some(
      ({ path, lines }) =>
        path === line.file &&
        lines.includes(now.find((source) => source.path === path)?.lines[line.number - 1] ?? ''),
    );
    if (after.some((each) => isKeyOf(each, value)) && !(newKey && isOldLine)) return undefined;
    return {
      code: 'stale-mention',
      message: `"${value}" ran ${was.command || 'a function'} ${when}, but that binding is gone`,
      ...(newKey && { ...suggestName(value, newKey), hint: `it is now on "${newKey}"` }),
    };
  };
}
