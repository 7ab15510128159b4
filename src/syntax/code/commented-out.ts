// Tells code that is commented out from words about code.

const command = /^[a-z][\w.-]*(?: [\w./~=-]+){0,2} (?:--?[a-z][\w=-]*|\|)(?: \S+){0,4}(?<![.,:])$/;
const statement =
  /[;{}]$|^[\w.$[\]]+ ?[-+:]?= ?\S|^[\w.$]+\(.*\)$|^(?:import [\w.]+|from [\w.]+ import .*|(?:def|class) \w+.*:|(?:export|alias|local|const|let|var) \w+ ?=.*|source \S+)$/;

/** How many of the comments' texts, from that at `from` on, are code: a statement, and what is indented under it or closes it. */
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
