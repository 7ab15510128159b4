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
/** What follows these is a list of locals, one local and its value, or one local. */
const bindsMany = /^(?:(?:[\w-]+-)?let\*?|lambda|cl-do\*?|(?:cl-)?(?:destructuring|multiple-value)-bind)$/;
const bindsFirst = /^(?:cl-|seq-)?do(?:list|times|seq)$/;
const bindsOne = /^condition-case/;
/** These name something that is defined elsewhere, and only use it. */
const onlyUses =
  /eval-after-load$|^after!$|^def(?:ine-)?advice$|^define-abbrev$|^general-def|-keys?\*?$|-of-defun/;

/** A name in the text, and the form that gives it its meaning. */
type Naming = [name: Form | undefined, meaning: Form | undefined];

const wordOf = (text: string, form: Form | undefined): string =>
  form?.kind === 'atom' ? textOf(text, form) : '';

/** A symbol, or what a string holds. */
const nameOf = (text: string, form: Form | undefined): string =>
  form?.kind === 'string' ? textOf(text, form).slice(1, -1) : wordOf(text, form);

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
  const isQuoted = setsQuotedName.test(head) && parts[0]?.prefix;
  const isEnvironment = head === 'setenv' && parts[0]?.kind === 'string';
  return head === 'declare-function' || isQuoted || isEnvironment
    ? [[parts[0], parts[1]]]
    : customizations(text, parts);
}

function bindingsIn(text: string, head: string, parts: Form[]): Form[] {
  if (/def(?:un|macro|subst|method)$/.test(head)) return parts[1]?.children ?? [];
  if (bindsMany.test(head)) return parts[0]?.children ?? [];
  if (bindsFirst.test(head)) return parts[0]?.children.slice(0, 1) ?? [];
  if (bindsOne.test(head)) return parts.slice(0, 1);
  if (!/^(?:cl-)?loop$/.test(head)) return [];
  return parts.filter((_, index) => /^:?(?:with|for|into)$/.test(wordOf(text, parts[index - 1])));
}

function localsIn(text: string, head: string, parts: Form[]): string[] {
  return bindingsIn(text, head, parts).map((binding) => wordOf(text, binding.children[0] ?? binding));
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
        const name = nameOf(text, subject);
        if (!subject || !name || subject.start < (boundUntil.get(name) ?? 0)) return [];
        const body = meaning ? text.slice(meaning.start, meaning.end) : '';
        return [{ name, head, line: lineAtOffset(source, subject.start), body }];
      });
    });
  return [...defined, ...set];
}

/** A string counts where it is the name and no more, as in `(load "name")`; a docstring that mentions it does not. */
export function lispNames(source: Source): string[] {
  return descend(formsOf(source)).flatMap((form) => nameOf(source.text, form) || []);
}
