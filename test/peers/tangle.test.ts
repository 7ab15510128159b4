import { readdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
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
