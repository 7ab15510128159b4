// Source and example blocks, and which lines of the sources the page shows.

import type { Report } from '../../base/diagnostics/report.js';
import { shownName } from '../../base/files/paths.js';
import type { Region } from '../../base/files/source.js';
import { bodyOf, hasSwitch, labelPattern, type SourceBlock, sourceBlocks } from '../../syntax/babel/blocks.js';
import { Noweb } from '../../syntax/babel/noweb.js';
import { dedentBlock } from '../../syntax/code/indentation.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { Element, Org } from '../../syntax/org/elements.js';
import type { Settings } from '../../syntax/org/settings.js';
import type { WovenLine } from '../weave/woven.js';
import type { Anchors } from './anchors.js';
import { Results } from './results.js';
import type { Anchor, Block, CodeBlock, Origin } from './tree.js';

/** Lines of a source that the page shows, and the nearest place above them to link to. */
export interface Shown {
  region: Region;
  anchor: Anchor | undefined;
}

/** Where on the page a block stands. */
interface Surroundings {
  readonly document: string;
  readonly anchors: Anchors;
  readonly hasIndex: boolean;
  readonly headingAnchor?: Anchor;
}

const transcluded = (element: Element): WovenLine['code'] => (element.line as WovenLine).code;

/** A block's text: transcluded code as it came, or what is written in it less the common indentation. */
export function textOf(element: Element): string {
  const keepsIndentation = hasSwitch(element.value, 'i') && element.line.text.startsWith('#');
  return transcluded(element)?.text ?? (keepsIndentation ? bodyOf(element) : dedentBlock(bodyOf(element)));
}

/** The lines of a source that a block shows; or, for a source block written in place, its own. */
function originOf(element: Element, { document }: Surroundings): Origin | undefined {
  const region = transcluded(element)?.region;
  if (region) {
    return {
      path: region.source.path,
      name: shownName(document, region.source.path),
      first: region.first,
      last: region.last,
    };
  }
  const [first, last] = [element.body[0], element.body.at(-1)];
  if (!first || !last || element.type !== 'src-block') return undefined;
  return { path: first.file, name: shownName(document, first.file), first: first.number, last: last.number };
}

/** Gives the source blocks that are shown their text, numbers and labels. */
export class CodeExporter {
  readonly shown: Shown[] = [];
  readonly results: Results;
  private readonly blocks: Map<Element, SourceBlock>;
  private readonly noweb: Noweb;
  private lastNumber = 0;

  constructor(org: Org, settings: Settings, report: Report) {
    const blocks = sourceBlocks(org, settings);
    this.blocks = new Map(blocks.map((block) => [block.element, block]));
    this.noweb = new Noweb(
      blocks.filter(({ section }) => !settings.isCommented(section)),
      'export',
      ({ element }) => textOf(element),
      report,
    );
    this.results = new Results(org, this.blocks, settings, report);
  }

  /** A source block or a `#+call:`. */
  executable(element: Element, context: Surroundings): Block[] {
    if (!this.results.showsCode(element)) return [];
    const block = this.blocks.get(element);
    const text = block && !transcluded(element) ? this.noweb.expand(block) : textOf(element);
    return this.listing(
      element,
      text,
      block?.language ?? element.value.split(/\s/, 1)[0],
      block?.switches ?? '',
      context,
    );
  }

  listing(
    element: Element,
    written: string,
    language: string | undefined,
    switches: string,
    context: Surroundings,
  ): Block[] {
    const region = transcluded(element)?.region;
    const labels = region ? [] : Array.from(written.matchAll(labelPattern(switches)), ([, label]) => label);
    // Code under no heading needs an anchor of its own, if a table may link to it.
    const wish =
      labels[0] ??
      (region && !context.headingAnchor && context.hasIndex && languageOf(region.source).editor
        ? 'code'
        : undefined);
    const anchor = wish === undefined ? undefined : context.anchors.explicit(wish);
    if (anchor) for (const label of labels) context.anchors.name(`(${label})`, element.line.file, { anchor });
    if (region) this.shown.push({ region, anchor: anchor ?? context.headingAnchor });

    const text =
      labels.length > 0 && hasSwitch(switches, 'r') ? written.replace(labelPattern(switches), '') : written;
    const block: CodeBlock = {
      type: 'code',
      text,
      language: language || undefined,
      firstNumber: this.firstNumber(switches, text),
      origin: originOf(element, context),
    };
    return anchor ? [{ type: 'anchor', anchor }, block] : [block];
  }

  /** `-n` starts counting anew, `+n` goes on from the last numbered block. */
  private firstNumber(switches: string, text: string): number | undefined {
    const [, sign, amount = '1'] = /(?<!\S)([-+])n(?:\s*(\d+))?(?!\S)/.exec(switches) ?? [];
    if (!sign) return undefined;
    const first = Number(amount) + (sign === '+' ? this.lastNumber : 0);
    this.lastNumber = first + text.split('\n').length - 1;
    return first;
  }
}
