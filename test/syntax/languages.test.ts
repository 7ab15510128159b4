import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { commentsAndStringsOf, loadsOf } from '../../src/syntax/code/facts.js';
import { sourceFromSnippet } from '../../src/syntax/code/outline.js';
import { fence, markdown, repository, woven } from '../support/sandbox.js';

const codeIn = (text) => /^```\S*\n(.*)\n```$/s.exec(text)?.[1];
const shown = async (name, text, link, properties) =>
  codeIn(await markdown(`#+transclude: [[./${name}${link}]] ${properties}`, { [name]: text }));

/**
 * Each row holds a file name, the file's text, and the name to pass to `:form`. In the text, « and » enclose
 * the code that should be selected.
 */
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
  ['a.sh', '«log() {\n  :\n} >> out 2>&1»\nx', 'log'],
  ['a.sh', '«u() { cat; } <<E\nhi\nE»\nx', 'u'],
  ['a.sh', '«f() {\n  cat <<EOF\n  EOF\n}\nEOF\n}»\ng() { :; }', 'f'],
  ['a.sh', 'f() {\n  [[ "$1" = *"x y"* ]]\n}\n«g() { :; }»', 'g'],
  ['.zshrc', '«mkcd() { mkdir $1 && cd $1 }»\ng() {\n  x\n}', 'mkcd'],
  ['.aliases', '«mkcd() { mkdir $1 && cd $1 }»\ng() {\n  x\n}', 'mkcd'],
  ['.bashrc', '«f() {\n  echo }\n}»\ng() { :; }', 'f'],
  ['.zshrc', '«f() {\n  [[ $1 == (a|b)* ]] && ls a/*.zsh(N)\n}»', 'f'],
  ['.zshrc', 'if a; then\n  for f (a b) . $f\n  «alias l=ls»\nfi', 'l'],
  ['a.sh', '«PAGER=less\nexport PAGER»\nx', 'PAGER'],
  ['a.sh', '«export PAGER\nPAGER=less»', 'PAGER'],
  ['a.sh', 'f() {\n  «A=1; export A»\n}', 'A'],
  ['a.sh', '«export A=1\nA+=2»', 'A'],
  ['a.sh', '«P=a\nexport P=b:$P\nP=c:$P»', 'P'],
  ['a.sh', 'f() {\n  local X=1\n  export X\n}\n«X=2»', 'X'],
  ['a.sh', `«: "\${E:=vim}"\nexport E»`, 'E'],
  ['a.sh', '«export E=vim\n[ -n "$SSH" ] && E=nano»', 'E'],
  ['a.sh', '«declare -A C=([a]=1)\nC[b]=2»', 'C'],
  ['a.sh', '«R=1\nreadonly R»', 'R'],
  ['.zshrc', '«typeset -U path\npath=(/a $path)»', 'path'],
  ['a.sh', '«F=1; F=2»', 'F'],
  ['a.sh', 'case $1 in\n  a)\n    «alias l=a» ;;\nesac', 'l'],
  ['.zshrc', '«f() {\n  # nothing\n}»\ng() { :; }', 'f'],
  ['.zshrc', '«f() {\n  if [[ $1 = <-> ]] {\n    a\n  } else {\n    b\n  }\n}»\ng() { :; }', 'f'],
  ['a.lua', '«local f\nf = function()\nend»', 'f'],
  ['a.clj', '«(defn ^:private f [] 1)»\n(def ^{:a 1} b 2)', 'f'],
  ['a.clj', '«(def ^{:a 1} b 2)»', 'b'],
  ['a.sh', 'TZ=UTC date\n«TZ=CET»', 'TZ'],
  ['a.sh', 'export -f a\n«a() { :; }»', 'a'],
  ['a.sh', '«has bat &&\n  alias cat=bat»; x', 'cat'],
  ['a.sh', "«alias -- -='cd -'»", '-'],
  ['a.fish', '«set -q EDITOR; or set -gx EDITOR vim»\nset -e EDITOR', 'EDITOR'],
  ['a.fish', 'x\n«type -q a\nand alias b a\nor echo no»\ny', 'b'],
  ['a.fish', '«abbr -a --position anywhere L "| less"»', 'L'],
  ['a.fish', "«abbr --add -- - 'cd -'»", '-'],
  [
    'a.py',
    '«@overload\ndef f(a: int): ...\n@typing.overload\ndef f(a: str): ...\ndef f(a):\n    pass»\nx = 1',
    'f',
  ],
  [
    'a.py',
    'class A:\n    «@property\n    def m(s):\n        pass\n    @m.setter\n    def m(s, v):\n        pass»',
    'm',
  ],
  ['a.js', 'class A {\n  «get m() {}\n  set m(v) {}»\n}', 'm'],
  ['A.java', 'class A {\n  «void m() {}\n  void m(int a) {}»\n}', 'm'],
  ['a.yml', '«a:\n  b: 1\n  # c: 2»\n# Next.\nd: 1', 'a'],
  ['a.go', 'package a\n// About it.\n«//go:embed f\nvar text string»', 'text'],
  ['a.go', 'package a\nvar (\n  «//go:embed f\n  text string»\n)', 'text'],
  ['a.rb', '«A = 1 unless b»', 'A'],
  ['a.nix', '{\n  a = lib.mkMerge [\n    (lib.mkIf x {\n      «b.c = 1;»\n    })\n  ];\n}', 'a.b'],
  ['a.nix', 'lib.mkMerge ([\n  {\n    «b = 1;»\n  }\n] ++ c)', 'b'],
  ['a.nix', '{\n  config = lib.mkIf x {\n    «programs.git = 1;»\n  };\n}', 'programs.git'],
  ['a.jsonc', '{\n  «"a": [1, 2,], // c»\n}', 'a'],
  ['a.json', '{\n  «"a": {\n    "b": 1,\n  }»,\n}', 'a'],
  ['a.lua', '«local a = "--[[ %s ]]"»\nlocal b = 1', 'a'],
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
    'class A:\n    # About it.\n    «@property\n    def m(self):\n        pass\n        # More.»\n    # Next.\n',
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
  ['a.h', '«#define G "src/*.c"»\nint a;\n/* b */', 'G'],
  ['a.h', '«#define E» \nint e;', 'E'],
  ['a.h', '«static Key keys[] = {\n  TAGS(1)\n  { 2 },\n#ifdef A\n  { 3 },\n#endif\n};»\nint b;', 'keys'],
  ['a.c', '«static void __init\nsetup(int a)\n{\n}»', 'setup'],
  ['a.c', 'extern int m;\n«int m = 4;»', 'm'],
  ['a.c', '«int (*table[3])(int) = { 0 };»', 'table'],
  ['A.java', 'enum A {\n  «B(1)»,\n  C(2);\n}', 'B'],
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
  ['a.c', '«TEST(suite, name)\n{\n  check();\n}»\nint a;', 'TEST'],
  ['a.h', '#ifndef H\n#define H\n«int add(int a,\n  int b);»\n#endif', 'int add'],
  // A method counts as a defun of its own, as it does in Emacs's python-mode.
  ['a.py', 'class A:\n    «def b(self):\n        pass»\n\n    def c(self):\n        pass', 'def b'],
])('a defun in %s: %j', async (file, text, search) => {
  expect(await shown(file, unmarked(text), `::${search}`, ':thing-at-point defun :src x')).toBe(dedented(text));
});

test.each([
  ['a.sh', 'if a; then\n  X=1\nfi\nexport X\n', 'X', '  X=1\n# …\nexport X'],
  ['a.nix', '{\na.b = 1;\nconfig = {\na.c = 2;\n};\n}\n', 'a', 'a.b = 1;\n# …\na.c = 2;'],
  ['a.nix', 'lib.mkMerge [\n{\nb = 1;\n}\n{\nb = 2;\n}\n]\n', 'b', 'b = 1;\n# …\nb = 2;'],
])('the parts of one definition in %s are shown with their gaps', async (file, text, name, code) => {
  expect(await shown(file, text, '', `:form ${name}`)).toBe(code);
});

test('JSON is read with a comma after any last item', () => {
  const withCommas = (value, commas) =>
    JSON.stringify({ a: value, z: 1 }, null, 2).replace(
      /(?=\n *[\]}])/g,
      (_, at) => commas[at % commas.length],
    );
  const commas = fc.array(fc.constantFrom('', ',', ', // c'), { minLength: 1 });
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4, stringUnit: 'grapheme-ascii' }), commas, (value, chosen) => {
      expect(commentsAndStringsOf(sourceFromSnippet(withCommas(value, chosen), 'jsonc')).doubts).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['a.sh', 'if a; then\n  alias ls=a\nelse\n  alias ls=b\nfi\n', 'ls', 'alias ls=b'],
  ['a.py', 'if a:\n    def f():\n        one()\nelse:\n    def f():\n        two()\n', 'f', 'two()'],
  ['a.el', '(defun f () 1)\n(defun f () 2)\n', 'f', '(defun f () 2)'],
])('the hint for several definitions in %s can be followed', async (file, text, name, second) => {
  const { diagnostics } = await woven(`#+transclude: [[./${file}]] :form ${name}`, { [file]: text });
  const [advice] = /\[\[.*\]\] :form \S+/.exec(diagnostics[0].hint);
  expect(await markdown(`#+transclude: ${advice}`, { [file]: text })).toContain(second);
});

test('a search that leads past every definition stops', async () => {
  const { diagnostics } = await woven('#+transclude: [[./a.sh::last]] :form f', {
    'a.sh': 'f() { :; }\nlast\n',
  });
  expect(diagnostics).toMatchObject([
    { code: 'missing-begin', message: expect.stringContaining('only above line 2') },
  ]);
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

test('a line that the parser cannot read does not end the function around it', async () => {
  const files = { '.zshrc': 'f() {\n  for i (a b) {\n    one\n  }\n# Inside.\n  two\n}\n' };
  expect(await markdown('#+transclude: [[./.zshrc]] :prose', files)).toBe(fence(files['.zshrc'].trim(), 'zsh'));
  expect((await woven('#+transclude: [[./.zshrc::two]] :thingatpt defun :src sh', files)).codes).toEqual([
    'missing-end',
  ]);
});

test.each([
  'function {\n  source a\n}',
  '() { source a }',
  'if [[ -f a ]] { source a }',
  'for k v in 1 2; do source a; done',
  'case $1 in\n  <->) b ;;\n  *) source a\nesac',
])('zsh loads a file in %j', (text) => {
  expect(loadsOf(sourceFromSnippet(text, 'zsh'))).toEqual({ found: [{ kind: 'path', name: 'a' }], doubts: [] });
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
    ['a.lua', 'local open = "--[["\nf()\nlocal close = "]]"\n', 'open', 'missing-end', /part of a string/],
    ['a.sh', 'TZ=UTC date\n', 'TZ', 'missing-begin', /no form/],
    ['a.sh', 'f() { cat; } <<E\nhi\n', 'f', 'missing-end', /never closed/],
    ['.bashrc', 'f() { cd $1 }\ng() {\n  x\n}\n', 'f', 'missing-begin', /on line 1.*:region/],
    ['.zshrc', 'f() {\n  for i (a b) {\n    x\n  }\n}\n', 'f', 'missing-end', /on line 2/],
    ['a.fish', 'abbr -a --position anywhere L less\n', 'anywhere', 'missing-begin', /no form/],
    ['a.json', '{ "a": [1,, 2] }\n', 'a', 'missing-end', /:region/],
    ['a.nix', '{ a = [ { b = 1; } ]; }\n', 'a.b', 'missing-begin', /no form/],
    ['a.el', '(dolist (defn (list 1 2)) (a))\n', 'list', 'missing-begin', /no form/],
    ['a.el', '(let ((defs (list 1))) (cl-case a (defun (list 2))))\n', 'list', 'missing-begin', /no form/],
    ['a.el', '(cl-loop for (def k) in a do (cl-flet ((define-it (k) 1))))\n', 'k', 'missing-begin', /no form/],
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
    'magit setup',
    'a/one lazy.nvim',
    'a/two lazy.nvim',
    'a/three lazy.nvim',
    'b/one packer',
    'c/one vim.pack',
    'c/two vim.pack',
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
