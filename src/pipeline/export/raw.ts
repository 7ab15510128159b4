// This module converts raw text, which is written for one output format: export blocks, export snippets, and
// keywords such as `#+html:`.

import path from 'node:path';
import { diagnosticPlaceInLine, type SourceLine } from '../../base/diagnostics/diagnostic.js';
import { enforceNestingLimit } from '../../base/diagnostics/limits.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { resolveRelativeToFile } from '../../base/files/paths.js';
import { flattenMarkdownTree, parseMarkdown } from '../../syntax/markdown/parse.js';
import type { WovenLine } from '../weave/woven.js';
import { tryDecodeUri } from './address.js';
import { OpenHtmlCommentTracker } from './hiding.js';
import { endsInsideTag, isScriptUrl, sanitiseHtml } from './safe-html.js';
import type { LinkDestination, RawMarkup, RawMarkupFormat } from './tree.js';

interface RawContext {
  readonly report: Report;
  readonly files: Files;
  readonly hiding: OpenHtmlCommentTracker;
}

const formatsByBackend = new Map<string, RawMarkupFormat>([
  ['html', 'html'],
  ['md', 'md'],
  ['markdown', 'md'],
  ['gfm', 'md'],
  ['ascii', 'txt'],
  ['txt', 'txt'],
  ['text', 'txt'],
  ['texinfo', 'texi'],
]);

/**
 * Resolve a relative URL that is written in the file `containingFile`. Return undefined for a URL that has no
 * relative path, such as `https://…` or `#usage`.
 */
export function resolveRelativeUrl(
  address: string,
  containingFile: string,
  files: Files,
): LinkDestination | undefined {
  const [, name, suffix = ''] = /^(?![a-z][\w+.-]*:|[/\\])([^?#]+)(.*)$/is.exec(address) ?? [];
  if (!name) return undefined;
  const way = path.posix.join(path.posix.dirname(files.name(containingFile)), name);
  // GitHub shows a README at `REPOSITORY/blob/BRANCH/README.md`, so authors write `../../issues` to link to the
  // issue tracker. Treat any path that climbs two levels above the root as such a link.
  if (/^\.\.\/\.\.(?:\/|$)/.test(way)) return { kind: 'forge', way: way + suffix };
  const file = resolveRelativeToFile(containingFile, `./${tryDecodeUri(name)}`);
  return { kind: 'file', path: file, suffix };
}

/**
 * `sanitiseHtml` describes each thing that it removes, such as `<script>` or `onclick=`. This pattern matches
 * the descriptions of things that can run code or load a resource.
 */
const activeContent =
  /^(?:<(?:script|style|i?frame|object|embed|applet|form|link|meta|base|svg|math)>|on\w+=|a script|a link to|an unfinished)/i;

function reportRemoved(removed: readonly string[], line: SourceLine, report: Report): void {
  const all = [...new Set(removed)];
  const [unsafe, unknown] = [
    all.filter((what) => activeContent.test(what)),
    all.filter((what) => !activeContent.test(what)),
  ];
  if (unsafe.length > 0) {
    const message = `${unsafe.join(', ')} is left out: a published page never runs a document's code`;
    report.add(diagnosticPlaceInLine(line), { code: 'unsafe-content', message });
  }
  if (unknown.length > 0) {
    const message = `${unknown.join(', ')} is left out: it is read as HTML, and is not among the HTML that a page may have`;
    report.add(diagnosticPlaceInLine(line), {
      code: 'unsupported',
      message,
      hint: 'to show it as text, write it as code',
    });
  }
}

function safeHtml(written: string, line: SourceLine, { report, files, hiding }: RawContext): string {
  const { shown, scripts } = hiding.read(written, line);
  const { html, removed } = sanitiseHtml(shown, (address, isLoaded) => {
    const image = isLoaded ? resolveRelativeUrl(address, line.file, files) : undefined;
    if (
      image?.kind === 'file' &&
      undefinedOnExpectedError(() => files.kind(files.resolvePublishable(image.path))) !== 'file'
    ) {
      report.add(diagnosticPlaceInLine(line), {
        code: 'broken-link',
        message: `${address} is not a file of the project that may be published`,
      });
    }
    return address;
  });
  reportRemoved([...scripts, ...removed], line, report);
  return html;
}

/**
 * Remove unsafe HTML and links to scripts from Markdown. Everything else, including code and comments, is
 * preserved byte for byte.
 */
function safeMarkdown(markdown: string, line: WovenLine, report: Report, round = 0): string {
  if (!/<[a-z]|\][(:]/i.test(markdown)) return markdown;
  let [safe, copiedUpTo] = ['', 0];
  for (const node of flattenMarkdownTree(parseMarkdown(markdown))) {
    const [start = 0, end = 0] = [node.position?.start.offset, node.position?.end.offset];
    let [replacement, removed] = ['', [] as string[]];
    if ('url' in node && isScriptUrl(node.url)) removed = ['a link to a script'];
    if (node.type === 'html') {
      const { shown, scripts } = new OpenHtmlCommentTracker().read(node.value, line);
      const cleaned = sanitiseHtml(shown);
      [replacement, removed] = [cleaned.html.replace(/\n\s*/g, ' '), [...scripts, ...cleaned.removed]];
    }
    // A Markdown document's own HTML passes through unchanged, unless it could run a script.
    const isHarmless = line.slot && node.type === 'html' && !removed.some((what) => activeContent.test(what));
    if (removed.length === 0 || isHarmless || start < copiedUpTo) continue;
    reportRemoved(removed, line, report);
    safe += markdown.slice(copiedUpTo, start) + replacement;
    copiedUpTo = end;
  }
  if (copiedUpTo === 0) return markdown;
  // The text on both sides of a removed tag may have joined into a new tag, so sanitise the result again.
  enforceNestingLimit(round, 'unsafe tags', line);
  return safeMarkdown(safe + markdown.slice(copiedUpTo), line, report, round + 1);
}

/**
 * Convert the text of an export block or keyword to a `RawMarkup`, sanitising HTML and Markdown. Return no node
 * if `backend` is not a supported format, or if all of the text is hidden or removed.
 */
export function convertRawMarkup(
  backend: string,
  written: string,
  line: WovenLine,
  context: RawContext,
): RawMarkup[] {
  const format = formatsByBackend.get(backend.toLowerCase());
  if (format === 'html') {
    const value = safeHtml(written, line, context);
    return value && (value.trim() || value === written) ? [{ type: 'raw', format, value, line }] : [];
  }
  if (!format || (context.hiding.isActive && !line.slot)) return [];
  const value = format === 'md' && !line.slot?.isKept ? safeMarkdown(written, line, context.report) : written;
  return [{ type: 'raw', format, value, line, slot: line.slot }];
}

/**
 * Convert an export snippet such as `@@md:text@@`. Reject a Markdown snippet that ends in an unfinished HTML
 * tag, such as `<img `. The text after the snippet could finish the tag, and so bypass the sanitiser.
 */
export function convertExportSnippet(
  backend: string,
  written: string,
  line: WovenLine,
  context: RawContext,
): RawMarkup[] {
  if (formatsByBackend.get(backend.toLowerCase()) !== 'md')
    return convertRawMarkup(backend, written, line, context);
  if (!endsInsideTag(written)) return convertRawMarkup(backend, written.replace(/^\s+/, ' '), line, context);
  reportRemoved(['an unfinished tag'], line, context.report);
  return [];
}
