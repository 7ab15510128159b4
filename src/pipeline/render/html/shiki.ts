// This module uses Shiki's TextMate grammars to highlight the languages that have no highlighter of their own.

import { type BundledLanguage, bundledLanguages, createHighlighter } from 'shiki';
import { wasmMemoryLimitFailure } from '../../../base/diagnostics/limits.js';
import type { HighlightClass, HighlightToken } from '../../../syntax/code/colours.js';

const scopesByRole: Record<HighlightClass, string[]> = {
  comment: ['comment', 'punctuation.definition.comment'],
  string: ['string', 'punctuation.definition.string', 'markup.inserted'],
  keyword: ['keyword', 'storage', 'markup.deleted', 'markup.heading'],
  function: ['entity.name', 'support.function', 'entity.other.attribute-name'],
  constant: ['constant', 'support.type', 'support.constant', 'variable.language', 'support.variable'],
};

/**
 * Shiki reports colours, but we need roles such as `keyword`. So the theme gives each role a dummy colour,
 * which this map translates back.
 */
const rolesByColour = new Map(
  (Object.keys(scopesByRole) as HighlightClass[]).map((role, index) => [`#00000${index + 1}`, role]),
);
const theme = {
  name: 'roles',
  settings: [
    { settings: { foreground: '#000000' } },
    ...[...rolesByColour].map(([foreground, role]) => ({
      scope: scopesByRole[role],
      settings: { foreground },
    })),
  ],
};

const longestHighlightedLine = 1000;
let highlighterPromise: ReturnType<typeof createHighlighter> | undefined;

/**
 * TypeScript declares `WebAssembly` only among the browser's globals, so declare the part that is needed here.
 */
declare const WebAssembly: { Memory: new (size: { initial: number }) => object };

function startHighlighter(): ReturnType<typeof createHighlighter> {
  // Check first that WebAssembly can reserve memory. If it cannot, loading Shiki makes Node's own HTTP module
  // throw an error that nothing can catch.
  try {
    new WebAssembly.Memory({ initial: 1 });
  } catch {
    throw wasmMemoryLimitFailure('the highlighter');
  }
  return createHighlighter({ themes: [theme], langs: [] });
}

export async function tokeniseWithShiki(code: string, language: string): Promise<HighlightToken[]> {
  const lang = language.toLowerCase() as BundledLanguage;
  if (!Object.hasOwn(bundledLanguages, lang)) return [{ text: code }];
  highlighterPromise ??= startHighlighter();
  const highlighter = await highlighterPromise;
  if (!highlighter.getLoadedLanguages().includes(lang)) await highlighter.loadLanguage(lang);
  // Replace Shiki's default time limit with a limit on line length, so that every machine gives the same
  // output.
  const options = { lang, theme, tokenizeTimeLimit: 0, tokenizeMaxLineLength: longestHighlightedLine };
  return highlighter
    .codeToTokensBase(code, options)
    .flatMap((line, index) => [
      { text: index > 0 ? '\n' : '' },
      ...line.map(({ content, color = '' }) => ({ text: content, role: rolesByColour.get(color) })),
    ]);
}
