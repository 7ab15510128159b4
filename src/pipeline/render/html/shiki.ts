// Colours the languages that have no highlighting of their own, with Shiki's TextMate grammars.

import { type BundledLanguage, bundledLanguages, createHighlighter } from 'shiki';
import { noAddressSpace } from '../../../base/diagnostics/limits.js';
import type { Role, Token } from '../../../syntax/code/colours.js';

const scopes: Record<Role, string[]> = {
  comment: ['comment', 'punctuation.definition.comment'],
  string: ['string', 'punctuation.definition.string', 'markup.inserted'],
  keyword: ['keyword', 'storage', 'markup.deleted', 'markup.heading'],
  function: ['entity.name', 'support.function', 'entity.other.attribute-name'],
  constant: ['constant', 'support.type', 'support.constant', 'variable.language', 'support.variable'],
};

/** Shiki wants colours, so each role has a made-up one. */
const roles = new Map((Object.keys(scopes) as Role[]).map((role, index) => [`#00000${index + 1}`, role]));
const theme = {
  name: 'roles',
  settings: [
    { settings: { foreground: '#000000' } },
    ...[...roles].map(([foreground, role]) => ({ scope: scopes[role], settings: { foreground } })),
  ],
};

const longestHighlightedLine = 1000;
let loading: ReturnType<typeof createHighlighter> | undefined;

/** TypeScript declares it only among the browser's globals. */
declare const WebAssembly: { Memory: new (size: { initial: number }) => object };

function start(): ReturnType<typeof createHighlighter> {
  // Without address space, Shiki makes Node's own HTTP module fail where nothing can catch it. So this tries first.
  try {
    new WebAssembly.Memory({ initial: 1 });
  } catch {
    throw noAddressSpace('the highlighter');
  }
  return createHighlighter({ themes: [theme], langs: [] });
}

export async function shikiTokens(code: string, language: string): Promise<Token[]> {
  const lang = language.toLowerCase() as BundledLanguage;
  if (!Object.hasOwn(bundledLanguages, lang)) return [{ text: code }];
  loading ??= start();
  const highlighter = await loading;
  if (!highlighter.getLoadedLanguages().includes(lang)) await highlighter.loadLanguage(lang);
  // A limit on length, unlike Shiki's default one on time, gives the same bytes on every machine.
  const options = { lang, theme, tokenizeTimeLimit: 0, tokenizeMaxLineLength: longestHighlightedLine };
  return highlighter
    .codeToTokensBase(code, options)
    .flatMap((line, index) => [
      { text: index > 0 ? '\n' : '' },
      ...line.map(({ content, color = '' }) => ({ text: content, role: roles.get(color) })),
    ]);
}
