// How the comments of a Lisp file read as a document.

import type { Comment, Position, Prose } from '../../code/language.js';
import { readForms, textOf } from '../../code/readers/sexp.js';

const longestForm = 400;
const wellKnownHead =
  /^(?:set[qf]?|setopt|def\w+|require|provide|load|progn|push|lambda|let\*?|elpaca|setup|leaf)$|\w[-/:]+\w/;
const startsRemark = /^(?:see|e\.g|i\.e|or|and|the)\b/;

/** How many of the comments' texts, from that at `from` on, are one piece of Lisp. */
function commentedLisp(texts: readonly string[], from: number): number {
  if (!/^\s*['`]?\(/.test(texts[from] ?? '')) return 0;
  const text = texts.slice(from, from + longestForm).join('\n');
  const [form] = readForms(text, 'emacs', 0, 1).forms;
  const [head] = form?.children ?? [];
  if (!form || !head) return /^\s*\(\w+-[\w-]+|^\s*\((?:setq|def\w+)\s/.test(text) ? 1 : 0;
  const lineEnd = `${text}\n`.indexOf('\n', form.end);
  if (!/^[\s)]*(?:[;(].*)?$/.test(text.slice(form.end, lineEnd))) return 0;
  // "(see the manual)" reads as a form too; code has a head that names a function, or some syntax.
  const hasSyntax = form.children.some(
    (child) => child.kind !== 'atom' || /^[':]/.test(text.charAt(child.start)),
  );
  const name = textOf(text, head);
  const isCode = wellKnownHead.test(name) || (/^[a-z(]/.test(name) && !startsRemark.test(name) && hasSyntax);
  return isCode ? text.slice(0, lineEnd).split('\n').length : 0;
}

/** A line that only gives a Lisp file its standard shape. */
const isLispStructure = ({ text }: Comment, { isAfterCode }: Position): boolean =>
  /^(?:(?:commentary|code|licen[cs]e):?|###\S*autoload)$/i.test(text) ||
  (isAfterCode && /^\S+ ends here\.?$/.test(text));

function roleOfLine(text: string): ReturnType<NonNullable<Prose['roleOfLine']>> {
  if (text.startsWith(';;;###')) return 'prefix';
  if (text.startsWith('(provide ')) return 'sequel';
  if (text === ';;; Commentary:') return 'credits-end';
  return /^;+ *licen[cs]e:?$/i.test(text) ? 'licence' : undefined;
}

export const lispProse = {
  allowsIndentation: true,
  boilerplate: (run, position) => run.filter((comment) => isLispStructure(comment, position)),
  commentedOut: commentedLisp,
  codeHeading: { text: ';;; Code:', pattern: /^;+ *Code:/ },
  roleOfLine,
} satisfies Prose;
