// This module collects the key mappings and plugins of a Vim or Neovim config, from both Lua and Vim script.

import type { Source } from '../../../base/files/source.js';
import type { DeclaredPackage, EditorBindingsAndPackages, SourceAndOffset } from '../../code/binding.js';
import { type Guards, guardLabelsOf, isNeverRun } from '../../code/guards.js';
import { parseVimKeystrokes, spellOutControlCharacters, vimModesByLetter } from './notation.js';

export interface VimMapping extends SourceAndOffset {
  /**
   * `lhs` is the key sequence being mapped. `:mapclear` is recorded as unmapping an empty `lhs`, which removes
   * every mapping in the given modes.
   */
  lhs: string;
  /** Each mode is given as Vim's letter for it, such as `n` for normal mode. */
  modes: string[];
  /**
   * `places` lists where the mapping applies. Each entry is `buffer` (the current buffer), a file type such as
   * `python`, or the empty string (everywhere).
   */
  places: string[];
  /** `command` is what the key runs. It is undefined if the key is being unmapped. */
  command: string | undefined;
  description?: string;
  guards: Guards;
}

export class VimMappingCollector {
  readonly setup: EditorBindingsAndPackages = { steps: [], unread: [], packages: [] };
  /**
   * This map tracks `<leader>` and `<localleader>` in a config that does not give them one fixed value. It
   * holds each leader's current keys, or a unique placeholder if those keys are unknown.
   */
  private readonly changingLeaders = new Map<string, { keys: string; isKnown: boolean }>();
  private unknownLeaders = 0;

  /** `fileOf` maps embedded code, such as Lua in a Vim script, to the file that contains it. */
  constructor(
    private readonly leaders: ReadonlyMap<string, string>,
    private readonly fileOf: (source: Source) => Source,
  ) {}

  add({ lhs, modes: letters, places, command, description, guards, source, at }: VimMapping): void {
    const spot = { source: this.fileOf(source), at };
    // Skip `<Plug>` and `<SID>` names, which cannot be typed.
    if ((!lhs && command !== undefined) || /^<(?:plug|sid)>/i.test(lhs)) return;
    // Leave out the modes of abbreviations, such as `ia`, since an abbreviation is not a key binding.
    const modes = letters
      .filter((letter) => !/^[ic!]a$/.test(letter))
      .map((letter) => vimModesByLetter.get(letter.trim()));
    if (modes.includes(undefined)) {
      this.addDoubt(spot, guards, command);
      return;
    }
    // If the leader changes within the config, `<leader>` would be ambiguous, so show the actual key instead.
    const spelledOut = lhs.replace(/<(?:local)?leader>/gi, (name) => {
      const leader = this.changingLeaders.get(name.toLowerCase());
      return leader?.isKnown ? leader.keys : name;
    });
    const key = spellOutControlCharacters(spelledOut).replaceAll(' ', '<Space>');
    const strokes = parseVimKeystrokes(key).map(
      (stroke) => this.changingLeaders.get(stroke)?.keys ?? this.leaders.get(stroke) ?? stroke,
    );
    const slots = places.flatMap((keymap) =>
      modes.flat().map((mode = '') => ({
        id: `${keymap} ${mode} ${strokes.join('')}`,
        // `:mapclear` is recorded as unmapping the empty key. List the empty key as a prefix of this key, so
        // that `:mapclear` removes this mapping too.
        prefixes: [`${keymap} ${mode} `],
        keymap,
        mode,
      })),
    );
    const action = command === undefined ? undefined : { ...spot, key, strokes, command, description };
    this.setup.steps.push({ ...spot, slots, guards, action });
  }

  /**
   * Record an assignment to `mapleader` or `maplocalleader`, and ignore other variables. A mapping uses the
   * value that its leader has at the time when the mapping is made.
   */
  setVariable(name: string, value: string | undefined, guards: Guards): void {
    const leader = /^map(?:local)?leader$/.test(name) ? `<${name.slice('map'.length)}>` : undefined;
    if (!leader || this.leaders.has(leader) || isNeverRun(guards)) return;
    const isKnown = value !== undefined && guardLabelsOf(guards).length === 0;
    this.changingLeaders.set(leader, { keys: isKnown ? value : leader + ++this.unknownLeaders, isKnown });
  }

  addDoubt({ source, at }: SourceAndOffset, guards: Guards, command?: string): void {
    this.setup.unread.push({ source: this.fileOf(source), at, guards, command });
  }

  declarePlugin(plugin: DeclaredPackage): void {
    this.setup.packages.push({ ...plugin, source: this.fileOf(plugin.source) });
  }
}
