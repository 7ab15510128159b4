// This module distinguishes commented-out code from comments that are written in prose.

const command = /^[a-z][\w.-]*(?: [\w./~=-]+){0,2} (?:--?[a-z][\w=-]*|\|)(?: \S+){0,4}(?<![.,:])$/;
const statement =
  /[;{}]$|^[\w.$[\]-]+ ?[-+:]?= ?\S|^[\w.$]+\(.*\)$|^(?:import [\w.]+|from [\w.]+ import .*|(?:def|class) \w+.*:|(?:export|alias|local|const|let|var) \w+ ?=.*|source \S+)$/;
/** This pattern matches a section header such as `[core]`, or a template action such as `{{ end }}`. */
const section = /^\[\[?[\w.-]+(?: "[^"]*")?\]\]?$|^\{\{.*\}\}/;
const opensBody =
  /^\s*(?:(?:if|for|while|with|try|local function)\b.*(?::|\b(?:then|do)|\))|function [\w.:-]+(?:\(.*\)| --.*)?|(?:if|switch|while) [^.]*[-$].*)$/;
const continuesStatement =
  /^\s+\S|^(?:else:?|el(?:se)?if .*(?::|then)|except.*:|finally:|end[),;]*|fi|done|esac|[)\]}]+[,;]?)$/;

/**
 * Check whether a text looks like a setting, such as `font_size 12.0` or `bind r source-file ~/x`. The check
 * relies on the first word, and on the absence of common English words such as "the".
 */
function isSetting(text: string, openingWords: ReadonlySet<string>): boolean {
  const [first = '', ...others] = text.split(/\s+/);
  const isKeyword =
    openingWords.has(first) && !/^(?:if|for|while|function|return|end|else|case|do|then)$/.test(first);
  const hasCodeMarks = others.some((word) => /^[-~$#"'<]|\w[_/=]\w|^\d+(?:\.\d+)?$/.test(word));
  const looksLikeProse =
    /\s(?:an?|and|are|by|for|in|is|it|my|of|or|so|that|the|this|to|when|with)\s|[.,:?!]$/.test(text);
  const isSnakeCaseSetting = /^[a-z\d]+(?:_[a-z\d]+)+$/.test(first) && others.length === 1;
  return !looksLikeProse && (isSnakeCaseSetting || (isKeyword && hasCodeMarks));
}

/**
 * If the comment `texts[from]` starts a commented-out statement, return the statement's length in lines. Return
 * 0 if the comment is prose. `openingWords` holds the first word of each uncommented line in the file, which
 * helps to recognise settings.
 */
export function commentedOutStatementLength(
  texts: readonly string[],
  from: number,
  isSpaced: boolean,
  openingWords: ReadonlySet<string>,
): number {
  const opening = texts[from] ?? '';
  // Authors usually write `# prose` with a space and `#code` without. So when the space is there, require
  // stronger evidence of a shell command: an option or a pipe.
  const isCommand = isSpaced ? command.test(opening) : /^[a-z@$.[]/.test(opening) && !/^https?:/.test(opening);
  const isStatement =
    statement.test(opening.trim()) || (opensBody.test(opening) && /^\s+\S/.test(texts[from + 1] ?? ''));
  const isSentence = /(?:\w+ ){5}/.test(opening);
  if (!isCommand && !section.test(opening) && !isSetting(opening, openingWords) && (isSentence || !isStatement))
    return 0;
  const [quotes, closing] = opening.match(/'{3}|"{3}/g) ?? [];
  // A triple-quoted string continues to its closing quotes, whatever its lines look like.
  let last =
    quotes && !closing
      ? Math.max(
          from,
          texts.findIndex((text, at) => at > from && text.includes(quotes)),
        )
      : from;
  for (let next = last + 1; next < texts.length; next++) {
    const text = texts[next] ?? '';
    if (continuesStatement.test(text)) last = next;
    else if (text) break;
  }
  return last - from + 1;
}
