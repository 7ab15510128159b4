// These tests generate Org documents, and compare Emacs's HTML export with our HTML and with our Markdown as
// cmark-gfm renders it. Set FUZZ_SEED and FUZZ_RUNS to try more cases.
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { elements, textOf } from '../support/dom.js';
import { generatedOrg, neighbours } from '../support/generated-org.js';
import { cmark, emacs } from '../support/peers.js';
import { reading, withGitHubMath } from '../support/reading.js';
import { markdown, sandbox } from '../support/sandbox.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const count = Number(process.env.FUZZ_RUNS ?? 1500);

/** These Emacs settings change only how a document is rendered as HTML. They do not change how it is parsed. */
const renderingSettings = String.raw`
  (setq org-export-with-section-numbers nil org-export-with-broken-links t org-html-htmlize-output-type nil
        org-html-checkbox-type 'html org-html-doctype "html5" org-html-html5-fancy t org-html-footnote-separator "")
  (advice-add 'org-html-statistics-cookie :override (lambda (cookie &rest _) (org-element-property :value cookie)))
  (advice-add 'org-html-latex-fragment :override
    (lambda (fragment &rest _)
      (let ((text (org-html-encode-plain-text (org-element-property :value fragment))))
        (if (string-match "^\\(?:\\$\\$?\\|\\\\[[(]\\)\\([^z-a]+?\\)\\(?:\\$\\$?\\|\\\\[])]\\)\\'" text)
            (concat "<math>" (match-string 1 text) "</math>")
          text))))`;

/**
 * This Emacs Lisp code makes Emacs adopt the parsing differences that docs/org.md lists. Wherever unmodified
 * Emacs disagrees with orgweave, Emacs with this code must agree.
 */
const listedDifferences = String.raw`
  (dolist (parser '(org-element-subscript-parser org-element-superscript-parser))
    (advice-add parser :before-while
      (lambda ()
        (and (not (bolp))
             (not (save-excursion (forward-char) (org-element-macro-parser)))
             (not (and (eq (char-after) ?_) (org-element-underline-parser)))
             (or (equal scripts "t") (and (equal scripts "{}") (eq (char-after (1+ (point))) ?{)))))))
  (modify-syntax-entry ?' "." org-mode-syntax-table)
  (setq org-html-special-string-regexps
        '(("\\\\-" . "&#xad;") ("\\.\\.\\." . "&#x2026;")
          ("\\(^\\|[^-]\\)---\\([^-]\\|$\\)" . "\\1&#x2014;\\2")
          ("\\(^\\|[^-]\\)--\\([^-[:alpha:]&]\\|&[^g]\\|$\\)" . "\\1&#x2013;\\2")))`;

function exportedByEmacs(project, indexes, changes = '') {
  const pages = emacs(
    String.raw`(require 'ox-html) (setq gc-cons-threshold 100000000 org-inhibit-startup t) ${renderingSettings} ${changes}
     (dolist (index '(${indexes.join(' ')}))
       (with-temp-buffer
         (insert-file-contents (format "%d.org" index))
         (setq scripts (save-excursion (re-search-forward " ^:\\(.*\\)") (match-string 1)))
         (delay-mode-hooks (org-mode))
         (princ (condition-case nil (org-export-as 'html nil nil t) (error "")))
         (princ "\f")))`,
    project.folder,
  );
  return pages.split('\f');
}

/**
 * Rewrite Emacs's HTML to match our layout: put each caption below its table or figure, and give each note the
 * label "Note".
 */
const withOurLayout = (html) =>
  html
    .replace(/(<table[^>]*>\s*)<caption[^>]*>(.*?)<\/caption>(.*?<\/table>)/gs, '$1$3<p class="caption">$2</p>')
    .replace(/<figcaption>(.*?)<\/figcaption>/gs, '<p class="caption">$1</p>')
    .replace(/<div class="note"[^>]*>/g, '$&<p>Note</p>');

/**
 * Render Markdown as GitHub does. GitHub runs cmark-gfm, and then also renders formulas, alerts, and checkboxes
 * inside quotes. It turns every email address into a link, so those links are removed here.
 */
const asGitHubShows = (written) =>
  withGitHubMath(cmark(written))
    .replace(/<a href="mailto:([^"]*)">\1<\/a>/g, '$1')
    .replace(/<p>(?:\[!NOTE\]|<strong>Note<\/strong>)/g, '<p>Note</p><p>')
    .replace(/(?<=<li>\s*(?:<p>)?)\[([ x])\] /g, (_, mark) => `<input${mark === 'x' ? ' checked' : ''}>`);

test('each entity is the character that Emacs has for it', async () => {
  const listing = emacs(
    `(require 'org-entities)
     (dolist (entity org-entities) (when (consp entity) (princ (format "%s\\t%s\\n" (car entity) (nth 6 entity)))))`,
  );
  // If Emacs defines an entity name twice, the first definition applies.
  const rows = listing.split('\n').filter((row) => /^[a-z]/i.test(row));
  const entities = [...new Map(rows.reverse().map((row) => row.split('\t')))];
  const page = await markdown(entities.map(([name]) => `a\\${name}{}a`).join('\n\n'));
  expect(entities.length).toBeGreaterThan(350);
  expect(elements(cmark(page), /^p$/).map(textOf)).toEqual(entities.map(([, text]) => `a${text}a`));
});

test('generated Org reads as it does in Emacs', { timeout: 1_000_000 }, async () => {
  const cases = generatedOrg(seed, count);
  const files = Object.fromEntries(cases.map(({ org }, index) => [`${index}.org`, org]));
  const project = sandbox({ ...neighbours, ...files });
  const options = { cwd: project.folder, documents: Object.keys(files), formats: ['md', 'html'], write: false };
  const ours = new Map((await build(options)).outputs.map(({ file, text }) => [file, text]));

  const difference = (index, page) => {
    const theirs = withOurLayout(page);
    const written = ours.get(`${index}.md`);
    const [expected, actual, output] =
      [
        [reading(theirs), reading(ours.get(`${index}.html`)), 'html'],
        [reading(theirs, true), reading(asGitHubShows(written)), written],
      ].find(([a, b]) => a !== b) ?? [];
    return output ? [{ index, part: cases[index].part, expected, actual, output }] : [];
  };

  const pages = exportedByEmacs(project, [...cases.keys()]);
  // Skip the few documents that Emacs fails to export. For example, it fails if neighbouring markup swallows a
  // footnote's definition.
  const judged = [...cases.keys()].filter((index) => /Place/.test(reading(pages[index])));
  expect(judged.length / count).toBeGreaterThan(0.98);
  const differing = judged.filter((index) => difference(index, pages[index]).length > 0);
  const mended = exportedByEmacs(project, differing, listedDifferences);
  const unlisted = differing.flatMap((index, position) => difference(index, mended[position]));
  console.info(`${judged.length - differing.length} of ${judged.length} documents agree`);
  expect(unlisted).toEqual([]);
  expect(differing.length / judged.length).toBeLessThanOrEqual(0.005);
});
