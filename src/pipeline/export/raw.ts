// Text that is meant for one format: export blocks, snippets, and keywords such as `#+html:`.

import path from 'node:path';
import { at, type Line } from '../../base/diagnostics/diagnostic.js';
import { checkNesting } from '../../base/diagnostics/limits.js';
import { orNothing } from '../../base/diagnostics/or-nothing.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { resolveFrom } from '../../base/files/paths.js';
import { nodesIn, parseMarkdown } from '../../syntax/markdown/parse.js';
import type { WovenLine } from '../weave/woven.js';
import { decoded } from './address.js';
import { Hiding } from './hiding.js';
import { cleanHtml, endsInTag, runsScript } from './safe-html.js';
import type { Destination, Raw, RawFormat } from './tree.js';

interface RawContext {
  readonly report: Report;
  readonly files: Files;
  readonly hiding: Hiding;
}

const formats = new Map<string, RawFormat>([
  ['html', 'html'],
  ['md', 'md'],
  ['markdown', 'md'],
  ['gfm', 'md'],
  ['ascii', 'txt'],
  ['txt', 'txt'],
  ['text', 'txt'],
  ['texinfo', 'texi'],
]);

/** Where an address in an author's own HTML leads, if it is a relative one. */
export function destinationAt(address: string, holder: string, files: Files): Destination | undefined {
  const [, name, suffix = ''] = /^(?![a-z][\w+.-]*:|[/\\])([^?#]+)(.*)$/is.exec(address) ?? [];
  if (!name) return undefined;
  const way = path.posix.join(path.posix.dirname(files.name(holder)), name);
  // A forge shows a file two steps below the repository's own address, under `blob/BRANCH`.
  if (/^\.\.\/\.\.(?:\/|$)/.test(way)) return { kind: 'forge', way: way + suffix };
  const file = resolveFrom(holder, `./${decoded(name)}`);
  return { kind: 'file', path: file, suffix };
}

/** Of what `cleanHtml` takes out, that which can run or load something. */
const canRun =
  /^(?:<(?:script|style|i?frame|object|embed|applet|form|link|meta|base|svg|math)>|on\w+=|a script|a link to|an unfinished)/i;

function refuse(removed: readonly string[], line: Line, report: Report): void {
  const all = [...new Set(removed)];
  const [unsafe, unknown] = [all.filter((what) => canRun.test(what)), all.filter((what) => !canRun.test(what))];
  if (unsafe.length > 0) {
    const message = `${unsafe.join(', ')} is left out: a published page never runs a document's code`;
    report.add(at(line), { code: 'unsafe-content', message });
  }
  if (unknown.length > 0) {
    const message = `${unknown.join(', ')} is left out: it is read as HTML, and is not among the HTML that a page may have`;
    report.add(at(line), { code: 'unsupported', message, hint: 'to show it as text, write it as code' });
  }
}

function safeHtml(written: string, line: Line, { report, files, hiding }: RawContext): string {
  const { shown, scripts } = hiding.read(written, line);
  const { html, removed } = cleanHtml(shown, (address, isLoaded) => {
    const image = isLoaded ? destinationAt(address, line.file, files) : undefined;
    if (image?.kind === 'file' && orNothing(() => files.kind(files.admit(image.path))) !== 'file') {
      report.add(at(line), {
        code: 'broken-link',
        message: `${address} is not a file of the project that may be published`,
      });
    }
    return address;
  });
  refuse([...scripts, ...removed], line, report);
  return html;
}

/** Markdown whose HTML and links are safe. Code and comments stay, and so does each byte of all else. */
function safeMarkdown(markdown: string, line: WovenLine, report: Report, round = 0): string {
  if (!/<[a-z]|\][(:]/i.test(markdown)) return markdown;
  let [safe, taken] = ['', 0];
  for (const node of nodesIn(parseMarkdown(markdown))) {
    const [start = 0, end = 0] = [node.position?.start.offset, node.position?.end.offset];
    let [replacement, removed] = ['', [] as string[]];
    if ('url' in node && runsScript(node.url)) removed = ['a link to a script'];
    if (node.type === 'html') {
      const { shown, scripts } = new Hiding().read(node.value, line);
      const cleaned = cleanHtml(shown);
      [replacement, removed] = [cleaned.html.replace(/\n\s*/g, ' '), [...scripts, ...cleaned.removed]];
    }
    // A Markdown document's own HTML passes through unchanged, unless it could run a script.
    const isHarmless = line.slot && node.type === 'html' && !removed.some((what) => canRun.test(what));
    if (removed.length === 0 || isHarmless || start < taken) continue;
    refuse(removed, line, report);
    safe += markdown.slice(taken, start) + replacement;
    taken = end;
  }
  if (taken === 0) return markdown;
  // What is left on either side of a cut may have joined into a new tag.
  checkNesting(round, 'unsafe tags', line);
  return safeMarkdown(safe + markdown.slice(taken), line, report, round + 1);
}

/** Empty where the format is none of ours, or nothing of the text may show. */
export function rawText(backend: string, written: string, line: WovenLine, context: RawContext): Raw[] {
  const format = formats.get(backend.toLowerCase());
  if (format === 'html') {
    const value = safeHtml(written, line, context);
    return value && (value.trim() || value === written) ? [{ type: 'raw', format, value, line }] : [];
  }
  if (!format || (context.hiding.isOn && !line.slot)) return [];
  const value = format === 'md' && !line.slot?.isKept ? safeMarkdown(written, line, context.report) : written;
  return [{ type: 'raw', format, value, line, slot: line.slot }];
}

/** A snippet cannot be read apart from the text around it, so it may not leave a tag open. */
export function rawSnippet(backend: string, written: string, line: WovenLine, context: RawContext): Raw[] {
  if (formats.get(backend.toLowerCase()) !== 'md') return rawText(backend, written, line, context);
  if (!endsInTag(written)) return rawText(backend, written.replace(/^\s+/, ' '), line, context);
  refuse(['an unfinished tag'], line, context.report);
  return [];
}
