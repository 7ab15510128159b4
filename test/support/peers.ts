import { execFileSync } from 'node:child_process';

// These helpers run the external tools that orgweave is compared with. Each one throws if its tool is not
// installed, so that the test fails instead of being skipped.

const run = (command, words, options) =>
  execFileSync(command, words, { encoding: 'utf8', maxBuffer: 1 << 29, stdio: 'pipe', ...options });

export const emacs = (lisp, cwd) =>
  run(
    'emacs',
    ['-Q', '--batch', '--eval', `(progn (prefer-coding-system 'utf-8) (setq make-backup-files nil) ${lisp})`],
    { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } },
  );

export const emacsValue = (expression) => emacs(`(princ ${expression})`);

export const cmark = (input) =>
  run(
    'cmark-gfm',
    [
      '--unsafe',
      ...['table', 'strikethrough', 'autolink', 'tasklist', 'footnotes'].flatMap((name) => ['-e', name]),
    ],
    { input },
  );

export const chromiumPath = () =>
  process.env.CHROMIUM ?? run('sh', ['-c', 'command -v chromium || command -v chromium-browser']).trim();
