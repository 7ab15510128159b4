import { homedir } from 'node:os';
import { describe, expect, test, vi } from 'vitest';
import { DiskStore } from '../../../src/base/files/disk.js';
import { Files } from '../../../src/base/files/files.js';
import { matchGlob } from '../../../src/base/files/glob.js';
import { build } from '../../../src/index.js';
import { fence, markdown, marked, sandbox, showing, woven } from '../../support/sandbox.js';

const shown = (directive, code, name = 'init.el') => markdown(`#+transclude: ${directive}`, { [name]: code });

describe('syntax', () => {
  test.each([
    ['[[./init.el]] :src', ':src takes a language'],
    ['[[./init.el]] :lines five', ':lines takes a range'],
    ['[[./init.el]] :src a :src b', 'given twice'],
    ['[[./init.el]] :end "open', 'must end with "'],
    ['[[./init.el]] :end two words', 'expected a property'],
    ['[[./init.el]] :level 0', ':level takes'],
    ['[[./init.el]] :thing-at-point page', 'one of sexp'],
    ['[[./init.el]] :thing-at-point sexp :end "x"', 'is a count'],
    ['[[./init.el]] :exclude-elements "drawers"', 'not a type of Org element'],
    ['[[./init.el]] :region a :lines 2-', 'by itself'],
    ['[[./init.el]] :rest ":a b" :ennd "c"', 'no property :ennd'],
    ['[[./init.el::/\\(/]]', 'not a valid Emacs regular expression'],
    ['[[https://example.org/init.el]]', 'cannot be transcluded'],
    ['[[./init.el]', 'expected a link'],
  ])('%s is refused', async (directive, message) => {
    const { diagnostics } = await woven(`#+transclude: ${directive}`, { 'init.el': '(a)\n' });
    expect(diagnostics).toMatchObject([
      { code: 'bad-directive', line: 2, message: expect.stringContaining(message) },
    ]);
  });

  test('a quoted value may hold quotes', async () => {
    expect(await shown('[[./init.el::(a]] :end "(b "x")" :src emacs-lisp', '(a)\n(b "x")\n')).toBe(
      fence('(a)'),
    );
  });

  test('escaped brackets in a link are brackets', async () => {
    expect(await shown('[[./init.el::\\[x\\]]] :lines 1-1 :src emacs-lisp', '(a)\n(b [x])\n')).toBe(
      fence('(b [x])'),
    );
  });

  test('~ is the home folder', async () => {
    const project = sandbox({ 'config.org': '#+transclude: [[~/init.el]] :src emacs-lisp', 'init.el': '(a)' });
    vi.stubEnv('HOME', project.folder);
    expect(homedir()).toBe(project.folder);
    const { outputs } = await build({ cwd: project.folder });
    vi.unstubAllEnvs();
    expect(outputs[0].text).toContain(fence('(a)'));
  });

  test.each(['#+transclud: [[./init.el]]', '- #+transclude: [[./init.el]]', '#+transclude [[./init.el]]'])(
    '%s does not pass in silence',
    async (line) => {
      expect((await woven(line, { 'init.el': '' })).codes).toEqual(['unsupported']);
    },
  );
});

describe('hints', () => {
  const files = {
    'init.el': `${marked('theme', '(a)')};fonts_begin\n(defun my-font ())\n;font_end\n`,
    'notes.org': '* Key bindings\n',
  };
  test.each([
    [showing('them'), 'init.el:1 has ";theme_begin"'],
    [showing('fonts'), 'init.el:6 has ";font_end"'],
    [showing('theme', './inti.el'), 'did you mean init.el?'],
    ['#+transclude: [[./notes.org::*Key binding]]', 'did you mean "*Key bindings"?'],
    ['#+transclude: [[./init.el]] :line 1-2', 'did you mean ":lines"?'],
    ['#+transclude: [[./init.el]] :region themes', 'did you mean "theme"?'],
    ['#+transclude: [[./init.el]] :form my-fonts', 'did you mean "my-font"?'],
    ['#+transclude: [[./init.el]] :end “theme_end”', '“ is a curly quote; type a straight " instead'],
  ])('%s', async (directive, hint) => {
    expect((await woven(directive, files)).diagnostics).toMatchObject([{ severity: 'error', hint }]);
  });
});

describe('search', () => {
  test('a partial match alone is a warning', async () => {
    const result = await woven('#+transclude: [[./init.el::(use-package org]] :src emacs-lisp', {
      'init.el': '(use-package org-roam)',
    });
    expect(result).toMatchObject({ codes: ['partial-match'], text: fence('(use-package org-roam)') });
  });

  test.each([';a_begin_old', ';my/a_begin', ';x.a_begin', ';a_beginning', ';xa_begin'])(
    'a_begin is not %s',
    async (line) => {
      expect(
        (await woven('#+transclude: [[./init.el::a_begin]]', { 'init.el': `${line}\n(a)\n` })).codes,
      ).toEqual(['missing-begin']);
    },
  );

  test('a marker wins over a comment that speaks of it', async () => {
    expect(
      await markdown(showing('a'), { 'init.el': `;; see ;a_begin below\n(z)\n${marked('a', '(a)')}` }),
    ).toBe(fence('(a)'));
  });

  test.each([';; TODO move a_end lower', '(setq a_end 1)'])(
    '%s does not stand in for a deleted marker',
    async (line) => {
      expect((await woven(showing('a'), { 'init.el': `;a_begin\n(a)\n${line}\n(b)` })).codes).toEqual([
        'missing-end',
      ]);
    },
  );

  test.each([';;; a_end -- of the part', '(b) ;a_end'])('%s does end a region', async (line) => {
    expect(await markdown(showing('a'), { 'init.el': `;a_begin\n(a)\n${line}\n(b)` })).toBe(fence('(a)'));
  });

  test.each([';; (defun f () 0)', '(defun f? () 1)', '(defun f->g () 1)', '(defun f:g () 1)'])(
    '(defun f is not %s',
    async (line) => {
      expect(
        await shown(
          '[[./init.el::(defun f]] :thingatpt sexp :src emacs-lisp',
          `${line}\n(other)\n(defun f () 2)`,
        ),
      ).toBe(fence('(defun f () 2)'));
    },
  );

  test('white space in a search matches a line break', async () => {
    expect(await shown('[[./init.el::(b c]] :src emacs-lisp', '(a)\n(b\n   c)\n')).toBe(fence('(b\n   c)'));
  });

  test.each(['^(def\\(un\\|var\\) +b', '\\_<b\\_>', '[[:space:]]b[[:blank:]]', 'r\\s-\\{1,2\\}B'])(
    '/%s/ is an Emacs regexp',
    async (pattern) => {
      const escaped = pattern.replace(/[[\]]/g, '\\$&');
      expect(await shown(`[[./init.el::/${escaped}/]] :src emacs-lisp`, '(defun a-b ())\n(defvar b 1)\n')).toBe(
        fence('(defvar b 1)'),
      );
    },
  );
});

describe('things', () => {
  test.each([
    ['(b]] :thingatpt sexp', '(a\n  (b\n   c))', '(b\n c)'],
    [';; next]] :thingatpt sexp', ';; next\n\'(a ?\\" ?; ?\\C-( [")"])\n(b)', '\'(a ?\\" ?; ?\\C-( [")"])'],
    ['(b]] :thingatpt defun :end "2"', '(a\n (b))\n;; why\n(c)\n(d)', '(a\n (b))\n;; why\n(c)'],
  ])('%s', async (rest, code, expected) => {
    expect(await shown(`[[./init.el::${rest} :src emacs-lisp`, code)).toBe(fence(expected));
  });

  test('a defun outside Lisp goes by indentation', async () => {
    const definition = '@cache\ndef f():\n    a = 1\n\n    return a';
    expect(
      await shown('[[./a.py::return]] :thingatpt defun :src python', `x = 1\n${definition}\n\ny = 2\n`, 'a.py'),
    ).toBe(fence(definition, 'python'));
  });

  test.each([
    ['One is here.  Two, e.g. this, goes\non.  Three.', 'Two, e.g. this, goes\non.'],
    ['One is here. Two is next. Three.', 'Two is next.'],
  ])('a sentence of %j', async (text, expected) => {
    expect(await shown('[[./a.txt::Two]] :thingatpt sentence', text, 'a.txt')).toBe(expected);
  });

  test.each([
    ['(a (b)', ''],
    ['(a)', ':end "2"'],
  ])('too little in %s is an error', async (code, more) => {
    expect(
      (await woven(`#+transclude: [[./init.el::(a]] :thingatpt sexp ${more}`, { 'init.el': code })).codes,
    ).toEqual(['missing-end']);
  });
});

describe(':region', () => {
  test.each([
    ['a.el', 'emacs-lisp', ';; x_begin', ';; x_end'],
    ['a.cs', 'csharp', '#region x', '#endregion'],
    ['a.ts', 'typescript', '// #region x', '// #endregion x'],
    ['a.py', 'python', '#region x', '#endregion'],
    ['b.py', 'python', '# region x', '# endregion'],
    ['a.rs', 'rust', '// ANCHOR: x', '// ANCHOR_END: x'],
    ['a.rb', 'ruby', '# tag::x[]', '# end::x[]'],
    ['a.html', 'html', '<!-- x_begin -->', '<!-- x_end -->'],
    ['a.css', 'css', '/* x_begin */', '/* x_end */'],
    ['a.lua', 'lua', '--x_begin', '--x_end'],
  ])('in %s, nested markers hidden', async (file, language, begin, end) => {
    const inner = (marker) => marker.replace(/\bx(?=\b|_)/, 'y');
    const code = ['before', begin, 'one', inner(begin), 'two', inner(end), end, 'after'].join('\n');
    expect(await shown(`[[./${file}]] :region x`, code, file)).toBe(fence('one\ntwo', language));
  });

  test('what looks like a marker in a string is code', async () => {
    expect(await shown('[[./init.el]] :region a', marked('a', '"\n;b_begin\n"'))).toBe(fence('"\n;b_begin\n"'));
  });

  test.each([
    [';a_begin\n(a)', 'missing-end'],
    [';a_end\n;a_begin', 'reversed-markers'],
    ['(a)', 'missing-begin'],
  ])('%j is %s', async (code, expected) => {
    expect((await woven('#+transclude: [[./init.el]] :region a', { 'init.el': code })).codes).toEqual([
      expected,
    ]);
  });
});

describe(':form', () => {
  const code = [
    '(defvar f)',
    "'(defun f ())",
    '(use-package org-roam)',
    '(when t\n  (use-package org\n    :defer t))',
    '(defun f () "(defun g ())") ; why',
    '(elpaca (evil :depth 1) (use-package evil))',
    "(straight-use-package '(tree :host x))",
    '(cl-defmacro g ())',
  ].join('\n');
  test.each([
    ['f', '(defun f () "(defun g ())") ; why'],
    ['g', '(cl-defmacro g ())'],
    ['org', '(use-package org\n  :defer t)'],
    ['evil', '(elpaca (evil :depth 1) (use-package evil))'],
    ['tree', "(straight-use-package '(tree :host x))"],
  ])('%s', async (name, expected) => {
    expect(await shown(`[[./init.el]] :form ${name}`, code)).toBe(fence(expected));
  });
});

describe('globs', () => {
  test('with braces list only the folders that they name, and keep the order of paths', () => {
    const project = sandbox({ 'b.el': '', 'b/a.el': '', 'a/z.el': '', 'elpa/x.el': '' });
    const files = new Files(project.folder, new DiskStore(project.folder), []);
    const matched = matchGlob(files, project.folder, '{b/*.el,b.el,a/*.el}');
    expect(matched.map((file) => files.name(file))).toEqual(['a/z.el', 'b.el', 'b/a.el']);
    expect([...files.listed.keys()].map((folder) => files.name(folder))).toEqual(['a', 'b']);
  });

  test('each file gets a heading below the present one, in order', async () => {
    const text = await markdown('* Modules\n#+transclude: [[./lisp/**/*.el]]', {
      'lisp/b.el': '(b)',
      'lisp/a/z.el': '(z)',
      'lisp/c.txt': '',
    });
    expect(text).toBe(`# Modules\n\n## lisp/a/z.el\n\n${fence('(z)')}\n\n## lisp/b.el\n\n${fence('(b)')}`);
  });

  test('Org files go under their headings, and the document does not match itself', async () => {
    expect(await markdown('#+transclude: [[./*.org]]', { 'a.org': '* Inner\nText.' })).toBe(
      '# a.org\n\n## Inner\n\nText.',
    );
  });

  test('no match is an error', async () => {
    expect((await woven('#+transclude: [[./*.el]]')).codes).toEqual(['missing-file']);
  });
});

describe(':lines', () => {
  const python = 'def f():\n    a()\n    b()\n    c()\n    d()\ne()\n';

  test.each([
    ['3', 'b()'],
    ['1-2,5-6', 'def f():\n    a()\n    # …\n    d()\ne()'],
    ['"2, 4"', 'a()\n# …\nc()'],
    ['-1,2,6-', 'def f():\n    a()\n# …\ne()'],
    ['1,3- :end "d()"', 'def f():\n    # …\n    b()\n    c()'],
    ['2-3 :rest "-i"', '    a()\n    b()'],
  ])('%s', async (lines, expected) => {
    expect(await shown(`[[./a.py]] :src python :lines ${lines}`, python, 'a.py')).toBe(
      fence(expected, 'python'),
    );
  });

  test.each([
    ['0', 'bad-directive'],
    ['1,', 'bad-directive'],
    ['1-3,3-4', 'bad-directive'],
    ['4,2', 'bad-directive'],
    ['2-,4', 'bad-directive'],
    ['1,7', 'line-range'],
  ])('%s is refused', async (lines, code) => {
    expect(
      (await woven(`#+transclude: [[./a.py]] :src python :lines ${lines}`, { 'a.py': python })).codes,
    ).toEqual([code]);
  });

  test('a gap is marked where there are no comments, in text and in prose', async () => {
    expect(await shown('[[./a.json]] :src json :lines 1,3', '[\n1\n]', 'a.json')).toBe(
      fence('[\n…\n]', 'json'),
    );
    expect(await shown('[[./a.org]] :lines 1,3', 'a\nb\nc', 'a.org')).toBe('a\n\n…\n\nc');
    expect(await shown('[[./init.el]] :prose :lines 1,3', ';; a\n(b)\n(c)')).toBe(`a\n\n…\n\n${fence('(c)')}`);
  });
});

test.each([
  ['a.py', 'def m():\n    a()\n# note\n\n# more\n    b()', '\n\n# About n.\ndef n(): pass'],
  ['a.py', '@cached\n# why\ndef m():\n    a()', '\n# About n.\nn = 1'],
  ['a.py', 'try:\n    a()\n# why\nexcept E:\n    b()', '\ndone = 1'],
  ['a.sh', 'if a; then\n  b\nelse\n  c\nfi', '\nfind .'],
])('in %s, a defun is all of %j', async (name, definition, rest) => {
  const text = await shown(`[[./${name}::1]] :thing-at-point defun :src x`, definition + rest, name);
  expect(text).toBe(fence(definition, 'x'));
});

describe('a variable and a function of one name', () => {
  const code = '(defvar a 1)\n(cl-defun a () 2)\n';

  test.each([
    ['variable a', '(defvar a 1)'],
    ['function a', '(cl-defun a () 2)'],
    ['cl-defun a', '(cl-defun a () 2)'],
  ])(':form "%s"', async (name, expected) => {
    expect(await shown(`[[./init.el]] :form "${name}"`, code)).toBe(fence(expected));
  });

  test.each([
    ['a', 'ambiguous-match'],
    ['face a', 'missing-begin'],
  ])(':form "%s" is told how to choose', async (name, problem) => {
    expect(
      (await woven(`#+transclude: [[./init.el]] :form "${name}"`, { 'init.el': code })).diagnostics,
    ).toMatchObject([{ code: problem, hint: 'write :form "defvar a" or :form "cl-defun a"' }]);
  });
});

test.each(['greeting', 'txt:greeting', 'Why?', 'init'])(
  '[[%s]] finds that name in the same file',
  async (name) => {
    const org = `#+transclude: [[${name}]]\n* Parts :noexport:\n#+name: ${name}\nHello.\n\nNot this.`;
    expect(await markdown(org, { 'init/a.el': '(a)' })).toMatch(/^<a id="\w+"><\/a>\n\nHello\.$/);
  },
);

test.each([
  ['a.yml', '', ['lost-comments']],
  ['Brewfile', '', ['lost-comments']],
  ['a.yml', ':src yaml', []],
  ['a.yml', ':lines 1-2', []],
  ['a.org', '', []],
])('comments of %s %s give %j', async (name, more, codes) => {
  const files = { [name]: '# a_begin\nkey: 1\n# Why.\n# a_end\n' };
  expect((await woven(`#+transclude: [[./${name}]] ${more}`, files)).codes).toEqual(codes);
});

test.each([
  ['greting', { code: 'missing-file', hint: 'did you mean "greeting"?' }],
  ['man:ls', { code: 'bad-directive', message: 'a man: link cannot be transcluded' }],
])('[[%s]] names nothing', async (name, problem) => {
  expect((await woven(`#+transclude: [[${name}]]\n\n#+name: greeting\nHello.`)).diagnostics).toMatchObject([
    problem,
  ]);
});

test('a file that transcludes itself many times has one cycle', async () => {
  expect((await woven('#+transclude: [[./config.org]]\n'.repeat(12))).diagnostics).toMatchObject([
    { code: 'cycle', message: expect.stringMatching(/\(12 times\)$/) },
  ]);
});
