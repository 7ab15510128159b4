import { expect, test } from 'vitest';
import { emacs } from '../support/peers.js';
import { binary, marked, sandbox, showing } from '../support/sandbox.js';

test('M-x compile links each diagnostic, and nothing else, to its place', () => {
  const project = sandbox({
    'my docs/config.org': `* Start\n${showing('a')}${showing('theme')}`,
    'my docs/other.org': 'fresh.el:3: looks like a place\n',
    'my docs/init.el': `${marked('a', '(one)')};theme_begin\n(two)\n;themes_end\n`,
  });
  const found = emacs(
    `(with-current-buffer (compile "'${process.execPath}' '${binary}' check 'my docs/*.org'")
       (while (get-buffer-process (current-buffer)) (accept-process-output nil 0.1))
       (compilation--ensure-parse (point-max))
       (goto-char (point-min))
       (while (ignore-errors (compilation-next-error 1))
         (let* ((message (get-text-property (point) 'compilation-message)) (place (compilation--message->loc message)))
           (princ (format "%s|%s|%s|%s\\n" (caar (compilation--loc->file-struct place)) (compilation--loc->line place)
                          (compilation--loc->col place) (if (= (compilation--message->type message) 2) "error" "warning"))))))`,
    project.folder,
  );
  const expected = project
    .diagnostics('my docs/*.org')
    .map(({ file, line, column, severity }) => `${file}|${line}|${column}|${severity}`);
  expect(expected).toHaveLength(4);
  expect(found.trim().split('\n')).toEqual(expected);
});
