// `:index keys`: a cheat sheet of the keys that some files bind.

import { groupBy } from '../../base/collections/group.js';
import { sortedBy } from '../../base/collections/sorted.js';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Source } from '../../base/files/source.js';
import type { Binding, Spot } from '../../syntax/code/binding.js';
import { documentationOf, ownDefinitionsOf, tokensOf } from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import { type Cell, codeCell, codeLink, docstringCell, tableOf, textCell } from './generated-markdown.js';
import { conditionsCell, type ProgramOutcome } from './outcomes.js';
import { markdownBlock, type WovenLine } from './woven.js';

/** The first sentence of each function's docstring, by the function's name. */
function docstringsIn(sources: readonly Source[]): Map<string, string> {
  const entries = sources
    .filter((source) => languageOf(source).documentationOf)
    .flatMap((source) =>
      ownDefinitionsOf(source)
        .filter(({ kind, role }) => kind === 'function' && role === 'definition')
        .map((each): [string, string] => [each.name, documentationOf(source, each)?.firstSentence ?? '']),
    );
  return new Map(entries);
}

const lineOf = ({ source, at }: Spot): number => lineAtOffset(source, at);

/** Small letters come before their capitals. A collator would differ from one machine to the next. */
const sortKey = (strokes: readonly string[]): string =>
  strokes.map((stroke) => `${stroke.toLowerCase()}\0${stroke === stroke.toLowerCase() ? 0 : 1}`).join('\0');

/** A function that is called from several places binds the same key each time. */
const distinct = (bindings: readonly Binding[]): Binding[] => [
  ...new Map(
    bindings.map((each) => [JSON.stringify([each.key, each.command, each.description, each.conditions]), each]),
  ).values(),
];

/** The keymaps that hold everywhere come first, and of Vim's modes the normal one. */
const keymapOrder = (keymap: string): string =>
  `${Number(!keymap.startsWith('global') && /\(|map|local/.test(keymap))}${Number(!/^(?:global|normal)/.test(keymap))}${keymap}`;

class CheatSheet {
  private readonly docstrings: Map<string, string>;

  constructor(
    private readonly line: Line,
    private readonly outcomes: readonly ProgramOutcome[],
    private readonly nameOf: (source: Source) => string,
  ) {
    this.docstrings = docstringsIn(outcomes.flatMap(({ sources }) => sources));
  }

  /** A row that names a keymap stands above its keys, which are sorted so that those with one prefix stay together. */
  table(): WovenLine[] {
    const rows = this.outcomes.flatMap(({ program, bindings }) =>
      sortedBy([...groupBy(bindings, ({ keymap }) => keymap)], ([keymap]) => keymapOrder(keymap)).flatMap(
        ([keymap, own]): Cell[][] => [
          [
            [
              {
                type: 'strong',
                children: textCell(program ? `${program}: ${keymap}` : keymap),
              },
            ],
            [],
            [],
          ],
          ...sortedBy(distinct(own), ({ strokes }) => sortKey(strokes)).map((each) => [
            codeCell(each.key),
            this.action(each),
            this.when(each),
          ]),
        ],
      ),
    );
    return rows.length > 0 ? markdownBlock(this.line, tableOf(['Key', 'What it does', 'When'], rows)) : [];
  }

  /** Says what the table lacks, so that it never looks complete when it is not. */
  notes(): WovenLine[] {
    const unread = groupBy(
      this.outcomes.flatMap((each) => each.unread),
      ({ source }) => source,
    );
    const places = [...unread].flatMap(([, spots]) =>
      [...new Map(spots.map((spot) => [lineOf(spot), spot]))].map(([, spot]) => this.linkTo(spot)),
    );
    const lead = `Not listed: ${places.length === 1 ? 'a place' : `${places.length} places`} that may bind or unbind keys in a way that cannot be read: `;
    const broken = this.outcomes
      .flatMap(({ sources }) => sources)
      .filter((source) => languageOf(source).editor && tokensOf(source).doubts.length > 0);
    return [
      ...(places.length > 0
        ? [
            places
              .flatMap((place, index) => [...textCell(index > 0 ? ', ' : lead), ...place])
              .concat(textCell('.')),
          ]
        : []),
      ...broken.map((source) => textCell(`Keys may be missing: ${this.nameOf(source)} has a syntax error.`)),
    ].flatMap((children) => markdownBlock(this.line, { type: 'paragraph', children }));
  }

  private linkTo(spot: Spot, label = `${this.nameOf(spot.source)}:${lineOf(spot)}`): Cell {
    return [codeLink(this.line.file, spot.source.path, label, lineOf(spot))];
  }

  /** The description, or else the command, as a link to the binding. A command that has a plain name is worth showing beside its description. */
  private action(binding: Binding): Cell {
    const { command, description, source } = binding;
    const docstring = this.docstrings.get(command);
    const words = description?.trim()
      ? textCell(description.replace(/\s+/g, ' ').trim())
      : docstring
        ? docstringCell(docstring)
        : [];
    if (command && (words.length === 0 || /^[\w/+-]{4,}$/.test(command)))
      return [...words, ...(words.length > 0 ? textCell(' · ') : []), ...this.linkTo(binding, command)];
    const link = codeLink(this.line.file, source.path, '', lineOf(binding));
    return [{ ...link, children: words.length > 0 ? words : textCell('a function with no description') }];
  }

  private when({ conditions, rival }: Binding): Cell {
    const cell = conditionsCell(conditions);
    return rival
      ? [...cell, ...textCell(`${cell.length > 0 ? ', ' : ''}may be replaced at `), ...this.linkTo(rival)]
      : cell;
  }
}

export function keyTable(
  line: Line,
  outcomes: readonly ProgramOutcome[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const sheet = new CheatSheet(line, outcomes, nameOf);
  return [...sheet.table(), ...sheet.notes()];
}
