import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import cases from '../../fixtures/conformance/cases.json' with { type: 'json' };
import { generatedOrg, neighbours } from '../support/generated-org.js';
import { emacs, emacsValue } from '../support/peers.js';
import { fixture, Sandbox, sandbox } from '../support/sandbox.js';

const news = () =>
  sandbox({ 'news.org': readFileSync(emacsValue('(expand-file-name "ORG-NEWS" data-directory)')) });

/** Headings at random levels, with titles made of what Texinfo and Info give a meaning, each referred to. */
function awkward() {
  const unit = fc.constantFrom(
    ...':,.()@{}*\'"`#\\;?',
    ' ',
    ' ',
    'Top',
    ' note',
    'a',
    'é',
    '語',
    '🎉',
    '--',
    ' =x, y= ',
    ' *b* ',
    '[fn::n]',
  );
  const property = fc.constantFrom(
    '',
    '',
    '',
    'APPENDIX: t',
    'UNNUMBERED: t',
    'UNNUMBERED: notoc',
    'DESCRIPTION: a: @ b',
  );
  const heading = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.string({ unit, maxLength: 6 }), property);
  const sections = fc
    .sample(heading, { seed: 13, numRuns: 400 })
    .map(
      ([level, title, extra], index) =>
        `${'*'.repeat(level)} ${title}\n:PROPERTIES:\n:CUSTOM_ID: h${index}\n${extra && `:${extra}\n`}:END:\n` +
        `#+cindex: ${title}\n#+kindex: ${title}\nSome words come before [[#h${(index * 7) % 400}]], and before [[#h${index}][its own ${title} words]]\n`,
    );
  return sandbox({ 'awkward.org': sections.join('') });
}

/** The Info file of a document, which makeinfo must make without a word. */
function info(project, document) {
  project.ok('build', document, '-o', 'ours.texi');
  const { status, stderr } = project.exec('makeinfo', ['--no-split', 'ours.texi', '-o', 'ours.info']);
  expect([status, stderr]).toEqual([0, '']);
  return project.read('ours.info');
}

describe('makeinfo has no complaint', () => {
  const documents = Object.keys(new Sandbox(fixture('')).snapshot()).filter((name) =>
    /^[^/]+\/[^/]+\.org$/.test(name),
  );
  test.each(documents)('about %s', (name) => {
    const [folder, document] = name.split('/');
    info(sandbox().copy(folder), document);
  });

  test.each(cases.filter(({ blocks }) => blocks))('about $id', ({ files }) => {
    info(sandbox(files), 'config.org');
  });

  test('about generated Org', () => {
    const parts = generatedOrg(1, 1500).map(({ org }, index) => [`parts/${index}.org`, org]);
    const config = parts.map(([name]) => `* Part\n#+include: "${name}"\n`).join('');
    const files = Object.entries(neighbours).map(([name, content]) => [`parts/${name}`, content]);
    info(sandbox({ 'config.org': config, ...Object.fromEntries([...parts, ...files]) }), 'config.org');
  });
});

test.each([['ORG-NEWS', news, 'news.org']])(
  'of the words in Emacs’s export of %s, at most 0.2%% are lost',
  (_, make, document) => {
    const project = make();
    const words = (text) => text.replace(/\nTag Table:.*/s, '').match(/[\p{L}\p{N}]+/gu);
    const ours = new Map();
    for (const word of words(info(project, document))) ours.set(word, (ours.get(word) ?? 0) + 1);
    emacs(
      `(require 'ox-texinfo) (find-file "${document}")
     (let ((org-export-use-babel nil) (org-export-with-broken-links t)) (org-export-to-file 'texinfo "theirs.texi"))`,
      project.folder,
    );
    project.exec('makeinfo', ['--force', '--no-split', 'theirs.texi', '-o', 'theirs.info']);
    const theirs = words(project.read('theirs.info').replace(/^File: .*/gm, ''));
    const lost = theirs.filter((word) => ours.set(word, (ours.get(word) ?? 0) - 1).get(word) < 0);
    expect(theirs.length).toBeGreaterThan(30_000);
    expect(lost.length / theirs.length, lost.join(' ')).toBeLessThanOrEqual(0.002);
  },
);

test.each([
  ['ORG-NEWS', news, 'news.org'],
  ['the example manual', () => sandbox().copy('manual'), 'manual.org'],
  ['a manual with awkward titles', awkward, 'awkward.org'],
])('Emacs’s Info reader follows every menu entry and reference in %s', (_, make, document) => {
  const project = make();
  const nodes = [...info(project, document).matchAll(/^File: .*?, {2}Node: ([^,]+)/gm)].map(
    ([, name]) => `node ${name}`,
  );
  const reached = emacs(`(load "${fixture('manual/walk.el')}") (walk "ours.info")`, project.folder).split('\n');
  expect(reached.filter((line) => line.startsWith('error'))).toEqual([]);
  expect(nodes.slice(1).filter((node) => !reached.includes(node))).toEqual([]);
  expect(nodes.length).toBeGreaterThan(10);
});

test('Emacs’s Info reader follows a link into another document’s manual', () => {
  const project = sandbox({
    'orgweave.json': '{"documents": ["a.org", "b.org"], "formats": ["texi"]}',
    'a.org': '[[./b.org::#use][second]] [[./b.org::spot][third]] [[./b.org::#see][fourth]]',
    'b.org': [
      '#+texinfo_filename: guide.info',
      '* Use: a, b\nFirst.',
      '* Use: a, b\n:PROPERTIES:\n:CUSTOM_ID: use\n:END:',
      '* Last\nA <<spot>>.',
      '* See [[#use]]\n:PROPERTIES:\n:CUSTOM_ID: see\n:END:',
    ].join('\n'),
  });
  project.ok('build');
  expect(project.ok('build', 'a.org')).toContain('up to date');
  project.must('makeinfo', ['--no-split', 'a.texi', 'b.texi']);
  const reached = emacs(
    `(require 'info) (setq Info-additional-directory-list (list default-directory))
     (dolist (label '("second" "third" "fourth"))
       (Info-find-node "a" "Top") (Info-follow-reference label) (princ (format "%s\n" Info-current-node)))`,
    project.folder,
  );
  expect(reached).toBe('Use a b (1)\nLast\nSee Use a b\n');
});

test('the index finds a definition that :prose shows, and the manual has its directory entry', () => {
  const project = sandbox().copy('manual');
  expect(info(project, 'manual.org')).toMatch(/^\* Tidy: \(tidy\)\. +Keep buffers tidy\.$/m);
  const found = emacs(
    `(require 'info) (Info-find-node (expand-file-name "ours.info") "Top")
     (Info-index "tidy:with-each") (princ (thing-at-point 'line t))`,
    project.folder,
  );
  expect(found).toContain('(defmacro tidy:with-each');
});

test('keys with colons, and commands typed with M-x, are in the index and can be followed', () => {
  const keys = [':', 'M-:', 'C-c :', 'C-c : x', 'M-x my-thing', 'M-x my-other RET'];
  const project = sandbox({
    'keys.org': keys.map((key, index) => `* Node ${index}\n- Key: ${key} :: Text.\n`).join(''),
  });
  const entries = [...info(project, 'keys.org').matchAll(/^\* (.*): +(Node \d)\. +\(line/gm)];
  expect(Object.fromEntries(entries.map(([, term, node]) => [node, term]))).toEqual({
    'Node 0': '‘:’',
    'Node 1': '‘M-:’',
    'Node 2': '‘C-c :’',
    'Node 3': 'C-c ‘:’ x',
    'Node 4': 'my-thing',
    'Node 5': 'my-other',
  });
  const found = emacs(
    `(require 'info)
     (dolist (term '("‘:’" "M-:" "C-c :" "my-thing"))
       (Info-find-node (expand-file-name "ours.info") "Top") (Info-index term) (princ (format "%s\\n" Info-current-node)))`,
    project.folder,
  );
  expect(found).toBe('Node 0\nNode 1\nNode 2\nNode 4\n');
  expect(emacs(`(load "${fixture('manual/walk.el')}") (walk "ours.info")`, project.folder)).not.toMatch(
    /^error/m,
  );
});

test('text that looks like Texinfo is read as it was written', () => {
  const prose = "@bye {a} @c b --long 'quoted `x` ``y'' \\input";
  const code = '# 12 "file"\n@end example\n{ \'a\' -- `b` }';
  const text = info(
    sandbox({ 'a.org': `#+options: -:nil tex:nil\n${prose}\n#+begin_example\n${code}\n#+end_example` }),
    'a.org',
  );
  expect(text).toContain(prose.replace("y''", "y’'"));
  expect(text.replace(/^ +/gm, '')).toContain(code);
});
