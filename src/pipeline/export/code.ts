// This module exports source and example blocks, and records which lines of the sources the page shows.

import type { Report } from '../../base/diagnostics/report.js';
import { displayPathOf } from '../../base/files/paths.js';
import type { Region } from '../../base/files/source.js';
import {
  coderefLabelPattern,
  hasBlockSwitch,
  type OrgSrcBlock,
  orgSrcBlocksIn,
  unescapedBodyOf,
} from '../../syntax/babel/blocks.js';
import { NowebExpander } from '../../syntax/babel/noweb.js';
import { dedentBlock } from '../../syntax/code/indentation.js';
import { languageOf } from '../../syntax/code/languages.js';
import type { OrgElement, ParsedOrg } from '../../syntax/org/elements.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import type { WovenLine } from '../weave/woven.js';
import type { AnchorRegistry } from './anchors.js';
import { BabelResultsIndex } from './results.js';
import type { Anchor, Block, CodeBlock, CodeOrigin } from './tree.js';

/**
 * A `RegionShownOnPage` holds a region that the page shows, and the nearest anchor above it that a link can
 * use.
 */
export interface RegionShownOnPage {
  region: Region;
  anchor: Anchor | undefined;
}

/** A `CodeContext` is the part of the export's state that says where on the page a code block appears. */
interface CodeContext {
  readonly document: string;
  readonly anchors: AnchorRegistry;
  readonly hasIndex: boolean;
  readonly headingAnchor?: Anchor;
}

const transcludedCodeOf = (element: OrgElement): WovenLine['code'] => (element.line as WovenLine).code;

/**
 * Return the text of an Org block. Transcluded code is returned unchanged. Text written in the block loses its
 * common indentation, unless the `-i` switch preserves it.
 */
export function orgBlockTextOf(element: OrgElement): string {
  const keepsIndentation = hasBlockSwitch(element.value, 'i') && element.line.text.startsWith('#');
  return (
    transcludedCodeOf(element)?.text ??
    (keepsIndentation ? unescapedBodyOf(element) : dedentBlock(unescapedBodyOf(element)))
  );
}

/**
 * Return the file and lines that a block's code came from. For a source block that is written in place, these
 * are the lines of the block's own body.
 */
function originOf(element: OrgElement, { document }: CodeContext): CodeOrigin | undefined {
  const region = transcludedCodeOf(element)?.region;
  if (region) {
    return {
      path: region.source.path,
      name: displayPathOf(document, region.source.path),
      first: region.first,
      last: region.last,
    };
  }
  const [first, last] = [element.body[0], element.body.at(-1)];
  if (!first || !last || element.type !== 'src-block') return undefined;
  return {
    path: first.file,
    name: displayPathOf(document, first.file),
    first: first.number,
    last: last.number,
  };
}

/**
 * A `CodeBlockConverter` converts code blocks: it expands noweb references, numbers lines and registers
 * `(ref:…)` labels.
 */
export class CodeBlockConverter {
  readonly shown: RegionShownOnPage[] = [];
  readonly results: BabelResultsIndex;
  private readonly blocks: Map<OrgElement, OrgSrcBlock>;
  private readonly noweb: NowebExpander;
  private lastNumber = 0;

  constructor(org: ParsedOrg, settings: OrgSettings, report: Report) {
    const blocks = orgSrcBlocksIn(org, settings);
    this.blocks = new Map(blocks.map((block) => [block.element, block]));
    this.noweb = new NowebExpander(
      blocks.filter(({ section }) => !settings.isCommented(section)),
      'export',
      ({ element }) => orgBlockTextOf(element),
      report,
    );
    this.results = new BabelResultsIndex(org, this.blocks, settings, report);
  }

  /** Convert a source block or a `#+call:` line. Return no blocks if its code is not exported. */
  convertExecutable(element: OrgElement, context: CodeContext): Block[] {
    if (!this.results.showsCode(element)) return [];
    const block = this.blocks.get(element);
    const text = block && !transcludedCodeOf(element) ? this.noweb.expand(block) : orgBlockTextOf(element);
    return this.convertListing(
      element,
      text,
      block?.language ?? element.value.split(/\s/, 1)[0],
      block?.switches ?? '',
      context,
    );
  }

  convertListing(
    element: OrgElement,
    written: string,
    language: string | undefined,
    switches: string,
    context: CodeContext,
  ): Block[] {
    const region = transcludedCodeOf(element)?.region;
    const labels = region
      ? []
      : Array.from(written.matchAll(coderefLabelPattern(switches)), ([, label]) => label);
    // An `:index` table may link to this code. If there is no heading above the code, it needs an anchor of its
    // own.
    const preferredId =
      labels[0] ??
      (region && !context.headingAnchor && context.hasIndex && languageOf(region.source).editor
        ? 'code'
        : undefined);
    const anchor = preferredId === undefined ? undefined : context.anchors.createExplicit(preferredId);
    if (anchor)
      for (const label of labels) context.anchors.register(`(${label})`, element.line.file, { anchor });
    if (region) this.shown.push({ region, anchor: anchor ?? context.headingAnchor });

    const text =
      labels.length > 0 && hasBlockSwitch(switches, 'r')
        ? written.replace(coderefLabelPattern(switches), '')
        : written;
    const block: CodeBlock = {
      type: 'code',
      text,
      language: language || undefined,
      firstNumber: this.firstNumber(switches, text),
      origin: originOf(element, context),
    };
    return anchor ? [{ type: 'anchor', anchor }, block] : [block];
  }

  /**
   * Return the number of a block's first line, or undefined if its lines are not numbered. The switch `-n`
   * restarts the count, and `+n` continues from the last numbered block.
   */
  private firstNumber(switches: string, text: string): number | undefined {
    const [, sign, amount = '1'] = /(?<!\S)([-+])n(?:\s*(\d+))?(?!\S)/.exec(switches) ?? [];
    if (!sign) return undefined;
    const first = Number(amount) + (sign === '+' ? this.lastNumber : 0);
    this.lastNumber = first + text.split('\n').length - 1;
    return first;
  }
}
