// Decides which tangled files `eject` has to leave as they are. A file moves whole or not at all.

import { at, type Place, type Problem } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { bodyOf, type SourceBlock } from '../../syntax/babel/blocks.js';
import { languageNamed } from '../../syntax/code/languages.js';
import { fileNamed, type Refusal, type Survey, type TangledFile } from '../tangle/plan.js';
import { outcomesOf } from './outcomes.js';

/** Something that goes on being tangled, and why. */
export interface Stay {
  /** A file's name, as far as it is known. */
  subject: string;
  place: Place;
  cause: Problem;
}

/** Whether Emacs might write this block to that file. Where nothing is known, any file of its language may be the one. */
function mayGoTo(
  { arguments: given, language, element }: SourceBlock,
  target: TangledFile,
  files: Files,
): boolean {
  const { value = 'no', isLisp } = given.get('tangle') ?? {};
  const outcomes = isLisp ? outcomesOf(value) : [{ value }];
  const isAlike = (other: string): boolean => languageNamed(other).name === languageNamed(language).name;
  return outcomes.some((outcome) => {
    if ('value' in outcome) {
      const file = fileNamed(outcome.value, language, element.line.file);
      return outcome.value !== 'no' && orNothing(() => files.confine(file)) === target.path;
    }
    const isWholeName = outcome.ending.startsWith('/');
    const hasEnding = `/${files.name(target.path)}`.endsWith(outcome.ending);
    return hasEnding && (isWholeName || target.pieces.some(({ block }) => isAlike(block.language)));
  });
}

/** The blocks that tangling this one needs, through noweb references and `:var`, at any depth. */
function neededBy(block: SourceBlock, blocks: readonly SourceBlock[]): Set<SourceBlock> {
  const needed = new Set([block]);
  for (const { element, arguments: given } of needed) {
    const body = (given.get('noweb')?.value ?? 'no') === 'no' ? '' : bodyOf(element);
    const names = [
      ...body.matchAll(/<<([^\s(>][^\n(>]{0,200})[(>]/g),
      ...(given.get('var')?.value ?? '').matchAll(/= *([^\s(,[]+)/g),
    ].map(([, name = '']) => name.toLowerCase());
    const isNamed = (other: SourceBlock): boolean =>
      [other.name, other.arguments.get('noweb-ref')?.value].some(
        (name) => name && names.includes(name.toLowerCase()),
      );
    if (names.length > 0) for (const other of blocks.filter(isNamed)) needed.add(other);
  }
  return needed;
}

function stayOf({ block, failure }: Refusal): Stay {
  const { value = '', isLisp } = block.arguments.get('tangle') ?? {};
  const subject = isLisp || value === 'yes' ? 'this block' : value;
  return { subject, place: failure.place ?? at(block.element.line), cause: failure.problem };
}

export function divide(
  { targets, refusals, blocks }: Survey,
  files: Files,
): { moving: TangledFile[]; stays: Stay[] } {
  const moving = new Set(targets);
  const stays: Stay[] = [];
  const stayingBlocks = refusals.map(({ block }) => block);
  const hold = (target: TangledFile, stay: Omit<Stay, 'subject'>): void => {
    moving.delete(target);
    stays.push({ ...stay, subject: files.name(target.path) });
    stayingBlocks.push(...target.pieces.map(({ block }) => block));
  };

  for (const refusal of refusals) {
    const held = [...moving].filter((target) => mayGoTo(refusal.block, target, files));
    for (const target of held) hold(target, stayOf(refusal));
    if (held.length === 0) stays.push(stayOf(refusal));
  }
  // The list grows during the loop, as more files have to stay tangled.
  for (const block of stayingBlocks) {
    const needed = neededBy(block, blocks);
    for (const target of moving) {
      const piece = target.pieces.find((each) => needed.has(each.block));
      if (!piece) continue;
      const message = `the block on line ${block.element.line.number} stays, and needs this one`;
      hold(target, { place: at(piece.block.element.line), cause: { code: 'cannot-convert', message } });
    }
  }
  // Report each file once.
  const isFirst = ({ subject }: Stay, index: number): boolean =>
    subject === 'this block' || stays.findIndex((other) => other.subject === subject) === index;
  return { moving: [...moving], stays: stays.filter(isFirst) };
}
