// The keys that some sources bind. Nothing is evaluated.
import type { Source } from '../../../base/files/source.js';
import { languageOf } from '../languages.js';
import type { Binding } from './binding.js';
import { emacsBindings } from './emacs.js';
import { neovimBindings } from './neovim.js';
import { vimBindings } from './vim.js';

/** In the order of the sources and their text. It fails for Lisp that cannot be read. */
export function bindingsIn(sources: readonly Source[]): Binding[] {
  const inLisp = emacsBindings(sources.filter((source) => languageOf(source).lisp === 'emacs'));
  return sources.flatMap((source) => {
    const { name, lisp } = languageOf(source);
    const read =
      lisp === 'emacs' ? inLisp : name === 'lua' ? neovimBindings : name === 'vim' ? vimBindings : undefined;
    return read?.(source).sort((a, b) => a.at - b.at) ?? [];
  });
}
