// The shell parser only understands bash, so this module rewrites zsh syntax into its bash equivalent. Every
// rewrite keeps all offsets unchanged, and the published page always shows the original text.

import type { SyntaxNode } from 'unbash';

/**
 * Replace the space before each lone `}` argument with `;`. In zsh, `{ echo hi }` is a complete group, but bash
 * would take the `}` for an argument.
 */
export function addSemicolonsBeforeClosingBraces(text: string, nodes: readonly SyntaxNode[]): string {
  const offsets = nodes
    .flatMap((node) =>
      node.type === 'Command'
        ? [node.name, ...node.args].filter((word) => word?.text === '}' && word.pos > node.pos)
        : [],
    )
    .map((word) => (word?.pos ?? 0) - 1);
  const blanks = new Set(offsets);
  return blanks.size === 0 ? text : text.replace(/[ \t](?=\})/g, (blank, at) => (blanks.has(at) ? ';' : blank));
}

/**
 * In zsh, `repeat 3 {` opens a block, but bash takes the `{` for a plain word. Return the offset of the first
 * command that is misread in this way. The parser itself would report only the unmatched `}` further down.
 */
export const findZshBraceMisreadByBash = (nodes: readonly SyntaxNode[]): number | undefined =>
  nodes.find(
    (node) =>
      (node.type === 'Function' && node.name.text === '{') ||
      (node.type === 'Command' && node.name?.text === 'repeat' && node.args[1]?.text === '{'),
  )?.pos;

/** Return whether a parser error is about a body with no commands, which zsh allows and bash does not. */
export const isEmptyBodyError = (message: string): boolean =>
  /^expected command (?:in (?:brace group|subshell)|after '(?:then|else|do)')/.test(message);

const overwriteWith = (filler: string) => (found: string) => filler.padEnd(found.length, filler.at(-1));

const zshRewrites: [zsh: RegExp, bash: (found: string) => string][] = [
  // Turn an anonymous function, or a short `if` or `while` such as `if [[ … ]] {`, into a plain `{ … }` group.
  // The text before the `{` is replaced with spaces.
  [/(?<=^\s*)(?:\(\)|function(?: *\(\))?)(?= *\{(?:\s|$))/, overwriteWith(' ')],
  [
    /(?<=^\s*)(?:(?:if|while|until) +(?:\[\[.*?\]\]|\(\(.*?\)\))|repeat +\S+)(?= +\{(?:\s|$))/,
    overwriteWith(' '),
  ],
  [/(?<=\} +)(?:always|else|elif +(?:\[\[.*?\]\]|\(\(.*?\)\)))(?= +\{(?:\s|$))/, overwriteWith('&& ')],
  [/(?<=\bfor +\w+)(?: +(?!in\b)\w+)+(?= +in\b)/, overwriteWith('_')],
  [/;\|(?=\s|$)/, overwriteWith(';;')],
  [/(?<=\s)=(?=\()/, overwriteWith('<')],
  [/<\d*-\d*>/, overwriteWith('_')],
  [/&\|(?=\s|$)/, overwriteWith('& ')],
  // Mask parentheses that are part of a pattern: a glob's alternatives or qualifiers, as in `*(.)`, or a group
  // in a `[[ … ]]` test.
  [
    /(?<=[^\s=$<>(;&|]|\[\[.* [=!]?= )\([^\s()'"`;&\\]+\)|(?<![=$<>(])\([^\s()'"`;&\\]+\)(?=[\w*?./$[)-])/,
    overwriteWith('_'),
  ],
];

/**
 * Rewrite one zsh construct as bash, in a line that the parser rejected. Return undefined if the line has none.
 */
export function rewriteZshAsBash(line: string): string | undefined {
  const [pattern, respell] = zshRewrites.find(([each]) => each.test(line)) ?? [];
  return pattern && respell && line.replace(pattern, respell);
}
