// Tells code that is commented out from words about code.
import { readForms, textOf } from './lisp/read.js';

const longestForm = 400;
const wellKnownHead =
  /^(?:set[qf]?|setopt|def\w+|require|provide|load|progn|push|lambda|let\*?|elpaca|setup|leaf)$|\w[-/:]+\w/;
const startsRemark = /^(?:see|e\.g|i\.e|or|and|the)\b/;
const command = /^[a-z][\w.-]*(?: [\w./~=-]+){0,2} (?:--?[a-z][\w=-]*|\|)(?: \S+){0,4}(?<![.,:])$/;
const statement =
  /[;{}]$|^[\w.$[\]]+ ?[-+:]?= ?\S|^[\w.$]+\(.*\)$|^(?:import [\w.]+|from [\w.]+ import .*|(?:def|class) \w+.*:|(?:export|alias|local|const|let|var) \w+ ?=.*|source \S+)$/;

/** How many of the comments' texts, from that at `from` on, are one piece of Lisp. */
export function commentedLisp(texts: readonly string[], from: number): number {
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

/** The same for other languages: a statement, and what is indented under it or closes it. */
export function commentedStatement(texts: readonly string[], from: number, isSpaced = true): number {
  const opening = texts[from] ?? '';
  // People put a space after the mark for words, and none for code. Nor do words have options or pipes.
  const isCommand = isSpaced ? command.test(opening) : /^[a-z@$.[]/.test(opening) && !/^https?:/.test(opening);
  const isSentence = /(?:\w+ ){5}/.test(opening);
  const opensBody = /^\s*(?:if|for|while|with|try|function|local function)\b.*(?::|\b(?:then|do)|\))$/.test(
    opening,
  );
  if (
    !isCommand &&
    (isSentence || !(statement.test(opening.trim()) || (opensBody && /^\s+\S/.test(texts[from + 1] ?? ''))))
  )
    return 0;
  let last = from;
  for (let next = from + 1; next < texts.length; next++) {
    const text = texts[next] ?? '';
    if (
      /^\s+\S|^(?:else:?|el(?:se)?if .*(?::|then)|except.*:|finally:|end|fi|done|esac|[)\]}]+[,;]?)$/.test(text)
    )
      last = next;
    else if (text) break;
  }
  return last - from + 1;
}
