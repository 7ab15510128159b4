import { createRequire } from 'node:module';
import { ignoreAnyError, undefinedOnExpectedError } from '../../../base/diagnostics/or-nothing.js';
import type { Inline, RawMarkup } from '../../export/tree.js';
import { formatHtmlAttributes, formatHtmlImageTag, sanitiseHtmlAndRewriteUrls } from '../raw-html.js';
import { callNodeHandler, escapeHtml, type NodeHandlers } from '../renderer.js';
import { renderLinkToDefinition } from './highlight.js';
import type { HtmlRenderJob } from './names.js';

const tagsByStyle = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  'strike-through': 'del',
  subscript: 'sub',
  superscript: 'sup',
  todo: 'span class="todo"',
  done: 'span class="done"',
};

/**
 * Render a TeX formula as MathML, which needs no external script or font. If the formula cannot be parsed, show
 * its source.
 */
export function renderMathAsHtml(value: string, display: boolean): string {
  const temml: typeof import('temml').default = createRequire(import.meta.url)('temml');
  return (
    undefinedOnExpectedError(
      () => temml.renderToString(value, { displayMode: display, annotate: true, throwOnError: true }),
      ignoreAnyError,
    ) ?? `<code>${escapeHtml(value)}</code>`
  );
}

export function renderRawMarkupAsHtml(raw: RawMarkup, job: HtmlRenderJob): string {
  return raw.format === 'html' ? sanitiseHtmlAndRewriteUrls(raw, job, 'local images only') : '';
}

export const renderAnchorAsHtml = (id: string): string => `<span id="${escapeHtml(id)}"></span>`;

const handlers: NodeHandlers<Inline, string, HtmlRenderJob> = {
  text: ({ value }) => escapeHtml(value),
  code({ value, isKey }, { names }) {
    if (isKey) return `<kbd>${escapeHtml(value)}</kbd>`;
    const id = names?.idFor(value);
    const html = `<code>${escapeHtml(value)}</code>`;
    return id ? renderLinkToDefinition(id, html) : html;
  },
  break: () => '<br>\n',
  anchor: ({ anchor }) => renderAnchorAsHtml(anchor.id),
  footnote: ({ number }) => `<sup><a href="#fn.${number}" role="doc-noteref">${number}</a></sup>`,
  math: ({ value, display }) => renderMathAsHtml(value, display),
  raw: renderRawMarkupAsHtml,
  styled: ({ style, children }, job) =>
    `<${tagsByStyle[style]}>${renderInlinesAsHtml(children, job)}</${tagsByStyle[style].split(' ')[0]}>`,
  link({ destination, children, title }, job) {
    const address = destination && (job.names?.bindingUrlFor(destination) ?? job.addresses.link(destination));
    // A remote image is normally rendered as a link to the image. Links cannot nest, so inside another link
    // show only the image's alt text.
    const isRemote = (child: Inline): boolean => child.type === 'image' && child.destination?.kind === 'url';
    const inner = renderInlinesAsHtml(
      children.map((child) => (address && isRemote(child) ? { ...child, destination: undefined } : child)),
      address === undefined ? job : { ...job, names: undefined },
    );
    return address === undefined ? inner : `<a${formatHtmlAttributes({ href: address, title })}>${inner}</a>`;
  },
  image(image, job) {
    const { destination, alt, title } = image;
    if (destination?.kind === 'url')
      return `<a${formatHtmlAttributes({ href: destination.url, title })}>${escapeHtml(alt)}</a>`;
    const address = destination && job.addresses.image(destination);
    return address === undefined ? escapeHtml(alt) : formatHtmlImageTag(address, image);
  },
};

export function renderInlinesAsHtml(inlines: readonly Inline[], job: HtmlRenderJob): string {
  // Raw HTML may have opened an `<a>` element. Links cannot nest, so do not link names to their definitions.
  const inner = inlines.some(({ type }) => type === 'raw') ? { ...job, names: undefined } : job;
  return inlines.map((inline) => callNodeHandler(handlers, inline, inner)).join('');
}
