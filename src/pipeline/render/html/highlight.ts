import type { BundledLanguage, Highlighter } from 'shiki';
import { languageNamed } from '../../../syntax/code/languages.js';
import { escapeHtml } from '../renderer.js';

/** Scopes of TextMate grammars, by the class that the page's style sheet colours. */
const classes: Record<string, string[]> = {
  comment: ['comment', 'punctuation.definition.comment'],
  string: ['string', 'punctuation.definition.string', 'markup.inserted'],
  keyword: ['keyword', 'storage', 'markup.deleted', 'markup.heading'],
  function: ['entity.name', 'support.function', 'entity.other.attribute-name'],
  constant: ['constant', 'support.type', 'support.constant', 'variable.language', 'support.variable'],
};

/** Shiki wants colours, so each class has a made-up one. */
const colours = new Map(Object.keys(classes).map((name, index) => [`#00000${index + 1}`, name]));
const theme = {
  name: 'classes',
  settings: [
    { settings: { foreground: '#000000' } },
    ...[...colours].map(([foreground, name]) => ({ scope: classes[name], settings: { foreground } })),
  ],
};

const grammarNames = new Map([
  ['conf', 'ini'],
  ['lisp', 'common-lisp'],
  ['R', 'r'],
]);
const longestHighlightedLine = 1000;
const longestHighlightedBlock = 250_000;
let loading: Promise<Highlighter> | undefined;

/** The code as HTML, a string for each line. */
export async function highlight(code: string, language: string | undefined): Promise<string[]> {
  const plain = (): string[] => code.split('\n').map(escapeHtml);
  if (!language || code.length > longestHighlightedBlock) return plain();
  const { bundledLanguages, createHighlighter } = await import('shiki');
  const { name } = languageNamed(language);
  const grammar = (grammarNames.get(name) ?? name.toLowerCase()) as BundledLanguage;
  if (!Object.hasOwn(bundledLanguages, grammar)) return plain();
  loading ??= createHighlighter({ themes: [theme], langs: [] });
  const highlighter = await loading;
  if (!highlighter.getLoadedLanguages().includes(grammar)) await highlighter.loadLanguage(grammar);
  // A limit on length, unlike Shiki's default one on time, gives the same bytes on every machine.
  const options = { lang: grammar, theme, tokenizeTimeLimit: 0, tokenizeMaxLineLength: longestHighlightedLine };
  return highlighter
    .codeToTokensBase(code, options)
    .map((tokens) =>
      tokens
        .map(({ content, color = '' }) =>
          colours.has(color)
            ? `<span class="${colours.get(color)}">${escapeHtml(content)}</span>`
            : escapeHtml(content),
        )
        .join(''),
    );
}
