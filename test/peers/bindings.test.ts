import { expect, test } from 'vitest';
import { lineOf, outcome } from '../support/bindings.js';
import { emacsConfig, neovimConfig } from '../support/generated-bindings.js';
import { emacs } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

const seeds = Array.from({ length: 30 }, (_, index) => index + 1);

/**
 * Return whether a generated condition is true. Every condition tests the variable `ON` (true) or `OFF`
 * (false), and each `not` or `unless` inverts the result.
 */
const isConditionTrue = ({ words, code }) =>
  (code.includes('ON') !== (words === 'unless')) !== code.includes('not');

/**
 * Compare our table of keys with the bindings that a real editor has after it loads each generated config. The
 * `judge` callback returns the editor's bindings, and the keymap, mode and key of each row as the editor spells
 * them. A row is wrong if its conditions are true but its key does something else, unless the row warns that
 * other code may rebind the key.
 */
function compare(configOf, judge) {
  const totals = { bound: 0, missing: 0, hedged: 0, wrong: [], unnamed: [] };
  for (const seed of seeds) {
    const files = configOf(seed);
    const { bindings, unread } = outcome(files);
    const claims = bindings.filter(({ conditions }) => conditions.every(isConditionTrue));
    const { bound, slotsOf } = judge(sandbox(files), claims);
    const listed = new Set();
    claims.forEach((row, index) => {
      for (const slot of slotsOf[index]) {
        const { command, description } = bound.get(slot) ?? {};
        if (command === row.command && (!row.description || row.description === description)) listed.add(slot);
        else if (row.rival && command !== row.command) totals.hedged++;
        else
          totals.wrong.push(
            `seed ${seed}, ${row.source.name}:${lineOf(row)}: ${slot} is ${command}, not ${row.command}`,
          );
      }
    });
    for (const [slot, { command }] of [...bound].filter(([each]) => !listed.has(each))) {
      const isNamed = unread.some((spot) =>
        new RegExp(`\\b${command}\\b`).test(spot.source.lines[lineOf(spot) - 1]),
      );
      totals.missing++;
      if (!isNamed) totals.unnamed.push(`seed ${seed}: ${slot} ${command}`);
    }
    totals.bound += bound.size;
  }
  console.log(
    `${totals.bound} bindings, ${totals.missing} missing, ${totals.hedged} replaced as their rows warn`,
  );
  expect([totals.wrong, totals.unnamed]).toEqual([[], []]);
  expect(totals.bound).toBeGreaterThan(2000);
  expect(totals.missing).toBeLessThan(totals.bound * 0.05);
  expect(totals.hedged).toBeLessThan(totals.bound * 0.1);
}

const modeLetters = {
  normal: 'n',
  visual: 'x',
  select: 's',
  operator: 'o',
  insert: 'i',
  command: 'c',
  terminal: 't',
};

const askNeovim = `
local function plain(keys) return vim.fn.str2list(vim.api.nvim_replace_termcodes(keys, true, true, true)) end
local function slot(place, mode, keys) return place .. ' ' .. mode .. ' ' .. table.concat(plain(keys), ',') end
local bound, slots = {}, {}
for mode in ('nxoict'):gmatch('.') do
  for place, maps in pairs { global = vim.api.nvim_get_keymap(mode), buffer = vim.api.nvim_buf_get_keymap(0, mode) } do
    for _, map in ipairs(maps) do
      local command = (map.rhs or ''):match('^c%d+')
      if command then table.insert(bound, { slot(place, mode, map.lhs), { command = command, description = map.desc } }) end
    end
  end
end
for index, row in ipairs(vim.fn.json_decode(vim.fn.readfile('rows.json'))) do
  slots[index] = vim.tbl_map(function(mode) return slot(row.place, mode, row.key) end, row.modes)
end
vim.fn.writefile({ vim.fn.json_encode { bound = bound, slotsOf = slots } }, 'answer.json')`;

test('no row is false of what Neovim has bound', () => {
  compare(neovimConfig, (project, claims) => {
    // Select mode is not compared, because the table of keys omits it for a mapping that also covers visual
    // mode.
    const modesOf = (keymap) =>
      keymap.match(/\w+/g).flatMap((word) => modeLetters[word]?.replace('s', '') || []);
    const rows = claims.map(({ key, keymap }) => ({
      key,
      place: keymap.includes('buffer') ? 'buffer' : 'global',
      modes: modesOf(keymap),
    }));
    project.write({ 'rows.json': JSON.stringify(rows), 'ask.lua': askNeovim });
    const words = [
      '--headless',
      '-i',
      'NONE',
      '-u',
      'init.lua',
      '--cmd',
      'set rtp^=.',
      '-c',
      'luafile ask.lua',
      '-c',
      'qa!',
    ];
    expect(
      project.exec('nvim', words, { env: { ON: '1', HOME: project.folder, LC_ALL: 'C.UTF-8' } }).output,
    ).toBe('');
    const { bound, slotsOf } = JSON.parse(project.read('answer.json'));
    return { bound: new Map(bound), slotsOf };
  });
}, 120_000);

const askEmacs = `
(dolist (folder (file-expand-wildcards "/usr/share/emacs/site-lisp/elpa/*")) (push folder load-path))
(push default-directory load-path)
(require 'use-package) (require 'evil) (require 'json)
(defvar ON t) (defvar OFF nil) (defvar a-map (make-sparse-keymap)) (defvar b-map (make-sparse-keymap))
(load (expand-file-name "init.el") nil t)
(let (bound)
  (dolist (name '(global a-map b-map))
    (dolist (state '(nil normal visual insert))
      (let* ((own (if (eq name 'global) global-map (symbol-value name)))
             (map (cond ((not state) own)
                        ((eq name 'global) (evil-state-property state :keymap t))
                        (t (evil-get-auxiliary-keymap own state t)))))
        (dolist (prefix '("<f5>" "<f6>" "<f7>" "C-c m" "C-x j"))
          (let ((inner (lookup-key map (kbd prefix))))
            (when (keymapp inner)
              (map-keymap (lambda (event command)
                            (when command
                              (push (vector (format "%s %s %s %c" name (or state "") prefix event) (list (cons 'command command))) bound)))
                          inner)))))))
  (princ (json-encode (vconcat bound))))`;

test('no row is false of what Emacs has bound, with use-package and evil', () => {
  compare(emacsConfig, (project, claims) => ({
    bound: new Map(JSON.parse(emacs(askEmacs, project.folder))),
    slotsOf: claims.map(({ key, keymap }) => {
      const [, map, state = ''] = /^(\S+)(?: \((.*)\))?$/.exec(keymap);
      return [map === 'ctl-x-map' ? `global  C-x ${key}` : `${map} ${state} ${key}`];
    }),
  }));
}, 240_000);
