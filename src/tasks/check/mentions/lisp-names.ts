// The names that Lisp code defines, declares or sets, and those that it has at all.
import { lineAtOffset, type Source } from '../../../base/files/source.js';
import { definitionsOf } from '../../../syntax/code/definitions.js';
import { descend, type Form, formsOf, textOf } from '../../../syntax/code/lisp.js';

export interface Declaration {
  name: string;
  /** What declares it: `defun`, `setq`, `class`. */
  head: string;
  line: number;
  /** What it is defined as, or set to. */
  body: string;
}

const setsInPairs = /^(?:set[qf](?:-default|-local|!)?|setopt!?|csetq|general-setq|set!)$/;
const setsQuotedName =
  /^(?:f?set|set-default(?:-toplevel-value)?|set-variable|customize-(?:set|save)-variable|autoload|provide)$/;
const setsInLists = /^custom-(?:theme-)?set-(?:variables|faces)$/;
const bindsLocals = /^(?:(?:[\w-]+-)?let\*?|lambda|dolist|dotimes)$/;
/** These name something that is defined elsewhere, and only use it. */
const onlyUses = /eval-after-load$|^after!$|^def(?:ine-)?advice$|^general-def|-keys?\*?$|-of-defun/;

/** A name in the text, and the form that gives it its meaning. */
type Naming = [name: Form | undefined, meaning: Form | undefined];

const wordOf = (text: string, form: Form | undefined): string =>
  form?.kind === 'atom' ? textOf(text, form) : '';

const byFirstWord = (list: Form): Naming => [list.children[0], list.children[1]];

/** `:custom (a 1) (b 2)`, or `:custom ((a 1) (b 2))`, up to the next keyword. */
function customizations(text: string, parts: Form[]): Naming[] {
  let keyword = '';
  return parts.flatMap((part) => {
    if (wordOf(text, part).startsWith(':')) keyword = wordOf(text, part);
    if (part.kind !== 'list' || !/^:custom(?:-face)?$/.test(keyword)) return [];
    return part.children[0]?.kind === 'list' ? part.children.map(byFirstWord) : [byFirstWord(part)];
  });
}

function settingsIn(text: string, head: string, parts: Form[]): Naming[] {
  if (setsInPairs.test(head))
    return parts.flatMap((part, index) => (index % 2 ? [] : [[part, parts[index + 1]]]));
  if (setsInLists.test(head)) return parts.map(byFirstWord);
  const isNamed = head === 'declare-function' || (setsQuotedName.test(head) && parts[0]?.prefix);
  return isNamed ? [[parts[0], parts[1]]] : customizations(text, parts);
}

function localsIn(text: string, head: string, parts: Form[]): string[] {
  const isFunction = /def(?:un|macro|subst|method)$/.test(head);
  const list = isFunction ? parts[1] : bindsLocals.test(head) ? parts[0] : undefined;
  const bindings = (list?.children ?? []).slice(0, head.startsWith('do') ? 1 : undefined);
  return bindings.map((binding) => wordOf(text, binding.children[0] ?? binding));
}

export function lispDeclarations(source: Source): Declaration[] {
  const { text } = source;
  const defined = definitionsOf(source)
    .filter(({ head }) => !onlyUses.test(head) && !setsInPairs.test(head))
    .map(({ name, head, form }) => ({
      name,
      head,
      line: lineAtOffset(source, form.start),
      body: text.slice(form.children[1]?.end, form.end - 1),
    }));
  const boundUntil = new Map<string, number>();
  const isCode = ({ prefix }: Form): boolean => prefix !== "'";
  const set = descend(formsOf(source), isCode)
    .filter(isCode)
    .flatMap((form) => {
      const [operator, ...parts] = form.children;
      const head = wordOf(text, operator);
      for (const local of localsIn(text, head, parts)) {
        boundUntil.set(local, Math.max(form.end, boundUntil.get(local) ?? 0));
      }
      return settingsIn(text, head, parts).flatMap(([subject, meaning]): Declaration[] => {
        const name = wordOf(text, subject);
        if (!subject || !name || subject.start < (boundUntil.get(name) ?? 0)) return [];
        const body = meaning ? text.slice(meaning.start, meaning.end) : '';
        return [{ name, head, line: lineAtOffset(source, subject.start), body }];
      });
    });
  return [...defined, ...set];
}

/** A string counts where it is the name and no more, as in `(load "name")`; a docstring that mentions it does not. */
export function lispNames(source: Source): string[] {
  return descend(formsOf(source)).flatMap((form) => {
    if (form.kind === 'string') return textOf(source.text, form).slice(1, -1);
    return wordOf(source.text, form) || [];
  });
}
