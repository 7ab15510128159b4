// `vim.keymap.set`, its older kin, and the `keys` of a lazy.nvim spec.

import type { Source } from '../../../base/files/source.js';
import type { WrittenBinding } from '../../code/binding.js';
import { shortened } from '../../code/binding.js';
import type { Node } from '../../code/readers/grammar/runtime.js';
import { modeName } from '../vim/keys.js';
import { chunkOf, stringIn, tableIn } from './values.js';

/** `skipped` is how many arguments come before the mode. */
const setters = new Map<string, { skipped: number; isLocal?: boolean }>([
  ['vim.keymap.set', { skipped: 0 }],
  ['vim.api.nvim_set_keymap', { skipped: 0 }],
  ['vim.api.nvim_buf_set_keymap', { skipped: 1, isLocal: true }],
]);

export function neovimBindings(root: Node, source: Source): WrittenBinding[] {
  const { values, calls, tables } = chunkOf(root);
  const tableAt = (node: Node | undefined): ReturnType<typeof tableIn> =>
    tableIn(node?.type === 'identifier' ? values.get(node.text) : node);
  const found: WrittenBinding[] = [];
  const add = (
    modes: Node | undefined,
    key: Node,
    command: string,
    options: Node | undefined,
    isLocal = false,
  ): void => {
    const named = tableAt(options)?.named;
    const names = (tableAt(modes)?.positional ?? [modes]).map((mode) =>
      mode ? modeName(stringIn(mode) ?? mode.text) : 'normal',
    );
    const place =
      isLocal || named?.has('buffer') || named?.has('ft') ? ` (${stringIn(named?.get('ft')) ?? 'buffer'})` : '';
    const keymap = [...new Set(names)].join(', ') + place;
    found.push({
      key: stringIn(key),
      command: shortened(command),
      keymap,
      description: stringIn(named?.get('desc')),
      source,
      at: key.startIndex,
    });
  };
  const textOf = (node: Node): string => stringIn(node) ?? node.text;

  for (const { callee, given } of calls) {
    const setter = setters.get(callee);
    const [modes, key, command, options] = setter ? given.slice(setter.skipped) : [];
    if (key && command) add(modes, key, textOf(command), options, setter?.isLocal);
  }
  for (const spec of tables) {
    const plugin = stringIn(spec.positional[0] ?? spec.named.get('url') ?? spec.named.get('dir'));
    const keys = spec.named.get('keys');
    if (!plugin || !keys || keys.type === 'false') continue;
    for (const entry of tableAt(keys)?.positional ?? [keys]) {
      const table = tableIn(entry);
      // Without a command, the key only loads the plugin, which binds it.
      const [key = entry, command] = table?.positional ?? [];
      if (command?.type !== 'false')
        add(table?.named.get('mode'), key, command && command.type !== 'nil' ? textOf(command) : plugin, entry);
    }
  }
  return found;
}
