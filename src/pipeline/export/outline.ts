// This module decides which sections are published, converts their headings, and builds the table of contents.

import { slug } from 'github-slugger';
import {
  type OrgSection,
  type ParsedOrg,
  sectionAndAncestors,
  sectionPropertyOf,
} from '../../syntax/org/elements.js';
import { splitOnWhitespace } from '../../syntax/org/settings.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import { linkTargetsNamingSection } from '../../syntax/org/targets.js';
import type { WovenLine } from '../weave/woven.js';
import { anchorAndTitleOfHeading } from './anchors.js';
import { convertElements } from './blocks.js';
import type { ExportContext } from './context.js';
import { convertInlinesInSubstring } from './inline.js';
import { texinfoSectionSettingsOf } from './manual.js';
import { convertMarkdownInlines } from './markdown.js';
import { trimWhitespaceAroundInlines } from './spacing.js';
import {
  type Anchor,
  type Block,
  createTextNode,
  type Heading,
  type Inline,
  type List,
  stripLinksAndFootnotes,
  visibleTextOfInlines,
} from './tree.js';

const isIgnored = (section: OrgSection): boolean => section.tags.includes('ignore');

/** Return the sections that are published, given the tag filter and the `tasks` and `arch` options. */
function publishedSections(
  { sections }: ParsedOrg,
  tags: TagFilter,
  { settings, options }: ExportContext,
): OrgSection[] {
  const isUnwantedTask = (section: OrgSection): boolean => {
    const { todo, isDone } = settings.parseHeading(section);
    const wanted = options.value('tasks');
    if (todo === undefined) return false;
    return wanted === 'todo' || wanted === 'done'
      ? isDone !== (wanted === 'done')
      : !options.allows('tasks', todo);
  };
  const isForFootnotes = (section: OrgSection): boolean => settings.parseHeading(section).text === 'Footnotes';
  const isArchived = (section: OrgSection): boolean =>
    section.tags.includes('ARCHIVE') && options.value('arch') !== 't';

  const selected = sections.filter(tags.selects);
  const leadsToSelected = new Set(selected.flatMap(sectionAndAncestors));
  const published = new Set<OrgSection>();
  sections.forEach((section) => {
    const { parent } = section;
    if (parent && (!published.has(parent) || isArchived(parent))) return;
    if (tags.hidesOwnSubtree(section) || isUnwantedTask(section) || isForFootnotes(section)) return;
    if (isArchived(section) && !options.has('arch')) return;
    if (
      selected.length === 0 ||
      leadsToSelected.has(section) ||
      sectionAndAncestors(section).some(tags.selects)
    ) {
      published.add(section);
    }
  });
  // An archived subtree keeps only its heading. The text before the first heading is also dropped, if any
  // heading has a select tag such as `:export:`.
  const isEmptied = (section: OrgSection): boolean =>
    isArchived(section) || (section.level === 0 && selected.length > 0);
  return [...published].map((section) => (isEmptied(section) ? { ...section, elements: [] } : section));
}

/** A `HeadingBuilder` converts the headings of sections, and keeps the counters that number them. */
class HeadingBuilder {
  private readonly counters: number[] = [];

  constructor(private readonly context: ExportContext) {}

  heading(section: OrgSection, depth: number): Block[] {
    const { settings, options, anchors } = this.context;
    const { todo, isDone, priority, text: written } = settings.parseHeading(section);
    const { markdown } = section.line as WovenLine;
    const converted =
      markdown?.type === 'heading'
        ? convertMarkdownInlines(markdown.children, section.line, this.context)
        : convertInlinesInSubstring(section.line, written.normalize(), this.context);
    const title = trimWhitespaceAroundInlines(
      converted.filter(({ type }) => type !== 'anchor' && type !== 'break'),
    );
    const unnumbered =
      sectionAndAncestors(section)
        .map((each) => sectionPropertyOf(each, 'unnumbered'))
        .find(Boolean) ?? 'nil';
    const number = unnumbered === 'nil' && depth <= options.depth('num') ? this.nextNumber(depth) : undefined;
    const parts: Inline[][] = [
      number ? [createTextNode(number)] : [],
      todo && options.has('todo')
        ? [{ type: 'styled', style: isDone ? 'done' : 'todo', children: [createTextNode(todo)] }]
        : [],
      priority && options.has('pri') ? [createTextNode(`[#${priority}]`)] : [],
      title,
    ];
    const children = trimWhitespaceAroundInlines(
      parts.flatMap((part) => (part.length > 0 ? [...part, createTextNode(' ')] : [])),
    );
    const controlTags = ['ignore', 'export', ...settings.values('select_tags').flatMap(splitOnWhitespace)];
    const visibleTags = (each: OrgSection): string[] =>
      options.has('tags') ? each.tags.filter((tag) => !controlTags.includes(tag)) : [];
    const tags = visibleTags(section);
    const slugText = [visibleTextOfInlines(children), ...tags].join(' ');
    const heading: Heading = {
      type: 'heading',
      depth,
      children,
      number,
      title,
      tags,
      anchor: anchors.forHeading(slugText),
      inheritedTags: [...new Set(sectionAndAncestors(section).flatMap(visibleTags))],
      isInContents: unnumbered !== 'notoc',
      manual: texinfoSectionSettingsOf(section),
    };
    this.context.heading = heading;
    this.context.headingAnchor = heading.anchor;
    this.context.trace?.headings.set(section.line, heading);
    // Other sites may link to a heading's `CUSTOM_ID`, so keep it as an anchor beside the one that GitHub
    // generates.
    const customId = sectionPropertyOf(section, 'custom_id');
    const customAnchors: Anchor[] =
      customId && slug(customId) !== slug(slugText) ? [anchors.createExplicit(customId)] : [];
    return [
      ...customAnchors.map((anchor) => ({ type: 'anchor', anchor }) as const),
      ...converted.filter((it) => it.type === 'anchor'),
      heading,
    ];
  }

  private nextNumber(depth: number): string {
    this.counters[depth - 1] = (this.counters[depth - 1] ?? 0) + 1;
    this.counters.length = depth;
    return `${Array.from(this.counters, (count) => count ?? 0).join('.')}.`;
  }
}

/** Convert every published section into blocks: its heading, followed by its content. */
export function convertSections(org: ParsedOrg, tags: TagFilter, context: ExportContext): Block[] {
  const sections = publishedSections(org, tags, context);
  // A heading tagged `:ignore:` is dropped, so the headings below it move up one level.
  const levelOf = (section: OrgSection): number =>
    section.level - sectionAndAncestors(section).filter(isIgnored).length;
  const hasHeading = (section: OrgSection): boolean => section.level > 0 && !isIgnored(section);
  const top = sections.reduce(
    (least, section) => (hasHeading(section) ? Math.min(least, levelOf(section)) : least),
    Infinity,
  );
  const builder = new HeadingBuilder(context);
  return sections.flatMap((section) => {
    context.section = section;
    if (context.hiding.isActive) return convertElements(section.elements, context);
    const heading = hasHeading(section) ? builder.heading(section, levelOf(section) - top + 1) : [];
    const targets = linkTargetsNamingSection(section, context.settings);
    // A section's heading may be hidden. Links to that section then lead to the previous visible heading. If no
    // heading comes before the section, give the section its own anchor.
    const fallbackAnchor =
      heading.length === 0 && targets.length > 0 && !context.heading
        ? context.anchors.createExplicit(section.title || 'top')
        : undefined;
    const landing = context.heading
      ? anchorAndTitleOfHeading(context.heading)
      : fallbackAnchor && { anchor: fallbackAnchor };
    if (landing) for (const { key } of targets) context.anchors.register(key, section.line.file, landing);
    return [
      ...(fallbackAnchor ? [{ type: 'anchor', anchor: fallbackAnchor } as const] : heading),
      ...convertElements(section.elements, context),
    ];
  });
}

/** Build a table of contents: a nested list of links to the headings, down to `depth`. */
export function tableOfContentsOf(
  headings: readonly Heading[],
  depth: number,
  document: string,
): List | undefined {
  const root: List = { type: 'list', kind: 'unordered', items: [] };
  const open: { depth: number; children: Block[] }[] = [];
  for (const heading of headings) {
    if (!heading.isInContents || heading.depth > depth) continue;
    while ((open.at(-1)?.depth ?? 0) >= heading.depth) open.pop();
    const siblings = open.at(-1)?.children;
    if (siblings?.length === 1) siblings.push({ ...root, items: [] });
    const destination = { kind: 'document', path: document, anchor: heading.anchor } as const;
    const children: Block[] = [
      {
        type: 'paragraph',
        children: [{ type: 'link', destination, children: stripLinksAndFootnotes(heading.children) }],
      },
    ];
    ((siblings?.[1] as List | undefined) ?? root).items.push({ children });
    open.push({ depth: heading.depth, children });
  }
  return root.items.length > 0 ? root : undefined;
}
