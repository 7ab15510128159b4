// This module reduces HTML to what a reader sees: each character with its styles and its link. Emacs, GitHub
// and orgweave render a few constructs differently, so those are normalised to one form.
import { parse } from 'parse5';
import { attribute, elements, textOf } from './dom.js';

const styleOfTag = {
  ...{ b: 'bold', strong: 'bold', i: 'italic', em: 'italic', u: 'underline', ins: 'underline', del: 'struck' },
  ...{ code: 'code', pre: 'code', kbd: 'key', sub: 'low', sup: 'high', blockquote: 'quote' },
  ...{ li: 'item', dt: 'item', dd: 'item', td: 'cell', th: 'head', summary: 'summary' },
  ...{ h1: 'heading', h2: 'heading' },
};
const blockTag = /^(?:p|div|pre|li|dt|h\d|t[dh]|blockquote|summary|details|caption|aside|[oud]l|hr|figure)$/;
const hasClass = (node, pattern) => pattern.test(attribute(node, 'class') ?? '');

/**
 * Wrap each `$...$` formula in a `<math>` element. This imitates GitHub, which looks for formulas in the HTML
 * after it has parsed the Markdown.
 */
export function withGitHubMath(html) {
  const formula =
    /<code[^>]*>[^<]*<\/code>|<[^<>]*>|\$<code>([^<]*)<\/code>\$|(?<!<span>)\$([^\s$<](?:[^$<\n]*[^\s$<])?)\$(?![a-zA-Z\d])/g;
  return html.replace(formula, (written, coded, plain) =>
    (coded ?? plain) ? `<math>${coded ?? plain}</math>` : written,
  );
}

/** Decode percent escapes such as `%20`. Emacs escapes a URL even in the visible text of a link. */
const decodePercentEscapes = (text) => decodeURIComponent(text.replace(/%(?![\da-f]{2})/gi, '%25'));
const addressOf = (href) => (href.startsWith('#') ? '#' : decodePercentEscapes(href).replace(/^\.\//, ''));

/**
 * Return what a reader sees in some HTML, as a string that can be compared. If `hasMarkdownLimits` is true,
 * treat captions as italic and the terms of description lists as bold, because Markdown has to write them that
 * way.
 */
export function reading(html, hasMarkdownLimits = false) {
  const page = parse(html);
  const ids = new Map(elements(page, /./).map((node) => [attribute(node, 'id'), node]));
  const seen = [];
  const put = (text, look) => {
    for (const character of text) seen.push([character, look]);
  };
  const children = (node, look) => {
    for (const child of node.childNodes ?? []) visit(child, look);
  };
  const adding = (look, style) =>
    style ? { ...look, styles: [...new Set([...look.styles, style])].sort() } : look;
  const plain = { styles: [], link: '' };

  const note = (link, look) => {
    const target = ids.get(attribute(link, 'href').slice(1));
    const definition = target.tagName === 'a' ? target.parentNode.parentNode : target;
    put('⟦', look);
    children(definition, plain);
    put('⟧', look);
  };

  function visit(node, outer) {
    if (node.nodeName === '#text')
      return put(outer.link ? decodePercentEscapes(node.value) : node.value, outer);
    const tag = node.tagName;
    const isFurniture =
      tag &&
      (hasClass(node, /footnum|footnotes|backref|-number|^skip$/) || attribute(node, 'id') === 'footnotes');
    if (!tag || isFurniture || /^(?:head|nav|script|footer|figcaption)$/.test(tag)) return;
    const [link] = tag === 'sup' ? node.childNodes.filter((child) => child.tagName === 'a') : [];
    if (link && /^#fn[.-]/.test(attribute(link, 'href'))) return note(link, outer);
    if (tag === 'br') return put('⏎', plain);
    if (tag === 'img') return put(`▣${attribute(node, 'width')?.replace('px', '') ?? ''}`, outer);
    if (tag === 'input') return put(attribute(node, 'checked') === undefined ? '☐' : '☑', plain);
    if (tag === 'math') return put(`∫${textOf(elements(node, /^annotation$/)[0] ?? node)}∫`, outer);

    let look = adding(outer, hasClass(node, /underline/) ? 'underline' : styleOfTag[tag]);
    if (hasClass(node, /alert|^note$/)) look = adding(look, 'quote');
    if (hasMarkdownLimits && hasClass(node, /^caption$/)) look = adding(look, 'italic');
    if (tag === 'a' && attribute(node, 'href')) look = { ...look, link: addressOf(attribute(node, 'href')) };
    if (
      tag === 'dt' &&
      elements(node, /^img$/).length === 0 &&
      /^(?:\(no term\))?$/.test(textOf(node).replace(/^ /, ''))
    ) {
      put('¶', plain);
      return children({ childNodes: elements(node, /^input$/) }, plain);
    }
    const edge = blockTag.test(tag) ? '¶' : '';
    put(edge, plain);
    children(node, hasMarkdownLimits && tag === 'dt' ? adding(look, 'bold') : look);
    put(tag === 'dt' ? ': ' : edge, look);
  }
  children(page, plain);

  let [text, last] = ['', ''];
  for (const [character, { styles, link }] of seen) {
    const look = /[\s¶⏎\u200b]/.test(character) ? last : [...styles, link].filter(Boolean).join(',');
    text += look === last ? character : `\0${look}\0${character}`;
    last = look;
  }
  return text
    .replace(/[ \t\n]+/g, ' ')
    .replace(/[⟦☐☑]/g, '$&¶')
    .replace(/^|⟧/g, '¶$&')
    .replace(/¶[ \u00a0]+(?=¶)/g, '¶')
    .replace(/[ ⏎]*¶[ ¶]*/g, '¶')
    .replace(/ ?⏎ ?/g, '⏎')
    .replace(/ (?=(?:\0[^\0]*\0)?:)/g, '')
    .replace(/\0(.*?)\0/g, '‹$1›');
}

/**
 * Return the paths of the files that have a section on a `:modules` page. Each section links to its file,
 * either in its heading or on a line of its own.
 */
export const linked = (page) =>
  Array.from(page.matchAll(/^(?:#+ \[.*\]|\[`.*`\])\((.*)\)$/gm), ([, address]) => decodeURIComponent(address));
