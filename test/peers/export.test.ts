import { readFileSync } from 'node:fs';
import Slugger from 'github-slugger';
import { expect, test } from 'vitest';
import { attribute, codeBlocks, elements, textOf } from '../support/dom.js';
import { cmark, emacs, emacsValue } from '../support/peers.js';
import { sandbox } from '../support/sandbox.js';

/**
 * Export a document to HTML with Emacs, using options that match orgweave's defaults. HTML is used because
 * Emacs's Markdown export does not show exactly which text is code.
 */
function exportedByEmacs(project, name) {
  return emacs(
    `(require 'ox-html)
     (setq org-export-with-sub-superscripts '{} org-export-with-section-numbers nil org-export-with-broken-links t
           org-export-with-special-strings nil org-html-htmlize-output-type nil org-html-footnotes-section "<!--%s-->%s"
           org-confirm-babel-evaluate nil org-babel-default-header-args (cons '(:eval . "never-export") org-babel-default-header-args))
     (find-file "${name}") (org-mode)
     (let ((title (cadar (org-collect-keywords '("TITLE")))))
       (princ (concat "<h1>" title "</h1>" (org-export-as 'html nil nil t))))`,
    project.folder,
  );
}

const blockTag = /<\/?(?:p|li|h\d|td|th|dt|dd|div|pre|br|ul|ol|sup|sub)\b/g;

function wordCounts(html) {
  const [body] = elements(html.replace(blockTag, ' $&'), /^body$/);
  const counts = new Map();
  for (const word of textOf(body).match(/[\p{L}\p{N}]+/gu) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** Return the words that occur more often in `a` than in `b`, once for each extra occurrence. */
const surplusWords = (a, b) =>
  [...a].flatMap(([word, count]) => Array(Math.max(0, count - (b.get(word) ?? 0))).fill(word));

function danglingLinks(html) {
  const slugger = new Slugger();
  const anchors = new Set([
    ...elements(html, /^h\d$/).map((heading) => slugger.slug(textOf(heading))),
    ...elements(html, /./).map((node) => attribute(node, 'id')),
  ]);
  const targets = elements(html, /^a$/).map((link) => attribute(link, 'href') ?? '');
  return targets.filter(
    (target) => target.startsWith('#') && !anchors.has(decodeURIComponent(target.slice(1))),
  );
}

/**
 * Convert the tabs in each line's indentation to spaces. Emacs changes between tabs and spaces when it removes
 * indentation from a block, but orgweave does not.
 */
const expandIndentTabs = (code) =>
  code
    .replace(/^[ \t]+/gm, (blank) =>
      ' '.repeat([...blank].reduce((column, each) => column + (each === '\t' ? 8 - (column % 8) : 1), 0)),
    )
    .replace(/ +$/gm, '')
    .trim();

function compare(project, name) {
  // Remove the checkboxes and footnote numbers that Emacs writes as text. GitHub draws those itself, so they
  // are not words in our output.
  const theirs = exportedByEmacs(project, name).replace(
    /<code>\[X\]<\/code>|<a [^>]*class="footnum".*?<\/a>/g,
    '',
  );
  const ours = cmark(project.ok('build', name, '-o', '-'));
  expect(codeBlocks(ours).map(expandIndentTabs)).toEqual(codeBlocks(theirs).map(expandIndentTabs));
  expect(danglingLinks(ours)).toEqual([]);
  const [expected, actual] = [wordCounts(theirs), wordCounts(ours)];
  const total = [...expected.values()].reduce((sum, count) => sum + count);
  const [lost, added] = [surplusWords(expected, actual), surplusWords(actual, expected)];
  console.info(
    `${name}: ${codeBlocks(ours).length} blocks, ${total} words, ${lost.length} lost, ${added.length} added`,
  );
  expect(lost.length / total, `lost: ${lost}`).toBeLessThanOrEqual(0.002);
  expect(added.length / total, `added: ${added}`).toBeLessThanOrEqual(0.005);
}

test.each(['markup.org', 'babel.org', 'include.org', 'tags.org'])('%s says what Emacs exports', (name) => {
  compare(sandbox().copy('features'), name);
});

test("Emacs's ORG-NEWS says what Emacs exports", () => {
  const news = readFileSync(emacsValue('(expand-file-name "ORG-NEWS" data-directory)'));
  compare(sandbox({ 'news.org': news }), 'news.org');
});
