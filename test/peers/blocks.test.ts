import { expect, test } from 'vitest';
import { block, built, checkLaw } from '../support/blocks.js';
import { cmark } from '../support/peers.js';

test(
  "blocks at random places in all our dependencies' READMEs change nothing else",
  () => checkLaw(1),
  300_000,
);

test.each([
  ['- one\n', '  ', '- two\n', /<li>one\s*<!--.*<pre><code.*<\/pre>\s*<!--[^>]*>\s*<\/li>\s*<li>two<\/li>/s],
  ['> one\n', '> ', '> two\n', /<blockquote>.*<pre><code.*<\/pre>.*<p>two<\/p>\s*<\/blockquote>/s],
  ['<details>\n<summary>one</summary>\n', '', '</details>\n', /<\/summary>.*<pre><code.*<\/pre>.*<\/details>/s],
  [
    '<table>\n  <tr>\n    <td>\n',
    '      ',
    '    </td>\n  </tr>\n</table>\n',
    /<td>.*<pre><code class.*<\/pre>[^&]*<\/td>/s,
  ],
])('GitHub shows a block below %j as code in its place', async (above, margin, below, page) => {
  const { text } = await built(above + block('[[./app.py]] :form main', [], margin) + below);
  expect(cmark(text)).toMatch(page);
  expect((await built(text)).text).toBe(text);
});
