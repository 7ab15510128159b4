// This module applies Org's affiliated keywords (`#+name:`, `#+caption:` and `#+attr_…:`) to the element below
// them.
import { parseHeaderArguments } from '../../syntax/babel/header-arguments.js';
import { affiliatedKeywordValue, type OrgElement, type OrgKeyword } from '../../syntax/org/elements.js';
import { linkTargetKeyFormatters } from '../../syntax/org/targets.js';
import type { ExportContext } from './context.js';
import { convertInlines } from './inline.js';
import { texinfoAttributesOf } from './manual.js';
import { type Block, type Image, type Inline, type Link, visibleTextOfInlines } from './tree.js';

const alignmentPattern = /^(?:left|right|center|top|middle|bottom)$/;

function linksAndImages(inlines: readonly Inline[]): (Link | Image)[] {
  return inlines.flatMap((inline) => [
    ...(inline.type === 'link' || inline.type === 'image' ? [inline] : []),
    ...('children' in inline ? linksAndImages(inline.children) : []),
  ]);
}

function applyHtmlAttributes(node: Link | Image, lines: OrgKeyword[]): void {
  const attributes = new Map(lines.flatMap(parseHeaderArguments).map(({ name, value }) => [name, value]));
  const size = (name: string): string | undefined => /^\d+%?(?=(?:px)?$)/.exec(attributes.get(name) ?? '')?.[0];
  node.title = attributes.get('title') || undefined;
  if (node.type === 'link') return;
  node.alt = attributes.get('alt') ?? node.alt;
  node.width = size('width');
  node.height = size('height');
  node.align = alignmentPattern.exec(attributes.get('align')?.toLowerCase() ?? '')?.[0];
}

export function applyAffiliatedKeywords(
  element: OrgElement,
  converted: Block[],
  context: ExportContext,
): Block[] {
  const all = (wanted: string): OrgKeyword[] => element.affiliated.filter(({ key }) => key === wanted);
  const caption = convertInlines(
    all('caption').map(({ line, value }) => ({ ...line, text: value })),
    context,
  );
  const linked = linksAndImages(converted[0]?.type === 'paragraph' ? converted[0].children : []);
  const image = linked.find((node) => node.type === 'image');
  if (image) image.alt = visibleTextOfInlines(caption) || image.alt;
  const subject = image ?? linked[0];
  if (subject) applyHtmlAttributes(subject, all('attr_html'));

  const texinfo = texinfoAttributesOf(element);
  for (const node of texinfo.size > 0 ? [image, ...converted] : []) {
    const acceptsAttributes =
      node?.type === 'image' || node?.type === 'list' || node?.type === 'table' || node?.type === 'container';
    if (acceptsAttributes) node.texinfo = texinfo;
  }
  const captioned: Block[] =
    caption.length > 0 ? [...converted, { type: 'caption', children: caption }] : converted;
  const name = affiliatedKeywordValue(element, 'name');
  if (!name) return captioned;
  const anchor = context.anchors.createExplicit(name);
  context.anchors.register(linkTargetKeyFormatters.name(name), element.line.file, {
    anchor,
    label: caption.length > 0 ? caption : undefined,
  });
  return [{ type: 'anchor', anchor }, ...captioned];
}
