// The parser reads bash. Where zsh has another spelling for something that bash has too, this gives bash's.
// No character changes its offset, and the page always gets the text as it is written.

import type { SyntaxNode } from 'unbash';

/** To zsh, a lone `}` closes a group even where bash takes it for an argument. Gives the text with a `;` before each. */
export function withClosedGroups(text: string, nodes: readonly SyntaxNode[]): string {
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

/** Where bash takes a `{` for a word, and zsh for the start of a body. Bash would report only the `}` that is left over. */
export const misreadOpening = (nodes: readonly SyntaxNode[]): number | undefined =>
  nodes.find(
    (node) =>
      (node.type === 'Function' && node.name.text === '{') ||
      (node.type === 'Command' && node.name?.text === 'repeat' && node.args[1]?.text === '{'),
  )?.pos;

/** Unlike bash, zsh allows a body with no command. */
export const isAboutEmptyBody = (message: string): boolean =>
  /^expected command (?:in (?:brace group|subshell)|after '(?:then|else|do)')/.test(message);

const filled = (filler: string) => (found: string) => filler.padEnd(found.length, filler.at(-1));

const spellings: [zsh: RegExp, bash: (found: string) => string][] = [
  // An anonymous function runs at once, and so does the body of a short `if` or `while`: each is a group.
  [/(?<=^\s*)(?:\(\)|function(?: *\(\))?)(?= *\{(?:\s|$))/, filled(' ')],
  [/(?<=^\s*)(?:(?:if|while|until) +(?:\[\[.*?\]\]|\(\(.*?\)\))|repeat +\S+)(?= +\{(?:\s|$))/, filled(' ')],
  [/(?<=\} +)(?:always|else|elif +(?:\[\[.*?\]\]|\(\(.*?\)\)))(?= +\{(?:\s|$))/, filled('&& ')],
  [/(?<=\bfor +\w+)(?: +(?!in\b)\w+)+(?= +in\b)/, filled('_')],
  [/;\|(?=\s|$)/, filled(';;')],
  [/(?<=\s)=(?=\()/, filled('<')],
  [/<\d*-\d*>/, filled('_')],
  [/&\|(?=\s|$)/, filled('& ')],
  // Parentheses that touch a word belong to it, as a glob's alternatives or qualifiers. So do those in a test's pattern.
  [
    /(?<=[^\s=$<>(;&|]|\[\[.* [=!]?= )\([^\s()'"`;&\\]+\)|(?<![=$<>(])\([^\s()'"`;&\\]+\)(?=[\w*?./$[)-])/,
    filled('_'),
  ],
];

/** For a line at which the parser has stopped: the line with one more thing spelled as in bash, if there is one. */
export function inBashSpelling(line: string): string | undefined {
  const [pattern, respell] = spellings.find(([each]) => each.test(line)) ?? [];
  return pattern && respell && line.replace(pattern, respell);
}
