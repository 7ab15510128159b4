// This module turns a link such as `info:elisp#Hooks` into a web address, for readers without Emacs.
import { splitOnWhitespace } from '../../syntax/org/settings.js';
import type { LinkDestination } from './tree.js';

/** These manuals ship with Emacs, so gnu.org hosts them in one folder. */
const emacsManuals = splitOnWhitespace(`
  ada-mode auth autotype bovine calc ccmode cl dbus dired-x ebrowse ede ediff edt efaq efaq-w32 eglot eieio eintr
  elisp emacs emacs-gnutls emacs-mime epa erc ert eshell eudc eww flymake forms gnus htmlfontify idlwave ido info
  mairix-el message mh-e modus-themes newsticker nxml-mode octave-mode org pcl-cvs pgg rcirc reftex remember sasl sc
  semantic ses sieve smtpmail speedbar srecode todo-mode tramp transient url use-package vip viper vtable widget
  wisent woman`);

const webPagesByManual = new Map([
  ...emacsManuals.map((name) => [name, `emacs/manual/html_mono/${name}.html`] as const),
  ['libc', 'libc/manual/html_mono/libc.html'],
  ['make', 'make/manual/make.html'],
]);

/**
 * Convert a node's name to a URL fragment, by the rule in "HTML Xref Node Name Expansion" in Texinfo's manual.
 */
function fragmentOf(node: string): string {
  const escapeCharacter = (character: string): string =>
    `_${character.codePointAt(0)?.toString(16).padStart(4, '0')}`;
  return node
    .replace(/[^a-z\d \t\n]/giu, escapeCharacter)
    .replace(/[ \t\n]+/g, '-')
    .replace(/^\d/, 'g_t$&');
}

/** Return the destination of an Info link. `written` is the text after `info:`, such as `elisp#Hooks`. */
export function resolveInfoManualLink(written: string): LinkDestination {
  const [, name = '', rest = ''] = /^\(?([^#:)]*)(?:#|::?|\))?(.*)$/s.exec(written) ?? [];
  const node = rest.trim() || 'Top';
  const page = webPagesByManual.get(name);
  return {
    kind: 'manual',
    name,
    node,
    url: page && `https://www.gnu.org/software/${page}#${fragmentOf(node)}`,
  };
}
