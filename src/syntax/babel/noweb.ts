import { addToGroup } from '../../base/collections/group.js';
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { ExpansionSizeLimiter, enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import {
  circularReferenceId,
  Failure,
  type Report,
  runWithDefaultErrorLocation,
} from '../../base/diagnostics/report.js';
import { splitOnWhitespace } from '../org/settings.js';
import type { OrgSrcBlock } from './blocks.js';

const referencePattern = /<<([^ \t\n](?:.{0,200}?[^ \t\n])??)>>/g;

/**
 * This table says which values of `:noweb` make a block expand its `<<name>>` references. There is one row for
 * export, one for tangling, and one for a block that another block inserts.
 */
const expandingValues = {
  export: ['yes', 'strip-tangle'],
  tangle: ['yes', 'tangle', 'no-export', 'strip-export'],
  nested: ['yes', 'no-export', 'strip-export', 'eval', 'strip-tangle'],
};

type ExpansionPurpose = 'export' | 'tangle';

/**
 * A `NowebExpander` replaces each `<<name>>` reference in a source block with the code of the blocks of that
 * name.
 */
export class NowebExpander {
  private readonly blocksByName = new Map<string, OrgSrcBlock>();
  private readonly blocksByNowebRef = new Map<string, OrgSrcBlock[]>();
  private readonly growth = new ExpansionSizeLimiter('noweb references');

  constructor(
    blocks: readonly OrgSrcBlock[],
    private readonly purpose: ExpansionPurpose,
    private readonly textOf: (block: OrgSrcBlock) => string,
    private readonly report: Report,
  ) {
    for (const block of blocks) {
      const name = block.name?.toLowerCase();
      if (name && !this.blocksByName.has(name)) this.blocksByName.set(name, block);
      const group = block.arguments.get('noweb-ref')?.value;
      if (group) addToGroup(this.blocksByNowebRef, group, block);
    }
  }

  expand(block: OrgSrcBlock): string {
    if (block.arguments.get('noweb')?.value === `strip-${this.purpose}`) {
      return this.textOf(block).replace(referencePattern, '');
    }
    return runWithDefaultErrorLocation(diagnosticPlaceInLine(block.element.line), () =>
      this.substitute(block, expandingValues[this.purpose], []),
    );
  }

  private substitute(block: OrgSrcBlock, enablingValues: string[], chain: readonly OrgSrcBlock[]): string {
    const text = this.textOf(block);
    if (
      !splitOnWhitespace(block.arguments.get('noweb')?.value ?? '').some((word) =>
        enablingValues.includes(word),
      )
    )
      return text;
    enforceNestingLimit(chain.length, 'noweb references');
    const expandLine = (line: string, index: number): string => {
      let previousEnd = 0;
      return line.replace(referencePattern, (written, name: string, offset: number) => {
        // A reference such as `# <<name>>` may insert several lines. As in Org, each of those lines gets the
        // text before the reference, here `# `.
        const prefix = line.slice(previousEnd, offset);
        previousEnd = offset + written.length;
        const lines = (this.resolve(name, [...chain, block], index) ?? written).split('\n');
        this.growth.add(
          lines.reduce((sum, each) => sum + each.length + prefix.length, 0),
          lines.length,
        );
        return lines.join(`\n${prefix}`);
      });
    };
    return text.split('\n').map(expandLine).join('\n');
  }

  /**
   * Return the expanded code for a reference. Return undefined if the reference must stay as written, because
   * it asks for the result of running a block, as `<<name()>>` does.
   */
  private resolve(name: string, chain: readonly OrgSrcBlock[], lineIndex: number): string | undefined {
    const { element } = chain.at(-1) as OrgSrcBlock;
    const place = diagnosticPlaceInLine(element.body[lineIndex] ?? element.line);
    if (/\(.*\)/.test(name)) {
      const message = `<<${name}>> stands for the result of running code, which orgweave never does`;
      if (this.purpose === 'tangle') throw new Failure('needs-evaluation', message, { place });
      this.report.add(place, { code: 'not-evaluated', message });
      return undefined;
    }
    const named = this.blocksByName.get(name.toLowerCase());
    const blocks = named ? [named] : (this.blocksByNowebRef.get(name) ?? []);
    if (blocks.length === 0) {
      const advice = didYouMean(name, [...this.blocksByName.keys(), ...this.blocksByNowebRef.keys()]);
      this.report.add(place, {
        code: 'undefined-name',
        message: `no block is named "${name}", so the reference is empty`,
        ...advice,
      });
    }
    if (blocks.some((block) => chain.includes(block))) {
      const steps = [...chain, ...blocks.slice(0, 1)].map(
        (block) => block.name ?? `line ${block.element.line.number}`,
      );
      throw new Failure('cycle', `noweb references form a cycle: ${steps.join(' -> ')}`, {
        place,
        topic: circularReferenceId(steps),
      });
    }
    const separatorBefore = (index: number): string =>
      index === 0 ? '' : (blocks[index - 1]?.arguments.get('noweb-sep')?.value ?? '\n');
    return blocks
      .map((block, index) => separatorBefore(index) + this.substitute(block, expandingValues.nested, chain))
      .join('');
  }
}
