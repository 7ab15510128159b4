// This module warns about directives that resolve, but probably do not do what their author intended.

import { diagnosticPlaceInLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { isOrgFile } from '../../base/files/paths.js';
import type { Region, Source } from '../../base/files/source.js';
import { sourceLineAt } from '../../base/files/source.js';
import { gitContentConversionOf } from '../../base/files/store.js';
import { isEncrypted } from '../../base/git/attributes.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markerIndexOf } from '../../syntax/code/markers.js';
import type { Directive } from '../../syntax/directive/directive.js';
import { directiveLinePattern, malformedDirectiveProblem } from '../../syntax/directive/parse.js';
import { directiveLinesMissingColon } from '../../syntax/markdown/keywords.js';
import { elementsOfType, type ParsedOrg } from '../../syntax/org/elements.js';
import type { WovenLine } from './woven.js';

export function warnOfEmptyOrBinaryContent(
  { line, index }: Directive,
  regions: Region[],
  lines: WovenLine[],
  report: Report,
): void {
  for (const { source } of regions.filter(({ text }) => text.includes('\0'))) {
    const message = `${source.name} has a NUL character here, which readers will see as a replacement mark`;
    report.add(diagnosticPlaceInLine(line), { code: 'unsafe-content', message });
  }
  // A region may come out empty because a directive inside it failed. That directive reports its own problem,
  // so do not add a warning about the empty result.
  if (lines.length > 0 || regions.some(({ text }) => directiveLinePattern.test(text))) return;
  const lack = index ? `declares no ${index}` : 'has nothing to show';
  const others = regions.length > 1 ? ' and the other files' : '';
  const message = `what this points at in ${regions[0]?.source.name}${others} ${lack}`;
  report.add(diagnosticPlaceInLine(line), { code: 'empty-region', message });
}

/**
 * Warn if a source file is transcluded as Org and loses its comments. Org treats a line that starts with "# "
 * as a comment, and never publishes it.
 */
export function warnOfCommentsDroppedByOrg(
  { line, keyword }: Directive,
  source: Source,
  org: ParsedOrg,
  report: Report,
): void {
  const { name } = languageOf(source);
  const isDocument = isOrgFile(source.path) || /\.te?xt$/i.test(source.path) || /^(?:org|markdown)$/.test(name);
  if (isDocument) return;
  const lost = elementsOfType(org, 'comment')
    .flatMap(({ element }) => element.body)
    .find(({ number }) => !markerIndexOf(source).byLine.has(number));
  if (!lost) return;
  report.add(diagnosticPlaceInLine(line), {
    code: 'lost-comments',
    message: `${source.name} is read as Org, so its comments are left out, the first on line ${lost.number}`,
    hint: `to show it as code, add ${keyword === 'include' ? 'src' : ':src'} ${name}`,
  });
}

/** Warn when a glob matches a file that git encrypts, because the author may not mean to publish that file. */
export function warnOfEncryptedFiles(
  { line, target }: Directive,
  regions: readonly Region[],
  files: Files,
  report: Report,
): void {
  for (const { source } of regions) {
    if (!isEncrypted(gitContentConversionOf(files.store, source.path))) continue;
    report.add(diagnosticPlaceInLine(line, target), {
      code: 'unsafe-content',
      message: `${source.name} is encrypted in git, and this glob publishes it in the clear`,
      hint: 'narrow the glob; to publish the file, give it a directive of its own',
    });
  }
}

/**
 * Warn about lines of Markdown that look like a directive but lack the colon after `#+transclude`. Org files
 * need no check here, because the export reports the mistake for them.
 */
export function warnOfDirectivesMissingColon({ source, first, last }: Region, report: Report): void {
  for (const number of directiveLinesMissingColon(source)) {
    if (first <= number && number <= last)
      report.add(diagnosticPlaceInLine(sourceLineAt(source, number)), malformedDirectiveProblem);
  }
}
