// This module converts `#+keyword:` lines to blocks, and warns about keywords that are not supported.
import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/diagnostics/nearest.js';
import type { OrgElement } from '../../syntax/org/elements.js';
import { splitOnWhitespace } from '../../syntax/org/settings.js';
import type { ExportContext } from './context.js';
import { convertRawMarkup } from './raw.js';
import type { Block, ContainerBlock, IndexEntry } from './tree.js';

/** These keywords get no warning, because other modules read them or they only affect editing in Emacs. */
const knownKeywords = splitOnWhitespace(`
  transclude include setupfile title subtitle author email date language description keywords creator options
  export_file_name macro link todo seq_todo typ_todo tags filetags select_tags exclude_tags property
  name caption header results plot tblfm startup category archive columns constants priorities drawers
  auto_tangle identifier created last_modified roam_tags roam_alias roam_key html_doctype subauthor roam_aliases`);

/**
 * These names identify the keywords of other Org exporters, either alone or as a prefix. For example, `latex`
 * covers both `#+latex:` and `#+latex_class:`.
 */
const otherExporters = splitOnWhitespace(`
  attr export latex beamer texinfo odt man ascii context epub groff koma lco letter rst typst confluence hugo jekyll
  pandoc reveal s5 deck ioslide taskjuggler icalendar infojs index`);

/** This pattern matches the keywords of Org's exporters for letters, which have no common prefix. */
const letterKeyword =
  /^(?:opening|closing|signature|subject|place|location|(?:from|to)_(?:address|logo)|phone_number)$/;

const isForOtherExporter = (key: string): boolean =>
  otherExporters.includes(key.replace(/[_-].*/, '')) || letterKeyword.test(key);

const indexesByKeyword = new Map<string, IndexEntry['index']>([
  ['cindex', 'cp'],
  ['findex', 'fn'],
  ['kindex', 'ky'],
  ['pindex', 'pg'],
  ['tindex', 'tp'],
  ['vindex', 'vr'],
]);

function convertTocKeyword({ value, line }: OrgElement, context: ExportContext): Block[] {
  if (!/^headlines\b/.test(value) || value.includes(':target')) {
    context.report.add(diagnosticPlaceInLine(line), {
      code: 'unsupported',
      message: 'only "#+toc: headlines [DEPTH] [local]" is supported',
    });
    return [];
  }
  const container: ContainerBlock = { type: 'container', name: 'contents', children: [] };
  const depth = Number(/\d+/.exec(value)?.[0] ?? Infinity);
  context.contents.push({ container, depth, below: /\blocal\b/.test(value) ? context.heading : undefined });
  return [container];
}

export function convertKeyword(element: OrgElement, context: ExportContext): Block[] {
  const { name, value, line } = element;
  if (name === 'toc') return convertTocKeyword(element, context);
  const index = indexesByKeyword.get(name);
  if (index) return value ? [{ type: 'index-entry', index, term: value }] : [];
  if (/^(?:html|md|markdown|ascii|texinfo)$/.test(name)) return convertRawMarkup(name, value, line, context);
  if (!knownKeywords.includes(name) && !isForOtherExporter(name))
    context.unknownKeywords.push({ key: name, line });
  return [];
}

export function reportUnknownKeywords({ unknownKeywords, macros, report }: ExportContext): void {
  for (const { key, line } of unknownKeywords) {
    if (macros.readKeywords.has(key)) continue;
    const message = `#+${key}: is not supported, so it has no effect`;
    report.add(
      diagnosticPlaceInLine(line),
      { code: 'unsupported', message, ...didYouMean(key, [...knownKeywords, 'html', 'toc']) },
      message,
    );
  }
}
