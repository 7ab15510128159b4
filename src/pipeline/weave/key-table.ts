// This module builds the table for `:index keys`, a cheat sheet of the keys that a set of files binds.

import { groupBy } from '../../base/collections/group.js';
import { sortedBy } from '../../base/collections/sorted.js';
import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Source } from '../../base/files/source.js';
import type { KeyBinding, SourceAndOffset } from '../../syntax/code/binding.js';
import {
  commentsAndStringsOf,
  definitionsExceptPackageInstalls,
  docstringsOfDefinitions,
} from '../../syntax/code/facts.js';
import { languageOf } from '../../syntax/code/languages.js';
import {
  buildIndexTable,
  createLinkToSourceFile,
  docstringSummaryToTableCell,
  type IndexTableCell,
  inlineCodeTableCell,
  plainTextTableCell,
} from './generated-markdown.js';
import { type KeysAndPackagesOfEditor, tableCellForConditions } from './outcomes.js';
import { type WovenLine, weaveMarkdownNode } from './woven.js';

/** Map the name of each function in the sources to the first sentence of its docstring. */
function docstringsIn(sources: readonly Source[]): Map<string, string> {
  const entries = sources
    .filter((source) => languageOf(source).documentationOf)
    .flatMap((source) =>
      definitionsExceptPackageInstalls(source)
        .filter(({ kind, role }) => kind === 'function' && role === 'definition')
        .map((each): [string, string] => [
          each.name,
          docstringsOfDefinitions(source, each)?.firstSentence ?? '',
        ]),
    );
  return new Map(entries);
}

const lineOf = ({ source, at }: SourceAndOffset): number => lineAtOffset(source, at);

/**
 * Return a string by which to sort a key sequence, with each lower-case letter before its capital.
 * `Intl.Collator` is avoided because its order differs between machines.
 */
const sortKey = (strokes: readonly string[]): string =>
  strokes.map((stroke) => `${stroke.toLowerCase()}\0${stroke === stroke.toLowerCase() ? 0 : 1}`).join('\0');

/** Remove duplicate bindings, which arise when a function that binds a key is called from several places. */
const withoutDuplicates = (bindings: readonly KeyBinding[]): KeyBinding[] => [
  ...new Map(
    bindings.map((each) => [JSON.stringify([each.key, each.command, each.description, each.conditions]), each]),
  ).values(),
];

/**
 * Return a string by which to sort a keymap. Keymaps that apply everywhere come first, and Vim's normal mode
 * comes before its other modes.
 */
const keymapOrder = (keymap: string): string =>
  `${Number(!keymap.startsWith('global') && /\(|map|local/.test(keymap))}${Number(!/^(?:global|normal)/.test(keymap))}${keymap}`;

class CheatSheet {
  private readonly docstrings: Map<string, string>;

  constructor(
    private readonly line: SourceLine,
    private readonly outcomes: readonly KeysAndPackagesOfEditor[],
    private readonly nameOf: (source: Source) => string,
  ) {
    this.docstrings = docstringsIn(outcomes.flatMap(({ sources }) => sources));
  }

  /**
   * Build the table, with a heading row above the keys of each keymap. The keys are sorted, so that those with
   * the same prefix stay together.
   */
  table(): WovenLine[] {
    const rows = this.outcomes.flatMap(({ program, bindings }) =>
      sortedBy([...groupBy(bindings, ({ keymap }) => keymap)], ([keymap]) => keymapOrder(keymap)).flatMap(
        ([keymap, own]): IndexTableCell[][] => [
          [
            [
              {
                type: 'strong',
                children: plainTextTableCell(program ? `${program}: ${keymap}` : keymap),
              },
            ],
            [],
            [],
          ],
          ...sortedBy(withoutDuplicates(own), ({ strokes }) => sortKey(strokes)).map((each) => [
            inlineCodeTableCell(each.key),
            this.actionCell(each),
            this.whenCell(each),
          ]),
        ],
      ),
    );
    return rows.length > 0
      ? weaveMarkdownNode(this.line, buildIndexTable(['Key', 'What it does', 'When'], rows))
      : [];
  }

  /** Return notes about the code that could not be read, so that an incomplete table never looks complete. */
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
      .filter((source) => languageOf(source).editor && commentsAndStringsOf(source).doubts.length > 0);
    return [
      ...(places.length > 0
        ? [
            places
              .flatMap((place, index) => [...plainTextTableCell(index > 0 ? ', ' : lead), ...place])
              .concat(plainTextTableCell('.')),
          ]
        : []),
      ...broken.map((source) =>
        plainTextTableCell(`Keys may be missing: ${this.nameOf(source)} has a syntax error.`),
      ),
    ].flatMap((children) => weaveMarkdownNode(this.line, { type: 'paragraph', children }));
  }

  private linkTo(spot: SourceAndOffset, label = `${this.nameOf(spot.source)}:${lineOf(spot)}`): IndexTableCell {
    return [createLinkToSourceFile(this.line.file, spot.source.path, label, lineOf(spot))];
  }

  /**
   * Return the "What it does" cell of a key binding, with a link to the binding's code. The cell shows the
   * description, and then the command. A described command is omitted unless it is a simple name such as
   * `find-file`.
   */
  private actionCell(binding: KeyBinding): IndexTableCell {
    const { command, description, source } = binding;
    const docstring = this.docstrings.get(command);
    const words = description?.trim()
      ? plainTextTableCell(description.replace(/\s+/g, ' ').trim())
      : docstring
        ? docstringSummaryToTableCell(docstring)
        : [];
    if (command && (words.length === 0 || /^[\w/+-]{4,}$/.test(command)))
      return [
        ...words,
        ...(words.length > 0 ? plainTextTableCell(' · ') : []),
        ...this.linkTo(binding, command),
      ];
    const link = createLinkToSourceFile(this.line.file, source.path, '', lineOf(binding));
    return [
      { ...link, children: words.length > 0 ? words : plainTextTableCell('a function with no description') },
    ];
  }

  private whenCell({ conditions, rival }: KeyBinding): IndexTableCell {
    const cell = tableCellForConditions(conditions);
    return rival
      ? [
          ...cell,
          ...plainTextTableCell(`${cell.length > 0 ? ', ' : ''}may be replaced at `),
          ...this.linkTo(rival),
        ]
      : cell;
  }
}

export function weaveTableOfKeyBindings(
  line: SourceLine,
  outcomes: readonly KeysAndPackagesOfEditor[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const sheet = new CheatSheet(line, outcomes, nameOf);
  return [...sheet.table(), ...sheet.notes()];
}
