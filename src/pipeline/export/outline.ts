// This module decides which sections are published, converts their headings, and builds the table of contents.

import { slug } from 'github-slugger';
import { lineage, type Org, propertyOf, type Section } from '../../syntax/org/elements.js';
import { wordsOf } from '../../syntax/org/settings.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import { sectionTargets } from '../../syntax/org/targets.js';
import type { WovenLine } from '../weave/woven.js';
import { landingOf } from './anchors.js';
import { blocks } from './blocks.js';
import type { Context } from './context.js';
import { inlinesIn } from './inline.js';
import { manualSectionOf } from './manual.js';
import { markdownInlines } from './markdown.js';
import { trimmed } from './spacing.js';
import {
  type Anchor,
  asLinkText,
  type Block,
  type Heading,
  type Inline,
  type List,
  plainText,
  text,
} from './tree.js';

const isIgnored = (section: Section): boolean => section.tags.includes('ignore');

/** Return the sections that are published, given the tag filter and the `tasks` and `arch` options. */
function publishedSections({ sections }: Org, tags: TagFilter, { settings, options }: Context): Section[] {
  const isUnwantedTask = (section: Section): boolean => {
    const { todo, isDone } = settings.heading(section);
    const wanted = options.value('tasks');
    if (todo === undefined) return false;
    return wanted === 'todo' || wanted === 'done'
      ? isDone !== (wanted === 'done')
      : !options.admits('tasks', todo);
  };
  const isForFootnotes = (section: Section): boolean => settings.heading(section).text === 'Footnotes';
  const isArchived = (section: Section): boolean =>
    section.tags.includes('ARCHIVE') && options.value('arch') !== 't';

  const selected = sections.filter(tags.selects);
  const leadsToSelected = new Set(selected.flatMap(lineage));
  const published = new Set<Section>();
  sections.forEach((section) => {
    const { parent } = section;
    if (parent && (!published.has(parent) || isArchived(parent))) return;
    if (tags.hides(section) || isUnwantedTask(section) || isForFootnotes(section)) return;
    if (isArchived(section) && !options.has('arch')) return;
    if (selected.length === 0 || leadsToSelected.has(section) || lineage(section).some(tags.selects)) {
      published.add(section);
    }
  });
  // An archived subtree shows only its heading. When select tags match, the text before the first heading is
  // left out.
  const isEmptied = (section: Section): boolean =>
    isArchived(section) || (section.level === 0 && selected.length > 0);
  return [...published].map((section) => (isEmptied(section) ? { ...section, elements: [] } : section));
}

/** A `HeadingBuilder` converts the headings of sections, and keeps the counters that number them. */
class HeadingBuilder {
  private readonly counters: number[] = [];

  constructor(private readonly context: Context) {}

  heading(section: Section, depth: number): Block[] {
    const { settings, options, anchors } = this.context;
    const { todo, isDone, priority, text: written } = settings.heading(section);
    const { markdown } = section.line as WovenLine;
    const converted =
      markdown?.type === 'heading'
        ? markdownInlines(markdown.children, section.line, this.context)
        : inlinesIn(section.line, written.normalize(), this.context);
    const title = trimmed(converted.filter(({ type }) => type !== 'anchor' && type !== 'break'));
    const unnumbered =
      lineage(section)
        .map((each) => propertyOf(each, 'unnumbered'))
        .find(Boolean) ?? 'nil';
    const number = unnumbered === 'nil' && depth <= options.depth('num') ? this.nextNumber(depth) : undefined;
    const parts: Inline[][] = [
      number ? [text(number)] : [],
      todo && options.has('todo')
        ? [{ type: 'styled', style: isDone ? 'done' : 'todo', children: [text(todo)] }]
        : [],
      priority && options.has('pri') ? [text(`[#${priority}]`)] : [],
      title,
    ];
    const children = trimmed(parts.flatMap((part) => (part.length > 0 ? [...part, text(' ')] : [])));
    const controlTags = ['ignore', 'export', ...settings.values('select_tags').flatMap(wordsOf)];
    const visibleTags = (each: Section): string[] =>
      options.has('tags') ? each.tags.filter((tag) => !controlTags.includes(tag)) : [];
    const tags = visibleTags(section);
    const slugText = [plainText(children), ...tags].join(' ');
    const heading: Heading = {
      type: 'heading',
      depth,
      children,
      number,
      title,
      tags,
      anchor: anchors.forHeading(slugText),
      inheritedTags: [...new Set(lineage(section).flatMap(visibleTags))],
      isListed: unnumbered !== 'notoc',
      manual: manualSectionOf(section),
    };
    this.context.heading = heading;
    this.context.headingAnchor = heading.anchor;
    this.context.trace?.headings.set(section.line, heading);
    // Other sites may link to a heading's `CUSTOM_ID`, so keep it as an anchor beside the one that GitHub
    // generates.
    const customId = propertyOf(section, 'custom_id');
    const customAnchors: Anchor[] =
      customId && slug(customId) !== slug(slugText) ? [anchors.explicit(customId)] : [];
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
export function outline(org: Org, tags: TagFilter, context: Context): Block[] {
  const sections = publishedSections(org, tags, context);
  // A heading tagged `:ignore:` is dropped, so the headings below it move up one level.
  const levelOf = (section: Section): number => section.level - lineage(section).filter(isIgnored).length;
  const hasHeading = (section: Section): boolean => section.level > 0 && !isIgnored(section);
  const top = sections.reduce(
    (least, section) => (hasHeading(section) ? Math.min(least, levelOf(section)) : least),
    Infinity,
  );
  const builder = new HeadingBuilder(context);
  return sections.flatMap((section) => {
    context.section = section;
    if (context.hiding.isOn) return blocks(section.elements, context);
    const heading = hasHeading(section) ? builder.heading(section, levelOf(section) - top + 1) : [];
    const targets = sectionTargets(section, context.settings);
    // A section without a visible heading needs its own anchor for links if no earlier heading can serve as
    // one.
    const fallbackAnchor =
      heading.length === 0 && targets.length > 0 && !context.heading
        ? context.anchors.explicit(section.title || 'top')
        : undefined;
    const landing = context.heading ? landingOf(context.heading) : fallbackAnchor && { anchor: fallbackAnchor };
    if (landing) for (const { key } of targets) context.anchors.name(key, section.line.file, landing);
    return [
      ...(fallbackAnchor ? [{ type: 'anchor', anchor: fallbackAnchor } as const] : heading),
      ...blocks(section.elements, context),
    ];
  });
}

/** Build a table of contents: a nested list of links to the headings, down to `depth`. */
export function contentsOf(headings: readonly Heading[], depth: number, document: string): List | undefined {
  const root: List = { type: 'list', kind: 'unordered', items: [] };
  const open: { depth: number; children: Block[] }[] = [];
  for (const heading of headings) {
    if (!heading.isListed || heading.depth > depth) continue;
    while ((open.at(-1)?.depth ?? 0) >= heading.depth) open.pop();
    const siblings = open.at(-1)?.children;
    if (siblings?.length === 1) siblings.push({ ...root, items: [] });
    const destination = { kind: 'document', path: document, anchor: heading.anchor } as const;
    const children: Block[] = [
      { type: 'paragraph', children: [{ type: 'link', destination, children: asLinkText(heading.children) }] },
    ];
    ((siblings?.[1] as List | undefined) ?? root).items.push({ children });
    open.push({ depth: heading.depth, children });
  }
  return root.items.length > 0 ? root : undefined;
}
