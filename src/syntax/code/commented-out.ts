// Tells code that is commented out from words about code.

const command = /^[a-z][\w.-]*(?: [\w./~=-]+){0,2} (?:--?[a-z][\w=-]*|\|)(?: \S+){0,4}(?<![.,:])$/;
const statement =
  /[;{}]$|^[\w.$[\]-]+ ?[-+:]?= ?\S|^[\w.$]+\(.*\)$|^(?:import [\w.]+|from [\w.]+ import .*|(?:def|class) \w+.*:|(?:export|alias|local|const|let|var) \w+ ?=.*|source \S+)$/;
/** The header of a section of settings, or an action of a template. */
const section = /^\[\[?[\w.-]+(?: "[^"]*")?\]\]?$|^\{\{.*\}\}/;
const opensBody =
  /^\s*(?:(?:if|for|while|with|try|local function)\b.*(?::|\b(?:then|do)|\))|function [\w.:-]+(?:\(.*\)| --.*)?|(?:if|switch|while) [^.]*[-$].*)$/;
const goesOn =
  /^\s+\S|^(?:else:?|el(?:se)?if .*(?::|then)|except.*:|finally:|end[),;]*|fi|done|esac|[)\]}]+[,;]?)$/;

/** Whether the text is a setting such as `font_size 12.0` or `bind r source-file ~/x`, going by its first word and its lack of small words. */
function isSetting(text: string, openingWords: ReadonlySet<string>): boolean {
  const [first = '', ...others] = text.split(/\s+/);
  const isKeyword =
    openingWords.has(first) && !/^(?:if|for|while|function|return|end|else|case|do|then)$/.test(first);
  const hasCodeMarks = others.some((word) => /^[-~$#"'<]|\w[_/=]\w|^\d+(?:\.\d+)?$/.test(word));
  const hasSmallWords =
    /\s(?:an?|and|are|by|for|in|is|it|my|of|or|so|that|the|this|to|when|with)\s|[.,:?!]$/.test(text);
  const isNamed = /^[a-z\d]+(?:_[a-z\d]+)+$/.test(first) && others.length === 1;
  return !hasSmallWords && (isNamed || (isKeyword && hasCodeMarks));
}

/**
 * How many of the comments' texts, from that at `from` on, are code: a statement, and what is indented under it or
 * closes it. `openingWords` are those that the file's own code starts its lines with.
 */
export function commentedStatement(
  texts: readonly string[],
  from: number,
  isSpaced: boolean,
  openingWords: ReadonlySet<string>,
): number {
  const opening = texts[from] ?? '';
  // People put a space after the mark for words, and none for code. Nor do words have options or pipes.
  const isCommand = isSpaced ? command.test(opening) : /^[a-z@$.[]/.test(opening) && !/^https?:/.test(opening);
  const isStatement =
    statement.test(opening.trim()) || (opensBody.test(opening) && /^\s+\S/.test(texts[from + 1] ?? ''));
  const isSentence = /(?:\w+ ){5}/.test(opening);
  if (!isCommand && !section.test(opening) && !isSetting(opening, openingWords) && (isSentence || !isStatement))
    return 0;
  const [quotes, closing] = opening.match(/'{3}|"{3}/g) ?? [];
  // A long string goes on to its closing quotes, whatever its lines look like.
  let last =
    quotes && !closing
      ? Math.max(
          from,
          texts.findIndex((text, at) => at > from && text.includes(quotes)),
        )
      : from;
  for (let next = last + 1; next < texts.length; next++) {
    const text = texts[next] ?? '';
    if (goesOn.test(text)) last = next;
    else if (text) break;
  }
  return last - from + 1;
}
