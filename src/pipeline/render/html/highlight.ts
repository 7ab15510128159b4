import type { Token } from '../../../syntax/code/colours.js';
import { longestHighlightedBlock } from '../../../syntax/code/colours.js';
import { languageNamed } from '../../../syntax/code/languages.js';
import { escapeHtml } from '../renderer.js';
import type { Mark } from './names.js';
import { fragmentFor } from './places.js';

const mostRememberedCharacters = 8_000_000;

/** `serve` and `--watch` render the same blocks again and again, and Shiki is slow. */
const remembered = new Map<string, readonly Token[]>();
let rememberedCharacters = 0;

/** No element runs over the end of a line, so that lines can be numbered. */
function htmlOf({ text, role }: Token): string {
  return role ? escapeHtml(text).replace(/[^\n]+/g, `<span class="${role}">$&</span>`) : escapeHtml(text);
}

export async function highlight(code: string, language = ''): Promise<readonly Token[]> {
  if (!language || code.length > longestHighlightedBlock) return [{ text: code }];
  const { name, shikiName = name, highlight: ownHighlight } = languageNamed(language);
  if (ownHighlight) return ownHighlight(code);
  const key = `${language}\n${code}`;
  const known = remembered.get(key);
  if (known) return known;
  const tokens = await (await import('./shiki.js')).shikiTokens(code, shikiName);
  if (rememberedCharacters > mostRememberedCharacters) {
    remembered.clear();
    rememberedCharacters = 0;
  }
  remembered.set(key, tokens);
  rememberedCharacters += key.length;
  return tokens;
}

export const nameLink = (id: string, html: string): string =>
  `<a class="name" href="${escapeHtml(fragmentFor(id))}">${html}</a>`;

/** The code as HTML, a string for each line. A mark may cover parts of several tokens. */
export function codeLines(tokens: readonly Token[], marks: readonly Mark[]): string[] {
  let [index, start, offset] = [0, 0, 0];
  const htmlUpTo = (end: number): string => {
    let html = '';
    for (let token = tokens[index]; token && offset < end; token = tokens[index]) {
      const text = token.text.slice(offset - start, end - start);
      html += htmlOf({ text, role: token.role });
      offset += text.length;
      if (offset === start + token.text.length) {
        index++;
        start = offset;
      }
    }
    return html;
  };
  const marked = marks.map(({ start: from, end, id, isLink }) => {
    const [before, inner] = [htmlUpTo(from), htmlUpTo(end)];
    return before + (isLink ? nameLink(id, inner) : `<span id="${escapeHtml(id)}">${inner}</span>`);
  });
  return (marked.join('') + htmlUpTo(Infinity)).split('\n');
}
