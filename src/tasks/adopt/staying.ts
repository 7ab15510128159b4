// This module decides which tangled files `eject` cannot convert. A file is converted only if all of its source
// blocks can move out of the document.

import {
  type DiagnosticPlace,
  diagnosticPlaceInLine,
  type Problem,
} from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Files } from '../../base/files/files.js';
import { type OrgSrcBlock, unescapedBodyOf } from '../../syntax/babel/blocks.js';
import { languageNamed } from '../../syntax/code/languages.js';
import {
  resolveTangleTarget,
  type TangledAndUnsupportedBlocks,
  type TangledFile,
  type UnsupportedTangleBlock,
} from '../tangle/plan.js';
import { possibleTargetsOfTangleExpression } from './outcomes.js';

/** An `UnconvertedTangleTarget` names a file or block that `eject` cannot convert, and gives the reason. */
export interface UnconvertedTangleTarget {
  /**
   * `subject` names what stays tangled, for use in a message. It is a file name, or the words "this block" if
   * the block's target file is not known.
   */
  subject: string;
  place: DiagnosticPlace;
  cause: Problem;
}

/**
 * Check whether Emacs might tangle a block to the target file. If nothing is known about the block's
 * destination, assume that it may be any file of the same language.
 */
function mayTangleTo(
  { arguments: given, language, element }: OrgSrcBlock,
  target: TangledFile,
  files: Files,
): boolean {
  const { value = 'no', isLisp } = given.get('tangle') ?? {};
  const outcomes = isLisp ? possibleTargetsOfTangleExpression(value) : [{ value }];
  const isSameLanguage = (other: string): boolean => languageNamed(other).name === languageNamed(language).name;
  return outcomes.some((outcome) => {
    if ('value' in outcome) {
      const file = resolveTangleTarget(outcome.value, language, element.line.file);
      return (
        outcome.value !== 'no' && undefinedOnExpectedError(() => files.resolveInProject(file)) === target.path
      );
    }
    const isWholeName = outcome.ending.startsWith('/');
    const hasEnding = `/${files.name(target.path)}`.endsWith(outcome.ending);
    return hasEnding && (isWholeName || target.pieces.some(({ block }) => isSameLanguage(block.language)));
  });
}

/** Return a block and all the blocks that it depends on through noweb references and `:var`, at any depth. */
function dependenciesOf(block: OrgSrcBlock, blocks: readonly OrgSrcBlock[]): Set<OrgSrcBlock> {
  const needed = new Set([block]);
  for (const { element, arguments: given } of needed) {
    const body = (given.get('noweb')?.value ?? 'no') === 'no' ? '' : unescapedBodyOf(element);
    const names = [
      ...body.matchAll(/<<([^\s(>][^\n(>]{0,200})[(>]/g),
      ...(given.get('var')?.value ?? '').matchAll(/= *([^\s(,[]+)/g),
    ].map(([, name = '']) => name.toLowerCase());
    const isNamed = (other: OrgSrcBlock): boolean =>
      [other.name, other.arguments.get('noweb-ref')?.value].some(
        (name) => name && names.includes(name.toLowerCase()),
      );
    if (names.length > 0) for (const other of blocks.filter(isNamed)) needed.add(other);
  }
  return needed;
}

function stillTangledFrom({ block, failure }: UnsupportedTangleBlock): UnconvertedTangleTarget {
  const { value = '', isLisp } = block.arguments.get('tangle') ?? {};
  const subject = isLisp || value === 'yes' ? 'this block' : value;
  return { subject, place: failure.place ?? diagnosticPlaceInLine(block.element.line), cause: failure.problem };
}

export function partitionEjectableFiles(
  { targets, refusals, blocks }: TangledAndUnsupportedBlocks,
  files: Files,
): { moving: TangledFile[]; stays: UnconvertedTangleTarget[] } {
  const moving = new Set(targets);
  const stays: UnconvertedTangleTarget[] = [];
  const stayingBlocks = refusals.map(({ block }) => block);
  const keepTangled = (target: TangledFile, stay: Omit<UnconvertedTangleTarget, 'subject'>): void => {
    moving.delete(target);
    stays.push({ ...stay, subject: files.name(target.path) });
    stayingBlocks.push(...target.pieces.map(({ block }) => block));
  };

  for (const refusal of refusals) {
    const affected = [...moving].filter((target) => mayTangleTo(refusal.block, target, files));
    for (const target of affected) keepTangled(target, stillTangledFrom(refusal));
    if (affected.length === 0) stays.push(stillTangledFrom(refusal));
  }
  // A block that stays in the document may use other blocks through noweb or `:var`. The blocks that it uses
  // must stay too, so their files cannot be converted. `stayingBlocks` grows during this loop, and the loop
  // visits the new entries too.
  for (const block of stayingBlocks) {
    const needed = dependenciesOf(block, blocks);
    for (const target of moving) {
      const piece = target.pieces.find((each) => needed.has(each.block));
      if (!piece) continue;
      const message = `the block on line ${block.element.line.number} stays, and needs this one`;
      keepTangled(target, {
        place: diagnosticPlaceInLine(piece.block.element.line),
        cause: { code: 'cannot-convert', message },
      });
    }
  }
  // Report each file once.
  const isFirst = ({ subject }: UnconvertedTangleTarget, index: number): boolean =>
    subject === 'this block' || stays.findIndex((other) => other.subject === subject) === index;
  return { moving: [...moving], stays: stays.filter(isFirst) };
}
