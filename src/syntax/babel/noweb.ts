import { addTo } from '../../base/collections/group.js';
import { at } from '../../base/diagnostics/diagnostic.js';
import { checkNesting, Growth } from '../../base/diagnostics/limits.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import { cycleTopic, Failure, type Report, withPlace } from '../../base/diagnostics/report.js';
import { wordsOf } from '../org/settings.js';
import type { SourceBlock } from './blocks.js';

const reference = /<<([^ \t\n](?:.{0,200}?[^ \t\n])??)>>/g;

/** The values of `:noweb` under which references are expanded, in each situation. */
const expandsUnder = {
  export: ['yes', 'strip-tangle'],
  tangle: ['yes', 'tangle', 'no-export', 'strip-export'],
  nested: ['yes', 'no-export', 'strip-export', 'eval', 'strip-tangle'],
};

type Purpose = 'export' | 'tangle';

/** Replaces `<<name>>` with the code of the blocks that have that name. */
export class Noweb {
  private readonly named = new Map<string, SourceBlock>();
  private readonly collected = new Map<string, SourceBlock[]>();
  private readonly growth = new Growth('noweb references');

  constructor(
    blocks: readonly SourceBlock[],
    private readonly purpose: Purpose,
    private readonly textOf: (block: SourceBlock) => string,
    private readonly report: Report,
  ) {
    for (const block of blocks) {
      const name = block.name?.toLowerCase();
      if (name && !this.named.has(name)) this.named.set(name, block);
      const group = block.arguments.get('noweb-ref')?.value;
      if (group) addTo(this.collected, group, block);
    }
  }

  expand(block: SourceBlock): string {
    if (block.arguments.get('noweb')?.value === `strip-${this.purpose}`) {
      return this.textOf(block).replace(reference, '');
    }
    return withPlace(at(block.element.line), () => this.substitute(block, expandsUnder[this.purpose], []));
  }

  private substitute(block: SourceBlock, under: string[], chain: readonly SourceBlock[]): string {
    const text = this.textOf(block);
    if (!wordsOf(block.arguments.get('noweb')?.value ?? '').some((word) => under.includes(word))) return text;
    checkNesting(chain.length, 'noweb references');
    const expandLine = (line: string, index: number): string => {
      let previousEnd = 0;
      return line.replace(reference, (written, name: string, offset: number) => {
        // What stands before a reference stands before each line that it brings.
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

  /** Undefined where the reference has to stay as it is. */
  private resolve(name: string, chain: readonly SourceBlock[], lineIndex: number): string | undefined {
    const { element } = chain.at(-1) as SourceBlock;
    const place = at(element.body[lineIndex] ?? element.line);
    if (/\(.*\)/.test(name)) {
      const message = `<<${name}>> stands for the result of running code, which orgweave never does`;
      if (this.purpose === 'tangle') throw new Failure('needs-evaluation', message, { place });
      this.report.add(place, { code: 'not-evaluated', message });
      return undefined;
    }
    const named = this.named.get(name.toLowerCase());
    const blocks = named ? [named] : (this.collected.get(name) ?? []);
    if (blocks.length === 0) {
      const advice = didYouMean(name, [...this.named.keys(), ...this.collected.keys()]);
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
        topic: cycleTopic(steps),
      });
    }
    const separatorBefore = (index: number): string =>
      index === 0 ? '' : (blocks[index - 1]?.arguments.get('noweb-sep')?.value ?? '\n');
    return blocks
      .map((block, index) => separatorBefore(index) + this.substitute(block, expandsUnder.nested, chain))
      .join('');
  }
}
