// Gathers the mappings and plugins of a config, whether Lua or Vim script makes them.

import type { Source } from '../../../base/files/source.js';
import type { Declared, Setup, Spot } from '../../code/binding.js';
import { conditionsOf, type Guards, isOff } from '../../code/guards.js';
import { modesByLetter, printable, strokesOf } from './notation.js';

export interface Mapping extends Spot {
  /** To unmap an empty one clears its modes. */
  lhs: string;
  /** Their letters. */
  modes: string[];
  /** Each is empty for a global mapping, or else `buffer` or a file type. */
  places: string[];
  /** Without one, the key is unmapped. */
  command: string | undefined;
  description?: string;
  guards: Guards;
}

export class Mappings {
  readonly setup: Setup = { steps: [], unread: [], packages: [] };
  /** Where the sources give a leader several values: the one that it has now, or a stand-in if that is not known. */
  private readonly changing = new Map<string, { keys: string; isKnown: boolean }>();
  private unknownLeaders = 0;

  /** `fileOf` gives the file that holds a source, which may be only a piece of it. */
  constructor(
    private readonly leaders: ReadonlyMap<string, string>,
    private readonly fileOf: (source: Source) => Source,
  ) {}

  add({ lhs, modes: letters, places, command, description, guards, source, at }: Mapping): void {
    const spot = { source: this.fileOf(source), at };
    // `<Plug>` and `<SID>` names cannot be typed, and an abbreviation is no key.
    if ((!lhs && command !== undefined) || /^<(?:plug|sid)>/i.test(lhs)) return;
    const modes = letters
      .filter((letter) => !/^[ic!]a$/.test(letter))
      .map((letter) => modesByLetter.get(letter.trim()));
    if (modes.includes(undefined)) {
      this.doubt(spot, guards, command);
      return;
    }
    // One name for several keys would mislead, so a leader that changes is spelled out.
    const spelledOut = lhs.replace(/<(?:local)?leader>/gi, (name) => {
      const leader = this.changing.get(name.toLowerCase());
      return leader?.isKnown ? leader.keys : name;
    });
    const key = printable(spelledOut).replaceAll(' ', '<Space>');
    const strokes = strokesOf(key).map(
      (stroke) => this.changing.get(stroke)?.keys ?? this.leaders.get(stroke) ?? stroke,
    );
    const slots = places.flatMap((keymap) =>
      modes.flat().map((mode = '') => ({
        id: `${keymap} ${mode} ${strokes.join('')}`,
        // To clear a mode is to unmap the empty key, which is the start of all others.
        prefixes: [`${keymap} ${mode} `],
        keymap,
        mode,
      })),
    );
    const action = command === undefined ? undefined : { ...spot, key, strokes, command, description };
    this.setup.steps.push({ ...spot, slots, guards, action });
  }

  /** A mapping takes the value that its leader has when it is made. Other variables are ignored. */
  setVariable(name: string, value: string | undefined, guards: Guards): void {
    const leader = /^map(?:local)?leader$/.test(name) ? `<${name.slice('map'.length)}>` : undefined;
    if (!leader || this.leaders.has(leader) || isOff(guards)) return;
    const isKnown = value !== undefined && conditionsOf(guards).length === 0;
    this.changing.set(leader, { keys: isKnown ? value : leader + ++this.unknownLeaders, isKnown });
  }

  doubt({ source, at }: Spot, guards: Guards, command?: string): void {
    this.setup.unread.push({ source: this.fileOf(source), at, guards, command });
  }

  declare(plugin: Declared): void {
    this.setup.packages.push({ ...plugin, source: this.fileOf(plugin.source) });
  }
}
