import type { HighlightToken } from '../../../syntax/code/colours.js';
import { maxHighlightedBlockLength } from '../../../syntax/code/colours.js';
import { languageNamed } from '../../../syntax/code/languages.js';
import { escapeHtml } from '../renderer.js';
import type { CodeLinkOrTargetSpan } from './names.js';
import { urlFragmentFor } from './places.js';

const maxCachedCharacters = 8_000_000;

/**
 * Cache the tokens of each code block, because Shiki is slow and `serve` and `--watch` render the same blocks
 * repeatedly.
 */
const tokenCache = new Map<string, readonly HighlightToken[]>();
let cachedCharacters = 0;

/** Render a token with a separate `<span>` for each of its lines, so that the lines can be numbered later. */
function tokenHtml({ text, role }: HighlightToken): string {
  return role ? escapeHtml(text).replace(/[^\n]+/g, `<span class="${role}">$&</span>`) : escapeHtml(text);
}

export async function highlightCode(code: string, language = ''): Promise<readonly HighlightToken[]> {
  if (!language || code.length > maxHighlightedBlockLength) return [{ text: code }];
  const { name, shikiName = name, highlight: ownHighlight } = languageNamed(language);
  if (ownHighlight) return ownHighlight(code);
  const key = `${language}\n${code}`;
  const cached = tokenCache.get(key);
  if (cached) return cached;
  const tokens = await (await import('./shiki.js')).tokeniseWithShiki(code, shikiName);
  if (cachedCharacters > maxCachedCharacters) {
    tokenCache.clear();
    cachedCharacters = 0;
  }
  tokenCache.set(key, tokens);
  cachedCharacters += key.length;
  return tokens;
}

export const renderLinkToDefinition = (id: string, html: string): string =>
  `<a class="name" href="${escapeHtml(urlFragmentFor(id))}">${html}</a>`;

/**
 * Render highlighted code as HTML, with one string for each line. `marks` lists the ranges of the code that
 * become links or link targets. A range may start or end in the middle of a token.
 */
export function renderCodeLinesAsHtml(
  tokens: readonly HighlightToken[],
  marks: readonly CodeLinkOrTargetSpan[],
): string[] {
  let [index, start, offset] = [0, 0, 0];
  const htmlUpTo = (end: number): string => {
    let html = '';
    for (let token = tokens[index]; token && offset < end; token = tokens[index]) {
      const text = token.text.slice(offset - start, end - start);
      html += tokenHtml({ text, role: token.role });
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
    return (
      before + (isLink ? renderLinkToDefinition(id, inner) : `<span id="${escapeHtml(id)}">${inner}</span>`)
    );
  });
  return (marked.join('') + htmlUpTo(Infinity)).split('\n');
}
