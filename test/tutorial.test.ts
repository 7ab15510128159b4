// This test follows docs/tutorial.md as a reader would. It saves each file, makes each change and types each command.

import { chmodSync } from 'node:fs';
import path from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { quoteForShell } from '../src/base/git/shell.js';
import { binary, checkout, Sandbox, sandbox } from './support/sandbox.js';

/** Return each code block of a page, with the inline code that ends the paragraph before it, such as `init.el`. */
function stepsOf(page) {
  const { children } = fromMarkdown(page);
  return children.flatMap(({ type, lang, value }, index) => {
    const file = children[index - 1]?.children?.findLast((node) => node.type === 'inlineCode')?.value;
    return type === 'code' ? { language: lang, text: `${value}\n`, file } : [];
  });
}

/** Return the old text of a diff if `sign` is `-`, and the new text if it is `+`. */
const sideOf = (diff, sign) =>
  diff
    .split(/^/m)
    .filter((line) => line.startsWith(' ') || line.startsWith(sign))
    .map((line) => line.slice(1))
    .join('');

function pathWithOrgweave() {
  const bin = sandbox({
    orgweave: `#!/bin/sh\nexec ${quoteForShell(process.execPath)} ${quoteForShell(binary)} "$@"\n`,
  });
  chmodSync(bin.path('orgweave'), 0o755);
  return `${bin.folder}${path.delimiter}${process.env.PATH}`;
}

test('the commands of the tutorial print what it shows', () => {
  const env = { PATH: pathWithOrgweave() };
  let folder = sandbox();
  const type = (command, shown) => {
    if (command.startsWith('cd ')) {
      folder = folder.in(command.slice('cd '.length));
      return;
    }
    const { status, stdout } = folder.exec('sh', ['-c', `${command} 2>&1`], { env });
    const fails = shown.includes('error[');
    expect({ command, output: stdout, fails: status !== 0 }).toEqual({ command, output: shown, fails });
  };

  for (const { language, text, file } of stepsOf(new Sandbox(checkout).read('docs/tutorial.md'))) {
    if (language === 'diff') folder.edit(file, sideOf(text, '-'), sideOf(text, '+'));
    else if (language !== 'console') folder.write({ [file]: text });
    else for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) type(command, shown);
  }

  expect(folder.git('rev-list', '--count', 'HEAD')).toBe('3\n');
  expect(folder.git('status', '--porcelain')).toBe('?? site/\n');
  expect(folder.git('show', 'HEAD:README.md')).toContain("(load-theme 'modus-vivendi t)");
});
