// This module decides which tangled files `eject` has to leave as they are. Either all the blocks of a file
// move out of the document, or none do.

import { at, type Place, type Problem } from '../../base/diagnostics/diagnostic.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { bodyOf, type SourceBlock } from '../../syntax/babel/blocks.js';
import { languageNamed } from '../../syntax/code/languages.js';
import { fileNamed, type Refusal, type Survey, type TangledFile } from '../tangle/plan.js';
import { outcomesOf } from './outcomes.js';

/** A `StillTangled` names a file or block that `eject` cannot convert, and gives the reason. */
export interface Stay {
  /** The subject is the file's name, or the words "this block" if the name is not known. */
  subject: string;
  place: Place;
  cause: Problem;
}

/**
 * Check whether Emacs might tangle a block to the target file. If nothing is known about the block's
 * destination, assume that it may be any file of the same language.
 */
function mayTangleTo(
  { arguments: given, language, element }: SourceBlock,
  target: TangledFile,
  files: Files,
): boolean {
  const { value = 'no', isLisp } = given.get('tangle') ?? {};
  const outcomes = isLisp ? outcomesOf(value) : [{ value }];
  const isSameLanguage = (other: string): boolean => languageNamed(other).name === languageNamed(language).name;
  return outcomes.some((outcome) => {
    if ('value' in outcome) {
      const file = fileNamed(outcome.value, language, element.line.file);
      return outcome.value !== 'no' && orNothing(() => files.confine(file)) === target.path;
    }
    const isWholeName = outcome.ending.startsWith('/');
    const hasEnding = `/${files.name(target.path)}`.endsWith(outcome.ending);
    return hasEnding && (isWholeName || target.pieces.some(({ block }) => isSameLanguage(block.language)));
  });
}

/** Return a block and all the blocks that it depends on through noweb references and `:var`, at any depth. */
function dependenciesOf(block: SourceBlock, blocks: readonly SourceBlock[]): Set<SourceBlock> {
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

function stillTangledFrom({ block, failure }: Refusal): Stay {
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
  const keepTangled = (target: TangledFile, stay: Omit<Stay, 'subject'>): void => {
    moving.delete(target);
    stays.push({ ...stay, subject: files.name(target.path) });
    stayingBlocks.push(...target.pieces.map(({ block }) => block));
  };

  for (const refusal of refusals) {
    const affected = [...moving].filter((target) => mayTangleTo(refusal.block, target, files));
    for (const target of affected) keepTangled(target, stillTangledFrom(refusal));
    if (affected.length === 0) stays.push(stillTangledFrom(refusal));
  }
  // A block that stays tangled needs its dependencies to stay in the document too. `stayingBlocks` grows during
  // this loop, as more files have to stay.
  for (const block of stayingBlocks) {
    const needed = dependenciesOf(block, blocks);
    for (const target of moving) {
      const piece = target.pieces.find((each) => needed.has(each.block));
      if (!piece) continue;
      const message = `the block on line ${block.element.line.number} stays, and needs this one`;
      keepTangled(target, { place: at(piece.block.element.line), cause: { code: 'cannot-convert', message } });
    }
  }
  // Report each file once.
  const isFirst = ({ subject }: Stay, index: number): boolean =>
    subject === 'this block' || stays.findIndex((other) => other.subject === subject) === index;
  return { moving: [...moving], stays: stays.filter(isFirst) };
}
