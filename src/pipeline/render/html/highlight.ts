import { languageNamed } from '../../../syntax/code/languages.js';
import { escapeHtml } from '../renderer.js';
import { emacsLispTokens } from './highlight/emacs-lisp.js';
import type { Token } from './highlight/token.js';

const longestHighlightedBlock = 250_000;
const mostRememberedCharacters = 8_000_000;

/** `serve` and `--watch` meet the same blocks again and again. */
const remembered = new Map<string, readonly string[]>();
let rememberedCharacters = 0;

async function tokensOf(code: string, language: string): Promise<Token[]> {
  if (!language || code.length > longestHighlightedBlock) return [{ text: code }];
  const { name, lisp } = languageNamed(language);
  if (lisp === 'emacs') return emacsLispTokens(code);
  return (await import('./highlight/grammars.js')).grammarTokens(code, name);
}

/** No element runs over the end of a line, so that lines can be numbered. */
function htmlOf({ text, role }: Token): string {
  return role ? escapeHtml(text).replace(/[^\n]+/g, `<span class="${role}">$&</span>`) : escapeHtml(text);
}

/** The code as HTML, a string for each line. */
export async function highlight(code: string, language = ''): Promise<readonly string[]> {
  const key = `${language}\n${code}`;
  const known = remembered.get(key);
  if (known) return known;
  const lines = (await tokensOf(code, language)).map(htmlOf).join('').split('\n');
  if (rememberedCharacters > mostRememberedCharacters) {
    remembered.clear();
    rememberedCharacters = 0;
  }
  remembered.set(key, lines);
  rememberedCharacters += key.length;
  return lines;
}
