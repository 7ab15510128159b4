import { chmodSync, readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { fence, markdown, marked, repository, sandbox, showing, woven } from '../support/sandbox.js';

const clean = {
  'config.org': `#+title: Café\n* Thème\nProse, /twice/\nover.\n\n${showing('thème', './café.el')}\n#+begin_src sh\necho é\n#+end_src\n`,
  'café.el': `;; A file\n\n${marked('thème', '(message "é")\n\n(two)')}`,
};
const comment = (text) => (text.startsWith('#') ? '#' : ';;');

const ways = {
  'a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace(/\n/g, (_, offset) => (offset % 2 ? '\r\n' : '\n')),
  'no final newline': (text) => text.trimEnd(),
  'form feeds': (text) => text.replace('\n\n', '\n\f\n'),
  'a coding cookie': (text) =>
    iconv.encode(`${comment(text)} -*- mode: x; coding: iso-latin-1-unix -*-\n${text}`, 'latin1'),
  'a coding variable': (text) =>
    iconv.encode(
      `${text}${comment(text)} Local Variables:\n${comment(text)} coding: windows-1252\n${comment(text)} End:\n`,
      'cp1252',
    ),
  'NFD in names and markers': (text) => text.replace(/[Tt]hème|[Cc]afé/g, (name) => name.normalize('NFD')),
  'trailing blanks': (text) => text.replace(/^(?:#\+|\*|;t).*/gm, '$& \t'),
  'no-break spaces in a directive': (text) =>
    text.replace(/^#\+transclude.*/m, (line) => line.replaceAll(' ', '\u00a0')),
};

const readmeOf = async (files) => (await build({ cwd: sandbox(files).folder })).outputs[0]?.text;

describe.each(Object.keys(clean))('%s', (name) => {
  test.each(Object.keys(ways))('with %s gives the same README', async (way) => {
    const expected = await readmeOf(clean);
    expect(expected).toContain(fence('(message "é")\n\n(two)'));
    expect(await readmeOf({ ...clean, [name]: ways[way](clean[name]) })).toBe(expected);
  });
});

test('a file whose name is stored in NFD is found', async () => {
  expect(await markdown('#+transclude: [[./é.txt]]', { ['é.txt'.normalize('NFD')]: 'Found.' })).toBe('Found.');
});

test.each([
  [
    Buffer.from('(a)\n(caf\xe9)', 'latin1'),
    { code: 'bad-encoding', file: 'a.el', line: 2, hint: expect.stringContaining('coding:') },
  ],
  [
    Buffer.from(';; -*- coding: emacs-mule -*-\n\x92', 'latin1'),
    { code: 'bad-encoding', message: expect.stringContaining('emacs-mule') },
  ],
  [Buffer.from('\xff\xfea\0\0\xd8b\0', 'latin1'), { code: 'bad-encoding' }],
  [
    Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'),
    { code: 'unreadable-file', message: 'a.el is a binary file, not text' },
  ],
])('bytes that cannot be read are refused, with the cause (%#)', async (bytes, expected) => {
  expect(
    (await woven('#+transclude: [[./a.el]] :src emacs-lisp', { 'a.el': bytes })).diagnostics,
  ).toMatchObject([expected]);
});

test('a replacement character that is really there is kept', async () => {
  expect(await markdown('a \ufffd')).toBe('a \ufffd');
});

test('a folder, a pipe and a loop of links are errors, not hangs', () => {
  const project = sandbox({
    'config.org': ['folder', 'pipe', 'loop'].map((name) => `#+transclude: [[./${name}]]\n`).join(''),
    'folder/a': '',
  });
  project.must('mkfifo', ['pipe']);
  project.link('loop', 'loop');
  expect(project.diagnostics().map(({ message }) => message)).toEqual([
    'folder is a folder, not a file',
    'pipe is a pipe or a device, not a regular file',
    'loop is a loop of symbolic links',
  ]);
});

describe.each([
  ['UTF-16 with CRLF', (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16be', { addBOM: true })],
  [
    'declared Latin-1 without a final newline',
    (text) => iconv.encode(`${comment(text)} -*- coding: latin-1 -*-\n${text.trimEnd()}`, 'latin1'),
  ],
])('a file in %s keeps its encoding, line ends and mode', (_, save) => {
  function expectRewritten(project, name, words, expected) {
    chmodSync(project.path(name), 0o750);
    project.ok(...words);
    expect(readFileSync(project.path(name))).toEqual(save(expected));
    expect(statSync(project.path(name)).mode & 0o777).toBe(0o750);
  }

  test('through check --fix', () => {
    const document = (range) => `#+title: é\n#+transclude: [[./a.el]] :lines ${range} :src emacs-lisp\n`;
    const project = repository({ 'config.org': save(document('2-2')), 'a.el': '(a)\n(b)\n' }).commit();
    expectRewritten(
      project.write({ 'a.el': '(z)\n(a)\n(b)\n' }),
      'config.org',
      ['check', '--fix'],
      document('3-3'),
    );
  });

  test('through init --mark', () => {
    expectRewritten(
      sandbox({ 'init.el': save(';;; One\n(é)\n') }),
      'init.el',
      ['init', '--mark'],
      ';;; One\n;; one_begin\n(é)\n;; one_end\n',
    );
  });

  test('through eject', () => {
    const project = repository({
      'config.org': save('#+title: é\n#+begin_src emacs-lisp :tangle a.el\n(é)\n#+end_src\n'),
    }).commit();
    const directive = '#+transclude: [[./a.el]] :src emacs-lisp';
    expectRewritten(project, 'config.org', ['eject'], `#+title: é\n${directive}\n`);
  });
});

test('eject keeps the line ends of a file that was tangled before', () => {
  const project = repository({
    'config.org': '#+begin_src emacs-lisp :tangle a.el\n(a)\n#+end_src\n'.repeat(2),
    'a.el': '(a)\r\n\r\n(a)\r\n',
  }).commit();
  project.ok('eject');
  expect(project.read('a.el')).toBe(
    ';; code_begin\r\n(a)\r\n;; code_end\r\n\r\n;; code-2_begin\r\n(a)\r\n;; code-2_end\r\n',
  );
});

test('a lone CR in code is a character, and a cookie may name only the line ends', async () => {
  const code = ';; -*- coding: unix -*-\n(a "\r")\n(é)\n';
  expect(await markdown('#+transclude: [[./a.el]] :lines 2-3 :src emacs-lisp', { 'a.el': code })).toBe(
    fence('(a "\r")\n(é)'),
  );
});
