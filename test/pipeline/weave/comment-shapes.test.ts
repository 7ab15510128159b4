import { expect, test } from 'vitest';
import { fence, markdown } from '../../support/sandbox.js';

const prose = (name, text) => markdown(`#+transclude: [[./${name}]] :prose`, { [name]: `${text}\n` });
const code = fence('x = 1', 'lua');

test.each([
  ['-- =====\n-- Options\n-- what I set first\n-- =====', '# Options\n\nwhat I set first'],
  ['-- =====\n--\n-- Options\n--\n-- =====', '# Options'],
  ['-- ──────\n-- Options\n-- ──────\n-- First.', '# Options\n\nFirst.'],
  ['-- Options\n-- -------\n-- First.', '# Options\n\nFirst.'],
  ['-- [[ Options ]]', '# Options'],
  ['-- ── Options ─────', '# Options'],
  [
    '-- =====\n-- One\n-- =====\n-- Two lines\n-- of words\n-- =====\n-- Two\n-- =====',
    '# One\n\nTwo lines\nof words\n\n# Two',
  ],
  [
    '-- =====\n-- These are the options that I set in\n-- every buffer.\n-- =====',
    'These are the options that I set in\nevery buffer.',
  ],
])('a banner: %j', async (comment, page) => {
  expect(await prose('a.lua', `${comment}\nx = 1`)).toBe(`${page}\n\n${code}`);
});

test.each([
  ['a.lua', '-- stylua: ignore\nx = 1'],
  ['a.lua', '---@type LazySpec\nreturn {}'],
  ['a.lua', 'x = 1\n\n-- vim: ts=2 sts=2 sw=2 et'],
  ['a.sh', '# shellcheck disable=SC2034\nx=1'],
  ['a.sh', 'x=1\n# vim: set foldmarker={{{,}}} :'],
  ['a.yaml', '# yaml-language-server: $schema=a.json\nx: 1'],
])('a comment for a tool stays with its code: %s %j', async (name, text) => {
  expect(await prose(name, text)).toBe(fence(text, name.slice(2)));
});

test.each(['vim: the editor that I use', 'type: what the value is'])('"%s" is words', async (words) => {
  expect(await prose('a.lua', `-- ${words}\nx = 1`)).toBe(`${words}\n\n${code}`);
});

test.each([
  [' ____  _\n|_  / | |_\n / /  | . \\\n/___| |_||_|'],
  ['a --> b\n|     |\nv     v\nc --> d'],
  ['╭───╮\n│ a │\n╰───╯'],
  ['lua/\n├── a.lua\n└── b.lua'],
  ['  ____\n (o  o)\n /|__|\\\n -----'],
])('a drawing keeps its layout: %j', async (drawing) => {
  const page = await prose('a.lua', `-- It looks like this:\n${drawing.replace(/^/gm, '-- ')}\nx = 1`);
  const indentation = drawing.split('\n').every((line) => line.startsWith(' ')) ? /^ /gm : /$^/;
  expect(page).toBe(`It looks like this:\n\n${fence(drawing.replace(indentation, ''), '')}\n\n${code}`);
});

const notice = `;; You should have received a copy of the GNU General Public License
;; along with GNU Emacs; see the file COPYING.  If not, write to the
;; Free Software Foundation, Inc., 51 Franklin Street, Fifth Floor,
;; Boston, MA 02110-1301, USA.`;

test('a paragraph of a licence is dropped whole, or kept whole', async () => {
  expect(await prose('a.el', `${notice}\n(a)`)).toBe(fence('(a)'));
  const other = `${notice}\n;; Or ask me.`;
  expect(await prose('a.el', `${other}\n(a)`)).toMatch(/^You should have.*USA\.\nOr ask me\./s);
});

test.each([
  ['a.fish', 'fish', '# function t\n#     switch $cmd\n#         case fish\n#     end\n# end\nx'],
  ['a.toml', 'toml', '# [[on-window]]\n# if.app-id = "x"\nx = 1'],
  [
    'a.conf',
    'conf',
    '# exec-once = waybar\n# [user]\n# font_size 12.0\n# bind r source-file ~/.tmux.conf\nbind x y',
  ],
])('settings that are commented out stay code, in %s', async (name, language, text) => {
  expect(await prose(name, text)).toBe(fence(text, language));
});

test('words that start as a setting does are words', async () => {
  expect(await prose('a.conf', '# set the prefix to C-a\nset x')).toBe(
    `set the prefix to C-a\n\n${fence('set x', 'conf')}`,
  );
});

test('a banner that only names its file is left out', async () => {
  expect(await prose('dot_zshrc', '# ~/.zshrc\n# ======\nx=1')).toBe(fence('x=1', 'zsh'));
});

test.each([
  ['.vimrc', '"', 'nmap [a x', 'nmap ]b y'],
  ['tmux.conf', '#', 'bind [ copy-mode', 'bind ] paste-buffer'],
])('a bracket that is a key opens nothing, in %s', async (name, mark, first, second) => {
  expect(await prose(name, `${first}\n${mark} Words.\n${second}`)).toContain('```\n\nWords.\n\n```');
});

test.each([
  ['.vimrc', 'vim', '" Plug \'a/b\'\n" nmap [b :bprev<CR>\n" colorscheme desert\nset nu'],
  ['a.lua', 'lua', '-- bind("P", function()\n--   go()\n-- end)\nx = 1'],
  ['a.toml', 'toml', "# a = '''run\n# tell application Terminal\n# '''\nx = 1"],
  ['tmux.conf', 'conf', "set -g status-left '\\\n#[fg=red] a \\\n#H'"],
  ['a.sh', 'sh', '#SBATCH -N 1\nx=1'],
  ['a.sh.tmpl', 'sh', '{{ if .a -}}\n#!/bin/bash\nx=1'],
])('what only looks like a remark stays code, in %s', async (name, language, text) => {
  expect(await prose(name, text)).toBe(fence(text, language));
});

test('words that start as a mapping does are words', async () => {
  expect(await prose('.vimrc', '" map leader to comma\nset nu')).toBe(
    `map leader to comma\n\n${fence('set nu', 'vim')}`,
  );
});
