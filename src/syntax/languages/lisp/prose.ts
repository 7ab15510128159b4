// This module holds the rules for turning the comments of a Lisp file into the prose of a document.

import type { CommentPositionInFile, CommentToProseRules, WholeLineComment } from '../../code/language.js';
import { parseLispForms, sexpTextOf } from '../../code/readers/sexp.js';

const maxFormLines = 400;
const likelyOperatorPattern =
  /^(?:set[qf]?|setopt|def\w+|require|provide|load|progn|push|lambda|let\*?|elpaca|setup|leaf)$|\w[-/:]+\w/;
const remarkStartPattern = /^(?:see|e\.g|i\.e|or|and|the)\b/;

/**
 * Count the comment lines, starting at index `from`, that make up one commented-out Lisp form. Return 0 if the
 * comment at `from` is prose.
 */
function countCommentedOutLines(texts: readonly string[], from: number): number {
  if (!/^\s*['`]?\(/.test(texts[from] ?? '')) return 0;
  const text = texts.slice(from, from + maxFormLines).join('\n');
  const [form] = parseLispForms(text, 'emacs', 0, 1).forms;
  const [head] = form?.children ?? [];
  if (!form || !head) return /^\s*\(\w+-[\w-]+|^\s*\((?:setq|def\w+)\s/.test(text) ? 1 : 0;
  const lineEnd = `${text}\n`.indexOf('\n', form.end);
  if (!/^[\s)]*(?:[;(].*)?$/.test(text.slice(form.end, lineEnd))) return 0;
  // A remark such as "(see the manual)" also parses as a form. Treat a form as code only if its first word
  // looks like a function name, or if it contains Lisp syntax such as a quote, a keyword or a nested list.
  const hasSyntax = form.children.some(
    (child) => child.kind !== 'atom' || /^[':]/.test(text.charAt(child.start)),
  );
  const name = sexpTextOf(text, head);
  const isCode =
    likelyOperatorPattern.test(name) || (/^[a-z(]/.test(name) && !remarkStartPattern.test(name) && hasSyntax);
  return isCode ? text.slice(0, lineEnd).split('\n').length : 0;
}

/**
 * Tell whether a comment is a standard Lisp boilerplate line, such as `;;; Code:` or `;;; init.el ends here`.
 */
const isBoilerplateComment = ({ text }: WholeLineComment, { isAfterCode }: CommentPositionInFile): boolean =>
  /^(?:(?:commentary|code|licen[cs]e):?|###\S*autoload)$/i.test(text) ||
  (isAfterCode && /^\S+ ends here\.?$/.test(text));

function roleOfLine(text: string): ReturnType<NonNullable<CommentToProseRules['roleOfLine']>> {
  if (text.startsWith(';;;###')) return 'prefix';
  if (text.startsWith('(provide ')) return 'sequel';
  if (text === ';;; Commentary:') return 'credits-end';
  return /^;+ *licen[cs]e:?$/i.test(text) ? 'licence' : undefined;
}

export const lispCommentProseRules = {
  allowsIndentation: true,
  boilerplate: (run, position) => run.filter((comment) => isBoilerplateComment(comment, position)),
  commentedOut: countCommentedOutLines,
  codeHeading: { text: ';;; Code:', pattern: /^;+ *Code:/ },
  roleOfLine,
} satisfies CommentToProseRules;
