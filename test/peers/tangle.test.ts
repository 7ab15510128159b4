import { readdirSync, statSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emacs } from '../support/peers.js';
import { fixture, repository, sandbox } from '../support/sandbox.js';

const documents = readdirSync(fixture('tangle'));

function tangledByEmacs(name) {
  const project = sandbox().copy('tangle');
  emacs(`(require 'ob-tangle) (org-babel-tangle-file "${name}")`, project.folder);
  return project;
}

const withModes = (project) =>
  Object.entries(project.snapshot())
    .map(([name, text]) => [name, statSync(project.path(name)).mode.toString(8), text])
    .sort();

test.each(documents)('%s tangles to the bytes and modes that Emacs gives', (name) => {
  const project = sandbox().copy('tangle');
  project.ok('tangle', name);
  expect(withModes(project)).toEqual(withModes(tangledByEmacs(name)));
});

const formsIn = (project, file) =>
  emacs(
    `(insert-file-contents "${file}") (goto-char (point-max)) (insert "\\n)") (goto-char 1) (insert "(") (goto-char 1) (prin1 (read (current-buffer)))`,
    project.folder,
  );

test.each(documents.filter((name) => name !== 'files.org'))(
  'after eject, Emacs reads the same forms from what %s tangled',
  (name) => {
    const before = tangledByEmacs(name);
    const after = repository().copy('tangle').commit();
    after.ok('eject', name);
    const files = Object.keys(before.snapshot()).filter((file) => file.endsWith('.el'));
    expect(files).not.toEqual([]);
    for (const file of files) expect(formsIn(after, file)).toBe(formsIn(before, file));
  },
);

describe('after eject', () => {
  const document = 'Emacs.org';
  const tangleIn = (project) =>
    emacs(
      `(setenv "HOME" "${project.path('home')}") (require 'ob-tangle) (find-file "${document}") (org-babel-tangle)`,
      project.folder,
    );
  const staying = ['home/.myrc', 'new.el', 'shared.el', 'sum.el'];
  const start = () => repository({ 'home/.keep': '' }).copy('eject').commit();
  const textsOf = (project, names) => names.map((name) => project.read(name));

  test('org-babel-tangle writes nothing over a moved file, and the other files as before', () => {
    const before = start();
    tangleIn(before);
    const project = start();
    const moved = project.ok('eject', document).match(/(?<=^wrote ).*(?<!\.org|orgweave\.json)$/gm);
    expect(moved).toHaveLength(7);
    const texts = textsOf(project, moved);
    // Replace each directive with source blocks, as if the user had added or transcluded them later. Remove the
    // COMMENT keyword too, so that Emacs does not skip that heading when it tangles.
    const blocks = ['emacs-lisp', 'sh']
      .map((language) => `#+begin_src ${language}\n(later)\n#+end_src\n`)
      .join('');
    const org = project.read(document).replace('COMMENT ', '');
    project.write({ [document]: org.replace(/^#\+transclude:.*\n/gm, blocks) });
    tangleIn(project);
    expect(textsOf(project, moved)).toEqual(texts);
    expect(textsOf(project, staying)).toEqual(textsOf(before, staying));
  });

  test("Org's own search finds each marker on its line", () => {
    const project = start();
    project.ok('eject', document);
    const directives = [...project.read(document).matchAll(/\[\[\.\/(.*)::(.*)\]\].* :end "(.*)"/g)];
    expect(directives).toHaveLength(7);
    const searches = directives.flatMap(([, file, ...markers]) => markers.map((marker) => [file, marker]));
    const lookUp = ([file, marker]) =>
      `(with-current-buffer (find-file-noselect "${project.path(file)}") (org-link-search "${marker}") (princ (thing-at-point 'line)))`;
    const lines = emacs(`(require 'org) ${searches.map(lookUp).join(' ')}`, project.folder)
      .trimEnd()
      .split('\n');
    const nameIn = (text) => /[\w-]+_(?:begin|end)/.exec(text)[0];
    expect(lines.map(nameIn)).toEqual(searches.map(([, marker]) => nameIn(marker)));
  });

  test('org-babel-load-file loads the moved code, and leaves it alone', () => {
    const block = (code) => `#+begin_src emacs-lisp\n(princ "${code}")\n#+end_src\n`;
    const project = repository({
      'init.el': '(org-babel-load-file "config.org")\n',
      'config.org': block('a') + block('b'),
    }).commit();
    project.ok('eject');
    const moved = project.read('config.el');
    project.write({ 'config.org': project.read('config.org') + block('later') });
    utimesSync(project.path('config.el'), 0, 0);
    expect(emacs('(load-file "init.el")', project.folder)).toBe('ab');
    expect(project.read('config.el')).toBe(moved);
  });
});

test('in generated documents, eject and then Emacs give the code that Emacs alone gave', () => {
  const values = [
    'yes',
    'no',
    'a.el',
    '"a.el"',
    'b.sh',
    'c.json',
    '(if t "a.el" "no")',
    '(concat "d" ".el")',
    '(identity "yes")',
  ];
  const tangle = fc.constantFrom(...values).map((value) => `:tangle ${value}`);
  const sometimes = (text) => fc.oneof(fc.constant(''), fc.constant(''), text);
  const spelled = (parts, ...choices) =>
    fc.tuple(...choices).map((chosen) => String.raw({ raw: parts }, ...chosen));
  const key = spelled`header-args${fc.constantFrom('', ':sh', ':emacs-lisp')}${fc.constantFrom('', '+')}`;
  const property = sometimes(spelled`#+property: ${key} ${tangle}\n`);
  const block = spelled`${sometimes(spelled`#+header: ${tangle}\n`)}#+begin_src ${fc.constantFrom('sh', 'emacs-lisp')} ${sometimes(tangle)} ${sometimes(fc.constant(':padline no'))}\n(c${fc.nat()})\n#+end_src\n`;
  const drawer = sometimes(spelled`:PROPERTIES:\n:${key}: ${tangle}\n:END:\n`);
  const section = spelled`${fc.constantFrom('*', '**')} Part\n${drawer}${block}${block}`;
  const samples = fc.sample(
    fc.tuple(spelled`${property}#+setupfile: setup\n${property}${section}${section}${section}`, property),
    { seed: 1, numRuns: 40 },
  );

  const files = Object.fromEntries(
    samples.flatMap(([org, setup], index) => [
      [`${index}/config.org`, org],
      [`${index}/setup`, setup],
    ]),
  );
  const [before, after] = [sandbox(files), sandbox(files)];
  const ejected = samples.filter((_, index) => after.in(String(index)).run('eject', '--force').status === 0);
  expect(ejected.length).toBeGreaterThan(20);
  const moved = Object.entries(after.snapshot());
  const codeIn = (project) => {
    emacs(
      `(require 'ob-tangle) (mapc #'org-babel-tangle-file (file-expand-wildcards "*/config.org" t))`,
      project.folder,
    );
    return Object.entries(project.snapshot())
      .flatMap(([name, text]) => (/\.(?:el|sh|json)$/.test(name) ? [[name, text.match(/\(c\d+\)/g)]] : []))
      .sort();
  };
  expect(codeIn(after)).toEqual(codeIn(before));
  expect(after.snapshot()).toMatchObject(Object.fromEntries(moved));
});
