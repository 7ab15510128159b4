// These tests check that `:prose` loses no comment. Each comment line must either reach the page, or be of a
// kind that docs/prose.md lists as left out.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { sandbox } from '../support/sandbox.js';

/**
 * Split a text into words. Each Chinese or Japanese character counts as a word, because a line in those
 * languages may break anywhere.
 */
const wordsOf = (text) => text.match(/[\u3000-\u9fff](?<=\p{L})|(?:(?![\u3000-\u9fff])[\p{L}\p{N}])+/gu) ?? [];
const filesOf = (debianPackage, pattern) =>
  execFileSync('dpkg', ['-L', debianPackage], { encoding: 'utf8', maxBuffer: 1 << 24 })
    .split('\n')
    .filter((file) => pattern.test(file));

const notices = `${readFileSync('/usr/share/common-licenses/GPL-3', 'utf8')} ${readFileSync('/usr/share/common-licenses/GPL-2', 'utf8')}`;
const licenceWords = new Set(wordsOf(`${notices} Emacs XEmacs http COPYING`.toLowerCase()));

/**
 * These patterns match the comment lines that `:prose` may leave out. They are grouped by where the comment
 * must be: before the first line of code, after the last, or anywhere.
 */
const omittedCommentPatterns = {
  top: [
    /^(?:Copyright|\([cC]\)|©|\d{4}\b|SPDX-|!\/)|^(?:Free )?(?:Software )?(?:Foundation, )?Inc\.$/,
    /^(?:Authors?|Maintainers?|Adapted-By|Created|(?:Human-)?Keywords|Package[\w-]*|(?:Old-)?Version|(?:X-)?URL|Homepage|Website|Filename|Obsolete-since) *:/i,
    // Match a file's first line, with its name (`foo.el --- Summary`) or its `-*- ... -*-` settings.
    /^\S+ +-{1,3}(?: |$)|-\*-.*-\*-/,
    {
      test: (text) =>
        wordsOf(text.toLowerCase()).filter((word) => !licenceWords.has(word)).length <= 2 &&
        /[a-z]/i.test(text),
    },
  ],
  end: [/^\S+ ends here\.?$/],
  anywhere: [
    /^(?:Commentary|Code|Licen[cs]e):?$/i,
    /^###\S*autoload$/,
    /^\S+_(?:begin|end)$/i,
    /^[{}]{3}\d$|\{\{\{\d$/,
  ],
};

async function lostLines(file, text, name, mark) {
  const project = sandbox({
    'config.org': `#+options: toc:nil\n#+transclude: [[./${name}]] :prose\n`,
    [name]: text,
  });
  const { outputs } = await build({ cwd: project.folder, write: false, formats: ['txt'] });
  project.remove(name);
  if (!outputs[0]) return { lines: 0, lost: [] };
  const page = ` ${wordsOf(outputs[0].text).join(' ')} `;
  const lines = text.split('\n').map((line) => line.trim());
  const isCode = (line) => line !== '' && !line.startsWith(mark);
  const [firstCode, lastCode] = [lines.findIndex(isCode), lines.findLastIndex(isCode)];
  const result = { lines: 0, lost: [] };
  let [isInHeader, isInVariables] = [false, false];
  lines.forEach((line, index) => {
    if (!line.startsWith(mark)) return;
    const rest = line.replace(new RegExp(`^${mark}+`), '');
    const words = rest.trim();
    const isAtTop = firstCode < 0 || index < firstCode;
    isInHeader =
      isAtTop && (omittedCommentPatterns.top[1].test(words) || (isInHeader && /^\s{2}|^\t|^ ?[()]/.test(rest)));
    isInVariables ||= index > lastCode && /^local variables:$/i.test(words);
    const kinds = [
      ...omittedCommentPatterns.anywhere,
      ...(isAtTop ? omittedCommentPatterns.top : []),
      ...(index > lastCode ? omittedCommentPatterns.end : []),
    ];
    const isListed = isInHeader || isInVariables || kinds.some((kind) => kind.test(words));
    isInVariables &&= !/^end:$/i.test(words);
    result.lines++;
    const wanted = wordsOf(words).join(' ');
    if (wanted && !isListed && !page.includes(` ${wanted} `))
      result.lost.push(`${path.basename(file)}:${index + 1}: ${line}`);
  });
  return result;
}

test.each([
  ['emacs-el', /\.el(?:\.gz)?$/, 'a.el', ';', 200_000],
  ['bash-completion', /bash-completion\/(?:completions\/.|bash_completion$)/, 'a.bash', '#', 3000],
])('no comment of %s is lost', async (debianPackage, pattern, name, mark, least) => {
  const results = [];
  for (const file of filesOf(debianPackage, pattern)) {
    const bytes = file.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file);
    const text = bytes.toString().replace(/coding: *[\w-]+/gi, 'coding: utf-8');
    results.push(await lostLines(file, text, name, mark));
  }
  const lines = results.reduce((sum, each) => sum + each.lines, 0);
  console.log(`${debianPackage}: ${lines} comment lines`);
  expect(results.flatMap(({ lost }) => lost)).toEqual([]);
  expect(lines).toBeGreaterThan(least);
});
