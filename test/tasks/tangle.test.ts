import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repository, sandbox, starter } from '../support/sandbox.js';

const block = (header, code) => `#+begin_src ${header}\n${code}\n#+end_src\n`;
const lisp = (code, more = '') => block(`emacs-lisp :tangle init.el${more}`, code);

describe('tangle', () => {
  test('writes files with their modes, and --check tells when they are stale', () => {
    const project = sandbox().copy('tangle');
    expect(project.run('tangle', 'files.org', '--check').stderr).toContain('stale-output');
    project.ok('tangle', 'files.org');
    expect(project.read('bin/deep/run.sh')).toBe('#!/bin/sh\necho start\n\nset -e\necho more\nexit 0\n');
    expect(['bin/deep/run.sh', 'secret.conf'].map((file) => statSync(project.path(file)).mode & 0o777)).toEqual(
      [0o755, 0o600],
    );
    project.ok('tangle', 'files.org', '--check');
    project.edit('files.org', 'start', 'begin');
    expect(project.run('tangle', 'files.org', '--check').status).toBe(1);
    expect(project.ok('tangle', 'files.org')).toContain('wrote bin/deep/run.sh\nsecret.conf is up to date');
  });

  test.each([
    [block('sh :tangle (if x "a" "no")', 'x'), 'error[needs-evaluation]: :tangle (if x "a" "no")'],
    [lisp('x', ' :tangle-mode (logior 1 2)'), 'error[needs-evaluation]: :tangle-mode'],
    [lisp('x', ' :var y=1'), 'error[needs-evaluation]: :var'],
    [lisp('<<f(1)>>', ' :noweb yes'), 'error[needs-evaluation]: <<f(1)>>'],
    [lisp('x', ' :comments noweb'), 'error[bad-header]'],
    [block('sh :tangle new/a.sh', 'x'), 'hint: add :mkdirp yes'],
    [block('org :tangle yes', 'x'), 'config.org is an input'],
    [starter['config.org'] + lisp('x'), 'init.el is an input'],
  ])('%j stops everything', (org, message) => {
    const files = { ...starter, 'config.org': block('sh :tangle fine.sh', 'x') + org };
    const project = sandbox(files);
    expect(project.run('tangle')).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(project.snapshot()).toEqual(files);
  });

  test('never tangles what is transcluded', () => {
    const project = sandbox({
      ...starter,
      'config.org': `#+property: header-args :tangle out.el\n${starter['config.org']}#+transclude: [[./b.org]]\n${block('emacs-lisp', '(own)')}`,
      'b.org': block('emacs-lisp', '(b)'),
    });
    project.ok('tangle');
    expect(project.read('out.el')).toBe('(own)\n');
  });

  test('--checked-only leaves out what is under an unticked box', () => {
    const item = (box, code) => `- [${box}] x\n${lisp(code).replace(/^(?=.)/gm, '  ')}`;
    const project = sandbox({ 'config.org': item('X', '(on)') + item(' ', '(off)') + lisp('(free)') });
    project.ok('tangle', '--checked-only');
    expect(project.read('init.el')).toBe('(on)\n\n(free)\n');
  });

  test('--allow lets a file be written beside others that are not allowed', () => {
    const home = sandbox();
    const project = repository(
      { 'config.org': block('sh :tangle ../.myrc', 'x') },
      home.write({ 'dots/a': '' }).in('dots'),
    );
    expect(project.run('tangle').stderr).toContain('outside-root');
    project.ok('tangle', '--allow', home.path('.myrc'));
    expect(home.read('.myrc')).toBe('x\n');
  });
});
