// This module replaces each directive with the content that it selects, including directives nested in that
// content.

import { diagnosticPlaceInLine, type SourceLine } from '../../base/diagnostics/diagnostic.js';
import { ExpansionSizeLimiter, enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { circularReferenceId, Failure, type Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { displayPathOf, isMarkdownFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { isDirective, parseDirective } from '../../syntax/directive/parse.js';
import type { ElementWithAncestors, ParsedOrg } from '../../syntax/org/elements.js';
import type { TagFilter } from '../../syntax/org/tags.js';
import { weaveModuleSections } from '../modules/module-sections.js';
import { isModuleOfTextEditor, modulesForDirective } from '../modules/module-sources.js';
import type { DirectiveFileCoverageTracker } from '../modules/taken.js';
import { selectFromSource } from '../select/select.js';
import type { SelectedSourceLines } from '../select/selection.js';
import { splitExcerptIntoRegions } from '../select/selection.js';
import { isLinkTargetGlob, readLinkedSources } from '../select/sources.js';
import { collectShownOrHiddenFiles, filesOnlyInDisabledDirectives } from './followed.js';
import {
  applyHeadingAndElementFilters,
  excerptLinesWithGapEllipses,
  indexAfterLastPublishedSection,
  shiftHeadings,
  topHeadingLevel,
} from './fragment.js';
import { weaveMarkdownExcerpt } from './markdown-source.js';
import type { RegionWeavingContext } from './present.js';
import { weaveSelectedRegions } from './present.js';
import { applyInsertions, type DirectiveReplacement } from './splice.js';
import {
  warnOfCommentsDroppedByOrg,
  warnOfDirectivesMissingColon,
  warnOfEmptyOrBinaryContent,
  warnOfEncryptedFiles,
} from './warnings.js';
import { type DirectiveWithSelections, parseWovenLines, type WovenDocument, type WovenLine } from './woven.js';

/** An `InsertionContext` describes the position in the document where transcluded Org is being inserted. */
interface InsertionContext {
  /** `chain` lists the nested directives that led to the inserted text, outermost first. */
  chain: readonly SourceLine[];
  /** `level` is the level of the heading above the inserted text. */
  level: number;
  /**
   * `shift` is the number of levels by which the headings of the transcluded text were moved. Directives nested
   * in that text must move their headings by the same amount.
   */
  shift: number;
}

/**
 * Return a source's path relative to the top-level document, for display on the page. The second argument lists
 * the nested directives that led to the source, and the first of them is in that document.
 */
const nameOnPage = ({ path }: Source, [first]: readonly SourceLine[]): string =>
  displayPathOf(first?.file ?? path, path);

const keyOf = ({ file, number }: SourceLine): string => `${number}:${file}`;

const documentContext: InsertionContext = { chain: [], level: 0, shift: 0 };

/** A directive that fails is replaced with nothing, so that the rest of the document can still be checked. */
const emptyInsertion: DirectiveReplacement = { lines: [], standsAlone: true };

const showsModules = ({ modules, index }: Directive): boolean => Boolean(modules) && !index;

class Weaver {
  readonly references: DirectiveWithSelections[] = [];
  readonly unfollowed: SourceLine[] = [];
  /**
   * Transcluded text may end with a hidden subtree, such as one tagged `:noexport:`. The text after the
   * directive would fall inside that subtree and be hidden too. To prevent that, these subtrees are collected
   * here and moved to the end of the document.
   */
  readonly unpublishedSubtrees: WovenLine[][] = [];
  /**
   * This set holds the directives that are known to be part of a cycle. They are not followed again, because
   * that would only explore the same cycle in every possible order.
   */
  private readonly circular = new Set<string>();
  /**
   * Each `:modules` directive is first woven as a placeholder line. This map leads from that line's
   * `modulesKey` to the callback that later produces the real output.
   */
  private readonly pendingModules = new Map<
    object,
    (taken: DirectiveFileCoverageTracker) => DirectiveReplacement
  >();
  private readonly growth = new ExpansionSizeLimiter('directives');

  constructor(
    private readonly files: Files,
    private readonly tags: TagFilter,
    private readonly report: Report,
  ) {}

  /** Return the lines of `org` with each directive replaced by the content that it selects. */
  weave(org: ParsedOrg, setting: InsertionContext): WovenLine[] {
    const insertions = new Map<number, DirectiveReplacement>();
    for (const located of org.elements) {
      const { element, section } = located;
      if (!isDirective(element)) continue;
      const follow = (): DirectiveReplacement | 'unfollowed' => this.follow(located, setting);
      const outcome = this.tags.isHidden(section)
        ? 'unfollowed'
        : (this.report.attemptPart(diagnosticPlaceInLine(element.line), follow) ?? emptyInsertion);
      if (outcome === 'unfollowed') this.unfollowed.push(element.line);
      else insertions.set(element.head, outcome);
    }
    return applyInsertions(org.lines, insertions);
  }

  follow(
    { element, section, parents }: ElementWithAncestors,
    outer: InsertionContext,
  ): DirectiveReplacement | 'unfollowed' {
    const directive = parseDirective(element);
    if (directive.disabled) return 'unfollowed';
    if (this.circular.has(keyOf(directive.line))) return emptyInsertion;
    this.checkCycleAndDepth(directive.line, outer.chain);
    const reference: DirectiveWithSelections = { directive, selections: [] };
    this.references.push(reference);
    const sources = readLinkedSources(directive, this.files);
    const selections = sources.map((source) => selectFromSource(directive, source, this.report));
    if (!showsModules(directive)) reference.selections = selections;
    const regions = selections.map(({ region }) => region);
    for (const { text, first, last } of regions) this.growth.add(text.length, last - first + 1);

    const { shift } = outer;
    const chain = [...outer.chain, directive.line];
    const above = (element.line as WovenLine).levelAbove ?? (section.level || outer.level);
    const isGlob = isLinkTargetGlob(directive, this.files);
    if (isGlob) warnOfEncryptedFiles(directive, regions, this.files, this.report);
    const { files, report } = this;
    const surroundings: RegionWeavingContext = {
      files,
      isGlob,
      nameOf: (source) => nameOnPage(source, chain),
      level: typeof directive.level === 'number' ? Math.max(1, directive.level + shift) : above + 1,
      asOrg: (region, level, below = above) =>
        this.weaveFragment(directive, region, level, { chain, level: below, shift }),
    };
    const isEnclosed = parents.some(({ type }) => type.endsWith('-block') || type === 'drawer');
    const isWhole = ({ standsAlone, region }: SelectedSourceLines): boolean =>
      standsAlone || isMarkdownFile(region.source.path);
    const insertionOf = (lines: WovenLine[]): DirectiveReplacement => {
      if (isEnclosed && topHeadingLevel(lines) !== undefined) {
        throw new Failure('bad-directive', 'a heading cannot stand inside a block or a drawer', {
          hint: 'add :only-contents',
        });
      }
      return { lines, standsAlone: lines.length === 0 || Boolean(directive.prose) || selections.some(isWhole) };
    };
    if (showsModules(directive)) {
      return this.postpone(element.line, (taken) => {
        const modules = weaveModuleSections(directive, sources, taken, surroundings, report);
        reference.selections = modules.selections;
        return insertionOf(modules.lines);
      });
    }
    const show = (): DirectiveReplacement => {
      const shown = reference.selections.map(({ region }) => region);
      const lines = weaveSelectedRegions(directive, shown, surroundings);
      warnOfEmptyOrBinaryContent(directive, regions, lines, report);
      return insertionOf(lines);
    };
    if (!directive.modules) return show();
    return this.postpone(element.line, () => {
      const disabledFiles = filesOnlyInDisabledDirectives(this, files);
      const found = modulesForDirective(directive, files);
      reference.selections = selections.filter(
        ({ region: { source } }) => !disabledFiles.has(source.path) && isModuleOfTextEditor(found, source.path),
      );
      return show();
    });
  }

  /**
   * A `:modules` directive skips the files that other directives show, so it must run last. Return a
   * placeholder line for it, and save the callback that will produce its output.
   */
  private postpone(
    line: SourceLine,
    show: (taken: DirectiveFileCoverageTracker) => DirectiveReplacement,
  ): DirectiveReplacement {
    const place = {};
    this.pendingModules.set(place, show);
    return { lines: [{ ...line, text: line.text.trimStart(), modulesKey: place }], standsAlone: false };
  }

  /** Replace each `:modules` placeholder line with that directive's output. */
  withModules(lines: WovenLine[]): WovenLine[] {
    if (this.pendingModules.size === 0) return lines;
    const taken = collectShownOrHiddenFiles(this, this.files);
    const insertions = new Map<number, DirectiveReplacement>();
    lines.forEach((line, index) => {
      const show = line.modulesKey && this.pendingModules.get(line.modulesKey);
      if (show)
        insertions.set(
          index,
          this.report.attemptPart(diagnosticPlaceInLine(line), () => show(taken)) ?? emptyInsertion,
        );
    });
    return applyInsertions(lines, insertions);
  }

  private checkCycleAndDepth(line: SourceLine, chain: readonly SourceLine[]): void {
    const closing = chain.at(-1);
    if (closing && chain.map(keyOf).includes(keyOf(line))) {
      this.circular.add(keyOf(line));
      const steps = [...chain, line].map(({ file, number }) => `${this.files.name(file)}:${number}`);
      throw new Failure('cycle', `transclusion forms a cycle: ${steps.join(' -> ')}`, {
        place: diagnosticPlaceInLine(closing),
        topic: circularReferenceId([...chain, line].map(({ file }) => file)),
      });
    }
    enforceNestingLimit(chain.length + 1, 'directives');
  }

  /**
   * Weave a region as Org. If `level` is given, shift the region's headings so that the top ones are at that
   * level.
   */
  private weaveFragment(
    directive: Directive,
    region: Region,
    level: number | undefined,
    setting: InsertionContext,
  ): WovenLine[] {
    const { source } = region;
    const isMarkdown = isMarkdownFile(source.path);
    for (const part of isMarkdown ? splitExcerptIntoRegions(region) : [])
      warnOfDirectivesMissingColon(part, this.report);
    const asOrg = isMarkdown
      ? weaveMarkdownExcerpt(region, nameOnPage(source, setting.chain), directive.excludeElements)
      : excerptLinesWithGapEllipses(region);
    const lines = applyHeadingAndElementFilters(asOrg, directive, this.tags);
    const top = topHeadingLevel(lines);
    const shift = level !== undefined && top !== undefined ? level - top : setting.shift;
    const org = parseWovenLines(shiftHeadings(lines, shift));
    warnOfCommentsDroppedByOrg(directive, source, org, this.report);
    const woven = this.weave(org, { ...setting, shift });
    const { sections } = parseWovenLines(woven);
    const kept = indexAfterLastPublishedSection(sections, this.tags);
    if (kept < sections.length) this.unpublishedSubtrees.push(woven.splice(sections[kept]?.start ?? 0));
    // Org needs two blank lines to end a footnote. Without them, the text after the directive would join the
    // footnote.
    const endsInFootnote = sections[kept - 1]?.elements.at(-1)?.type === 'footnote-definition';
    const blank = { ...directive.line, text: '' };
    return endsInFootnote ? [...woven, blank, blank] : woven;
  }
}

export function weaveOrg(org: ParsedOrg, files: Files, tags: TagFilter, report: Report): WovenDocument {
  const weaver = new Weaver(files, tags, report);
  const lines = weaver.withModules(
    weaver.weave(org, documentContext).concat(weaver.unpublishedSubtrees.flat()),
  );
  return { lines, references: weaver.references, unfollowed: weaver.unfollowed };
}

/** Weave a single directive, and return its lines and selections. Throw if the directive cannot be followed. */
export function weaveOneDirective(
  located: ElementWithAncestors,
  files: Files,
  tags: TagFilter,
  report: Report,
): { lines: WovenLine[]; selections: SelectedSourceLines[] } {
  const weaver = new Weaver(files, tags, report);
  const outcome = weaver.follow(located, documentContext);
  return {
    lines: outcome === 'unfollowed' ? [] : weaver.withModules(outcome.lines),
    selections: weaver.references[0]?.selections ?? [],
  };
}
