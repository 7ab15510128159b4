// Follows directives, to any depth, and puts what they show in their place.

import { at, type Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting, Growth } from '../../base/diagnostics/limits.js';
import { cycleTopic, Failure, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isMarkdownFile, shownName } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import type { Located, Org } from '../../syntax/org/elements.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import { moduleSections } from '../modules/module-sections.js';
import { isForTables, modulesFor } from '../modules/module-sources.js';
import type { Taken } from '../modules/taken.js';
import { select } from '../select/select.js';
import type { Selection } from '../select/selection.js';
import { partsOf } from '../select/selection.js';
import { hasGlob, sourcesOf } from '../select/sources.js';
import { switchedOff, takenBy } from './followed.js';
import { filterFragment, linesWithGaps, shiftHeadings, topLevel, unpublishedTail } from './fragment.js';
import { markdownLines } from './markdown-source.js';
import type { Surroundings } from './present.js';
import { present } from './present.js';
import { type Insertion, splice } from './splice.js';
import { warnOfContent, warnOfEncrypted, warnOfLostComments, warnOfMissingColons } from './warnings.js';
import { parseWoven, type Reference, type Woven, type WovenLine } from './woven.js';

/** Where a piece of Org is being put. */
interface Setting {
  /** The directives that led here, outermost first. */
  chain: readonly Line[];
  /** The level of the heading above it. */
  level: number;
  /** How far its own headings were moved, which the headings that it pulls in follow. */
  shift: number;
}

/** The first directive of a chain stands in the document itself. */
const nameOnPage = ({ path }: Source, [first]: readonly Line[]): string => shownName(first?.file ?? path, path);

const keyOf = ({ file, number }: Line): string => `${number}:${file}`;

const outermost: Setting = { chain: [], level: 0, shift: 0 };

/** A failed directive leaves a gap, so that the rest is still checked. */
const gap: Insertion = { lines: [], standsAlone: true };

const showsModules = ({ modules, index }: Directive): boolean => Boolean(modules) && !index;

class Weaver {
  readonly references: Reference[] = [];
  readonly unfollowed: Line[] = [];
  /** Unexported subtrees that would hide the text after their directive too. They are moved to the end. */
  readonly deferred: WovenLine[][] = [];
  /** Directives known to lead back to themselves. To follow them again would only try every order of them. */
  private readonly circular = new Set<string>();
  /** How to show each `:modules`, by the `place` of the line that stands in for it. */
  private readonly pending = new Map<object, (taken: Taken) => Insertion>();
  private readonly growth = new Growth('directives');

  constructor(
    private readonly files: Files,
    private readonly tags: TagFilter,
    private readonly report: Report,
  ) {}

  /** The text with each directive replaced by what it points at. */
  weave(org: Org, setting: Setting): WovenLine[] {
    const insertions = new Map<number, Insertion>();
    for (const located of org.elements) {
      const { element, section } = located;
      if (!isDirective(element)) continue;
      const follow = (): Insertion | 'unfollowed' => this.follow(located, setting);
      const outcome = this.tags.isHidden(section)
        ? 'unfollowed'
        : (this.report.attemptPart(at(element.line), follow) ?? gap);
      if (outcome === 'unfollowed') this.unfollowed.push(element.line);
      else insertions.set(element.head, outcome);
    }
    return splice(org.lines, insertions);
  }

  follow({ element, section, parents }: Located, outer: Setting): Insertion | 'unfollowed' {
    const directive = parseDirective(element);
    if (directive.disabled) return 'unfollowed';
    if (this.circular.has(keyOf(directive.line))) return gap;
    this.checkChain(directive.line, outer.chain);
    const reference: Reference = { directive, selections: [] };
    this.references.push(reference);
    const sources = sourcesOf(directive, this.files);
    const selections = sources.map((source) => select(directive, source, this.report));
    if (!showsModules(directive)) reference.selections = selections;
    const regions = selections.map(({ region }) => region);
    for (const { text, first, last } of regions) this.growth.add(text.length, last - first + 1);

    const { shift } = outer;
    const chain = [...outer.chain, directive.line];
    const above = (element.line as WovenLine).levelAbove ?? (section.level || outer.level);
    const isGlob = hasGlob(directive, this.files);
    if (isGlob) warnOfEncrypted(directive, regions, this.files, this.report);
    const { files, report } = this;
    const surroundings: Surroundings = {
      files,
      isGlob,
      nameOf: (source) => nameOnPage(source, chain),
      level: typeof directive.level === 'number' ? Math.max(1, directive.level + shift) : above + 1,
      asOrg: (region, level, below = above) =>
        this.fragment(directive, region, level, { chain, level: below, shift }),
    };
    const isEnclosed = parents.some(({ type }) => type.endsWith('-block') || type === 'drawer');
    const isWhole = ({ standsAlone, region }: Selection): boolean =>
      standsAlone || isMarkdownFile(region.source.path);
    const insertionOf = (lines: WovenLine[]): Insertion => {
      if (isEnclosed && topLevel(lines) !== undefined) {
        throw new Failure('bad-directive', 'a heading cannot stand inside a block or a drawer', {
          hint: 'add :only-contents',
        });
      }
      return { lines, standsAlone: lines.length === 0 || Boolean(directive.prose) || selections.some(isWhole) };
    };
    if (showsModules(directive)) {
      return this.postponed(element.line, (taken) => {
        const modules = moduleSections(directive, sources, taken, surroundings, report);
        reference.selections = modules.selections;
        return insertionOf(modules.lines);
      });
    }
    const show = (): Insertion => {
      const shown = reference.selections.map(({ region }) => region);
      const lines = present(directive, shown, surroundings);
      warnOfContent(directive, regions, lines, report);
      return insertionOf(lines);
    };
    if (!directive.modules) return show();
    return this.postponed(element.line, () => {
      const off = switchedOff(this, files);
      const found = modulesFor(directive, files);
      reference.selections = selections.filter(
        ({ region: { source } }) => !off.has(source.path) && isForTables(found, source.path),
      );
      return show();
    });
  }

  /** `:modules` leaves out what the other directives show, those after it too. Until they are known, its own line holds its place. */
  private postponed(line: Line, show: (taken: Taken) => Insertion): Insertion {
    const place = {};
    this.pending.set(place, show);
    return { lines: [{ ...line, text: line.text.trimStart(), place }], standsAlone: false };
  }

  /** The lines, with what each `:modules` shows in its place. */
  withModules(lines: WovenLine[]): WovenLine[] {
    if (this.pending.size === 0) return lines;
    const taken = takenBy(this, this.files);
    const insertions = new Map<number, Insertion>();
    lines.forEach((line, index) => {
      const show = line.place && this.pending.get(line.place);
      if (show) insertions.set(index, this.report.attemptPart(at(line), () => show(taken)) ?? gap);
    });
    return splice(lines, insertions);
  }

  private checkChain(line: Line, chain: readonly Line[]): void {
    const closing = chain.at(-1);
    if (closing && chain.map(keyOf).includes(keyOf(line))) {
      this.circular.add(keyOf(line));
      const steps = [...chain, line].map(({ file, number }) => `${this.files.name(file)}:${number}`);
      throw new Failure('cycle', `transclusion forms a cycle: ${steps.join(' -> ')}`, {
        place: at(closing),
        topic: cycleTopic([...chain, line].map(({ file }) => file)),
      });
    }
    checkNesting(chain.length + 1, 'directives');
  }

  /** A region as Org, its top headings at `level` if one is given. */
  private fragment(
    directive: Directive,
    region: Region,
    level: number | undefined,
    setting: Setting,
  ): WovenLine[] {
    const { source } = region;
    const isMarkdown = isMarkdownFile(source.path);
    for (const part of isMarkdown ? partsOf(region) : []) warnOfMissingColons(part, this.report);
    const asOrg = isMarkdown
      ? markdownLines(region, nameOnPage(source, setting.chain), directive.excludeElements)
      : linesWithGaps(region);
    const lines = filterFragment(asOrg, directive, this.tags);
    const top = topLevel(lines);
    const shift = level !== undefined && top !== undefined ? level - top : setting.shift;
    const org = parseWoven(shiftHeadings(lines, shift));
    warnOfLostComments(directive, source, org, this.report);
    const woven = this.weave(org, { ...setting, shift });
    const { sections } = parseWoven(woven);
    const kept = unpublishedTail(sections, this.tags);
    if (kept < sections.length) this.deferred.push(woven.splice(sections[kept]?.start ?? 0));
    // Only two blank lines end a footnote before the text after the directive.
    const endsInFootnote = sections[kept - 1]?.elements.at(-1)?.type === 'footnote-definition';
    const blank = { ...directive.line, text: '' };
    return endsInFootnote ? [...woven, blank, blank] : woven;
  }
}

export function weave(org: Org, files: Files, tags: TagFilter, report: Report): Woven {
  const weaver = new Weaver(files, tags, report);
  const lines = weaver.withModules(weaver.weave(org, outermost).concat(weaver.deferred.flat()));
  return { lines, references: weaver.references, unfollowed: weaver.unfollowed };
}

/** What one directive puts in its place, and what it chose. Throws if it cannot be followed. */
export function weaveOne(
  located: Located,
  files: Files,
  tags: TagFilter,
  report: Report,
): { lines: WovenLine[]; selections: Selection[] } {
  const weaver = new Weaver(files, tags, report);
  const outcome = weaver.follow(located, outermost);
  return {
    lines: outcome === 'unfollowed' ? [] : weaver.withModules(outcome.lines),
    selections: weaver.references[0]?.selections ?? [],
  };
}
