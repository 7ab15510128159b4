import { languageOf } from '../code/languages.js';
import { at, type Line } from '../diagnostics/diagnostic.js';
import { checkNesting, Growth } from '../diagnostics/limits.js';
import { Failure, type Report } from '../diagnostics/report.js';
import type { Directive } from '../directive/directive.js';
import { directiveLine, isDirective, parseDirective } from '../directive/parse.js';
import type { Files } from '../files/files.js';
import { isOrgFile } from '../files/paths.js';
import { linesOf, type Region } from '../files/source.js';
import type { Located, Org } from '../org/elements.js';
import { parseOrg } from '../org/parse.js';
import { indentationOf, syntax } from '../org/syntax.js';
import type { TagFilter } from '../org/tags.js';
import { select } from '../select/select.js';
import { hasGlob, sourcesOf } from '../select/sources.js';
import { filterFragment, shiftHeadings, topLevel } from './fragment.js';
import { indexTable } from './index-table.js';
import { headerOf, headingLine, proseLines } from './prose.js';
import { codeBlock, generatedLine, type Reference, type Woven, type WovenLine } from './woven.js';

/** Where a piece of Org is being put. */
interface Setting {
  /** The directives that led here, outermost first. */
  chain: readonly Line[];
  /** The level of the heading above it. */
  level: number;
  /** How far its own headings were moved, which the headings that it pulls in follow. */
  shift: number;
}

type Outcome = 'dormant' | { lines: WovenLine[]; standsAlone: boolean };

const endsInProse = (line?: Line): boolean => /^\s*(?!#\+|\*+ |\|)\S/.test(line?.text ?? '');
const startsAsProse = (line?: Line): boolean => endsInProse(line) && !syntax.bullet.test(line?.text ?? '');

class Weaver {
  readonly references: Reference[] = [];
  readonly dormant: Line[] = [];
  private readonly growth = new Growth('directives');

  constructor(
    private readonly files: Files,
    private readonly tags: TagFilter,
    private readonly report: Report,
  ) {}

  /** The text with each directive replaced by what it points at. */
  weave(org: Org, setting: Setting): WovenLine[] {
    const woven: WovenLine[] = [];
    let next = 0;
    const copyUpTo = (end: number): void => {
      for (; next < end; next++) woven.push(org.lines[next] as Line);
    };
    for (const located of org.elements) {
      const { element, section } = located;
      if (!isDirective(element)) continue;
      const result = this.tags.isHidden(section) ? 'dormant' : this.attempt(located, setting);
      if (result === 'dormant') {
        this.dormant.push(element.line);
        continue;
      }
      copyUpTo(element.head);
      next++;
      const { lines, standsAlone } = result;
      const blank = { ...element.line, text: '' };
      const apart = (a?: Line, b?: Line): Line[] =>
        standsAlone && endsInProse(a) && startsAsProse(b) ? [blank] : [];
      const indentation = indentationOf(element.line.text);
      for (const line of [
        ...apart(woven.at(-1), lines[0] ?? org.lines[next]),
        ...lines,
        ...apart(lines.at(-1), org.lines[next]),
      ]) {
        const mustStartLine =
          !indentation || !line.text || syntax.heading.test(line.text) || syntax.footnote.test(line.text);
        woven.push(mustStartLine ? line : { ...line, text: indentation + line.text });
      }
    }
    copyUpTo(org.lines.length);
    return woven;
  }

  /** A failed directive leaves a gap, so that the rest is still checked. */
  private attempt(located: Located, setting: Setting): Outcome {
    return (
      this.report.attemptPart(at(located.element.line), () => this.follow(located, setting)) ?? {
        lines: [],
        standsAlone: true,
      }
    );
  }

  private follow({ element, section, parents }: Located, outer: Setting): Outcome {
    const directive = parseDirective(element);
    if (directive.disabled) return 'dormant';
    this.checkChain(directive.line, outer.chain);
    const reference: Reference = { directive, selections: [] };
    this.references.push(reference);
    reference.selections = sourcesOf(directive, this.files).map((source) =>
      select(directive, source, this.report),
    );
    const regions = reference.selections.map(({ region }) => region);
    for (const { text, first, last } of regions) this.growth.add(text.length, last - first + 1);

    for (const { source } of regions.filter(({ text }) => text.includes('\0'))) {
      const message = `${source.name} has a NUL character here, which readers will see as a replacement mark`;
      this.report.add(at(directive.line), { code: 'unsafe-content', message });
    }

    const setting = {
      chain: [...outer.chain, directive.line],
      level: section.level || outer.level,
      shift: outer.shift,
    };
    const lines = this.present(directive, regions, setting);
    // What a nested directive left empty has its own diagnostic.
    if (lines.length === 0 && !regions.some(({ text }) => directiveLine.test(text))) {
      const what = directive.index ? `declares no ${directive.index}` : 'is empty';
      const message = `what this points at in ${regions[0]?.source.name} ${what}`;
      this.report.add(at(directive.line), { code: 'empty-region', message });
    }
    if (
      parents.some(({ type }) => type.endsWith('-block') || type === 'drawer') &&
      topLevel(lines) !== undefined
    ) {
      throw new Failure('bad-directive', 'a heading cannot stand inside a block or a drawer', {
        hint: 'add :only-contents',
      });
    }
    return {
      lines,
      standsAlone:
        lines.length === 0 || Boolean(directive.prose) || reference.selections.some((each) => each.standsAlone),
    };
  }

  private checkChain(line: Line, chain: readonly Line[]): void {
    const closing = chain.at(-1);
    if (closing && chain.some(({ file, number }) => file === line.file && number === line.number)) {
      const steps = [...chain, line].map(({ file, number }) => `${this.files.name(file)}:${number}`);
      throw new Failure('cycle', `transclusion goes round in a circle: ${steps.join(' -> ')}`, {
        place: at(closing),
      });
    }
    checkNesting(chain.length + 1, 'directives');
  }

  private present(directive: Directive, regions: Region[], setting: Setting): WovenLine[] {
    if (directive.index) return indexTable(directive, directive.index, regions);
    const isGlob = hasGlob(directive, this.files);
    const level =
      typeof directive.level === 'number' ? Math.max(1, directive.level + setting.shift) : setting.level + 1;
    return regions.flatMap((region) => {
      const { source } = region;
      if (directive.prose)
        return proseLines(directive, region, level, headerOf(region) ?? (isGlob ? source.name : undefined));
      const heading = isGlob ? [generatedLine(directive.line, headingLine(level, source.name))] : [];
      if (!region.text.trim()) return heading;
      const kind = directive.block?.kind;
      if (kind && !/^(?:src|example|export)$/.test(kind)) {
        const delimiter = (side: string): Line => ({ ...directive.line, text: `#+${side}_${kind}` });
        return [delimiter('begin'), ...this.fragment(directive, region, undefined, setting), delimiter('end')];
      }
      const isCode =
        directive.block || directive.region || directive.form || (isGlob && !isOrgFile(source.path));
      if (isCode) {
        const language = directive.block ? directive.block.language : languageOf(source).name;
        return [...heading, ...codeBlock(directive, region, language, Boolean(directive.region))];
      }
      if (isGlob) return [...heading, ...this.fragment(directive, region, level + 1, { ...setting, level })];
      return this.fragment(directive, region, directive.level === undefined ? undefined : level, setting);
    });
  }

  /** A region as Org, its top headings at `level` if one is given. */
  private fragment(
    directive: Directive,
    region: Region,
    level: number | undefined,
    setting: Setting,
  ): WovenLine[] {
    const lines = filterFragment(linesOf(region), directive, this.tags);
    const top = topLevel(lines);
    const shift = level !== undefined && top !== undefined ? level - top : setting.shift;
    const org = parseOrg(shiftHeadings(lines, shift));
    const woven = this.weave(org, { ...setting, shift });
    // Only two blank lines keep a footnote from swallowing the text after the directive.
    const endsInFootnote = org.sections.at(-1)?.elements.at(-1)?.type === 'footnote-definition';
    const blank = { ...directive.line, text: '' };
    return endsInFootnote ? [...woven, blank, blank] : woven;
  }
}

export function weave(org: Org, files: Files, tags: TagFilter, report: Report): Woven {
  const weaver = new Weaver(files, tags, report);
  const lines = weaver.weave(org, { chain: [], level: 0, shift: 0 });
  return { lines, references: weaver.references, dormant: weaver.dormant };
}
