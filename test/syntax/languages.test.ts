import { describe, expect, test } from 'vitest';
import { fence, markdown, repository, woven } from '../support/sandbox.js';

const codeIn = (text) => /^```\S*\n(.*)\n```$/s.exec(text)?.[1];
const shown = async (name, text, link, properties) =>
  codeIn(await markdown(`#+transclude: [[./${name}${link}]] ${properties}`, { [name]: text }));

/** For each file: its text, in which «» enclose what is shown, and the name for `:form`. */
const forms = [
  ['a.lua', '-- About it.\n«function M.setup(o)\n  return o\nend»\nx()', 'M.setup'],
  ['a.lua', '«function M:open() end -- why»\ndo\n  x()\nend', 'M:open'],
  ['a.lua', '«M.close = function()\n  local close = 1\nend»', 'close'],
  ['a.lua', '«local a, b = 1, {\n  2,\n}»', 'b'],
  ['a.lua', '«vim.opt.number = true»', 'vim.opt.number'],
  ['a.lua', 'return {\n  { "a/b" },\n  «{\n    "folke/flash.nvim",\n    opts = {},\n  }»,\n}', 'flash.nvim'],
  ['a.lua', '«return { "a/b", dependencies = { "c/d" } }»', 'a/b'],
  ['a.lua', 'packer.startup(function(use)\n  «use { "a/b", run = "make" }»\nend)', 'b'],
  ['a.sh', 'n=$((1 << n))\n«f() {\n  cat <<E\n}\nE\n}»\ng() { :; }', 'f'],
  ['a.sh', '«f() {\n  case $1 in\n    -!(-*)[ab]) x ;;\n  esac\n}»', 'f'],
  ['.zshrc', "«alias ll='ls -l' la=x»\nalias b=c", 'll'],
  ['.bashrc', 'EDITOR=vi\nif x; then\n  «export EDITOR=emacs»\nfi', 'EDITOR'],
  ['a.fish', '«function greet\n  if a\n    b\n  end\nend»\nset -gx A 1', 'greet'],
  ['a.fish', 'set -gx B A\n«set -gx A 1»', 'A'],
  ['a.nix', '{\n  a = 1;\n  «tools.one = {\n    b = 2;\n  };»\n}', 'tools.one'],
  ['a.nix', '{ lib }: {\n  tools = lib.mkIf x {\n    «"one".b = 2;»\n  };\n}', 'tools.one.b'],
  ['a.nix', '{\n  «git.enable = true;\n  git.user = "x";»\n  gitk = 1;\n}', 'git'],
  ['a.toml', 'a = 1\n«[keys]\nq = 1\n\n[keys.normal]\nw = 2»\n\n# Next.\n[other]', 'keys'],
  ['a.toml', '[keys]\n«"a b" = [\n  1,\n]»', '"keys.a b"'],
  ['a.toml', '«[[lang]]\nname = "a"\n\n[[lang]]\nname = "b"»\n\n[other]', 'lang'],
  ['a.yml', 'a:\n  «b:\n  - c: |\n      x»\n\n  # Next.\n  d: 1', 'a.b'],
  ['a.json', '{\n  "a": {\n    «"b": [\n      1\n    ]»,\n    "c": 2\n  }\n}', 'a.b'],
  [
    'a.py',
    'class A:\n    # About it.\n    «@property\n    def m(self):\n        pass»\n        # More.\n',
    'A.m',
  ],
  ['a.py', 'def f():\n    X = 1\n«X = Y = (\n  2)»', 'X'],
  ['a.js', '«export const f = () => {\n  const g = 1;\n};»', 'f'],
  ['a.ts', '«export function f(a: 1): void;\nexport function f() {}»', 'f'],
  ['a.ts', 'class A {\n  «@log\n  m() {}»\n}', 'A.m'],
  ['a.tsx', "«const A = () => (\n  <b>it's</b>\n);»\nconst B = 1;", 'A'],
  ['a.rb', 'class A\n  «def add\n    list << item\n  end»\n\n  def item\n  end\nend', 'A#add'],
  ['a.rb', '«TEXT = <<~E\n  x\nE»\nB = 1', 'TEXT'],
  ['a.go', 'package a\n// About it.\n«func (s *Stack[T]) Push() {\n}»', 'Stack.Push'],
  ['a.rs', 'impl<T> Stack<T> {\n    /// About it.\n    «#[inline]\n    fn push() {}»\n}', 'Stack::push'],
  ['a.c', 'char *f(void);\n\n«static char *\nf(void)\n{\n  int g;\n}»\nint g;', 'f'],
  ['a.c', 'void f(void) { int g; }\n«int g;»', 'g'],
  ['a.h', '«int f(int a);»\nint g(void);', 'f'],
  ['a.h', '«static const char *fonts[] = {\n  "a",\n};»', 'fonts'],
  ['a.h', '«#define TAG(a) \\\n  { a },»\n#define B 1', 'TAG'],
  ['a.h', '#ifndef A\n«struct key {\n  int a;\n};»\n#endif', 'key'],
  ['a.h', '«typedef struct key {\n  int a;\n} Key;»', 'Key'],
  ['a.h', '«typedef struct key {\n  int a;\n} Key;»', 'key'],
  ['a.h', '«typedef void (*Handler)(int);»', 'Handler'],
  [
    'A.java',
    'class A {\n  /** About it. */\n  «@Override\n  public void run() {\n    int b;\n  }»\n}',
    'A.run',
  ],
  ['A.java', 'class A {\n  enum B {\n    C;\n    «static final int D = 1, E = 2;»\n  }\n}', 'B.E'],
  ['A.java', '«record P(int x) {\n  String s() { return """\n}\n"""; }\n}»', 'P'],
  ['a.vim', '«function! s:Trim(x)\nif a:x\nreturn trim(a:x, " ")\nendif\nendfunction»\nset number', 'Trim'],
  ['a.el', '«(setq a 1 b 2)»', 'b'],
  ['a.el', '(setq a 1 b 2)\n«(setq b 3)»', 'b'],
  ['a.el', '«(setup (:package magit))»', 'magit'],
  ['Cask', '«(defun f ())»', 'f'],
];

const dedented = (text) => {
  const [, margin, inner] = /([ ]*)«(.*)»/s.exec(text);
  return inner.replaceAll(`\n${margin}`, '\n');
};
const unmarked = (text) => `${text.replace(/[«»]/g, '')}\n`;

test.each(forms)(':form in %s: %j', async (file, text, name) => {
  expect(await shown(file, unmarked(text), '', `:form ${name}`)).toBe(dedented(text));
});

test.each([
  ['a.lua', '«local function f() return 1 end»\ndo\n  x()\nend', 'function f'],
  ['a.rb', '«def a\n  list << item\nend»\n\ndef item\nend', 'def a'],
  ['a.nix', '{\n  a = 1;\n  «tools.one = {\n    b = 2;\n  };»\n}', 'tools.one'],
  ['a.toml', '«[keys]\nq = 1»\n\n[other]', 'keys'],
  // As Emacs's python-mode has it.
  ['a.py', 'class A:\n    «def b(self):\n        pass»\n\n    def c(self):\n        pass', 'def b'],
])('a defun in %s: %j', async (file, text, search) => {
  expect(await shown(file, unmarked(text), `::${search}`, ':thing-at-point defun :src x')).toBe(dedented(text));
});

test('a key that is spread over a file is shown with its gaps', async () => {
  const text = '[a]\nx = 1\n[b]\n[a.c]\ny = 2\n';
  expect(await shown('a.toml', text, '', ':form a')).toBe('[a]\nx = 1\n# …\n[a.c]\ny = 2');
});

test.each([
  ['a.sh', 'n=$((1 << n))\n# a_begin\nx\n# a_end\n'],
  ['a.rb', 'list << item\n# a_begin\nx\n# a_end\n'],
  ['a.zsh', "if [[ (M)a:#' ]] {\n# a_begin\nx\n# a_end\n'\n"],
  ['a.lua', 'function (((\n-- a_begin\nx\n-- a_end\n'],
])('markers are found in %s, parsed or not', async (file, text) => {
  expect(await shown(file, text, '', ':region a')).toBe('x');
});

test('a quoted space does not turn the comments of a Vim script into code', async () => {
  const text = await markdown('#+transclude: [[./a.vim]] :prose', {
    'a.vim': 'let a = trim(x, " ")\n" Words.\nset nu\n',
  });
  expect(text).toBe(`${fence('let a = trim(x, " ")', 'vim')}\n\nWords.\n\n${fence('set nu', 'vim')}`);
});

describe('it stops', () => {
  test.each([
    ['a.lua', 'function f()\n  if a then\n  b()\nend\n', 'f', 'missing-begin', /syntax error.*:region/],
    ['a.sh', 'f() {\n  a\n  }\n  b )\n}\n', 'f', 'missing-end', /:region/],
    ['Makefile', 'a = 1\n', 'a', 'missing-begin', /knows no names/],
    ['a.lua', 'function M.setup() end\n', 'M.setpu', 'missing-begin', /did you mean "M.setup"/],
    ['a.toml', '[a]\nb = 1\n', 'b', 'missing-begin', /did you mean "a.b"/],
    ['a.el', '(defun f (arg)\n  (beginning-of-defun arg))\n', 'arg', 'missing-begin', /no form/],
  ])('in %s: %j', async (file, text, name, code, words) => {
    const { diagnostics } = await woven(`#+transclude: [[./${file}]] :form ${name}`, { [file]: text });
    expect(diagnostics.map((each) => [each.code, `${each.message} ${each.hint}`])).toEqual([
      [code, expect.stringMatching(words)],
    ]);
  });
});

test(':index packages lists the plugins of each manager, and setup.el’s packages', async () => {
  const text = await markdown('#+transclude: [[./*.{lua,el}]] :index packages', {
    'a.lua':
      'require("lazy").setup({ spec = { "a/one", { "a/two", dependencies = { "a/three" }, ft = { "not/this" } } } })',
    'b.lua': 'return require("packer").startup(function(use) use "b/one" end)',
    'c.lua': 'vim.pack.add({ "https://example.org/c/one.git", { src = gh("c/two") } })\nprint("no/plugin")',
    'd.el': '(setup magit)',
  });
  expect(
    Array.from(text.matchAll(/^\| \[?`(.*?)`\S* \| `(.*?)`/gm), ([, name, head]) => `${name} ${head}`),
  ).toEqual([
    'a/one lazy.nvim',
    'a/two lazy.nvim',
    'a/three lazy.nvim',
    'b/one packer',
    'c/one vim.pack',
    'c/two vim.pack',
    'magit setup',
  ]);
});

test('--fix follows a name to another file, and a mention of a renamed method is stale', () => {
  const method = (name) => `class A:\n    def ${name}(self):\n        return read(the, file)\n`;
  const project = repository({
    'config.org':
      '=A.load= reads.\n#+transclude: [[./a.py]] :form A\n#+transclude: [[./a.lua]] :form M.setup\n',
    'a.py': method('load'),
    'a.lua': 'function M.setup() end\n',
  }).commit();
  project.write({ 'a.py': method('fetch'), 'a.lua': '', 'lua/b.lua': 'function M.setup(o) end\n' });
  expect(project.run('check', '--fix').output).toMatch(
    /lua\/b\.lua\]\] :form M\.setup.*now called "A\.fetch"/s,
  );
});
