import { readFileSync } from 'node:fs';
import { undefinedOnExpectedError } from '../../src/base/diagnostics/or-nothing.js';
import { isMarkdownFile, isOrgFile } from '../../src/base/files/paths.js';
import { directiveLinePattern } from '../../src/syntax/directive/parse.js';
import { blockDelimiterPattern } from '../../src/syntax/markdown/blocks.js';
import type { CoverageResult } from '../../src/tasks/check/coverage.js';
import { defineCommand } from '../command.js';
import { allowPathFlag, defineFlagWithChoices, defineNumberFlag } from '../options.js';
import { setExitCode, showDiagnosticsAndSetExitCode } from '../outcome.js';
import { formatJsonReport } from '../reporters/json.js';
import { print, printLine } from '../terminal.js';

function showCoverage({ files, total }: CoverageResult): void {
  const width = files.reduce((most, { file }) => Math.max(most, file.length), 'total'.length);
  for (const { file, percent, shownLines, codeLines, missing } of [
    ...files,
    { ...total, file: 'total', missing: [] },
  ]) {
    const share = `${percent.toFixed(1).padStart(5)}%  ${shownLines} of ${codeLines} code lines`;
    printLine(`${file.padEnd(width)}  ${codeLines === 0 ? '     -  no code' : share}`);
    for (const { first, last, name } of missing) {
      printLine(`  ${(first === last ? `${first}` : `${first}-${last}`).padEnd(11)} ${name}`);
    }
  }
}

/**
 * Return true if an argument of `coverage` names a document, rather than code to be counted. An Org file is
 * always a document, and a Markdown file is a document only if it contains a directive.
 */
function isDocument(word: string): boolean {
  if (word.startsWith('!')) return false;
  if (!isMarkdownFile(word)) return isOrgFile(word);
  const text = undefinedOnExpectedError(() => readFileSync(word, 'utf8')) ?? '';
  return directiveLinePattern.test(text) || blockDelimiterPattern.test(text);
}

export const coverageCommand = defineCommand({
  name: 'coverage',
  describe: 'Show how much of the code the documents show',
  positional: {
    name: 'files',
    describe: 'Documents (default: those of build), and more files or globs to count',
  },
  flags: {
    min: defineNumberFlag(100, '--min', 'Fail below this percentage of all code lines'),
    reporter: defineFlagWithChoices('How to report', ['text', 'json']),
    allow: allowPathFlag,
  },
  examples: [
    ['$0 coverage Emacs.org', 'what this document leaves out'],
    ['$0 coverage "bin/*" --min 90', 'count more files, and fail below 90%'],
  ],
  async run(words, flags) {
    const { measureCoverage } = await import('../../src/tasks/check/coverage.js');
    const documents = words.filter(isDocument);
    const include = words.filter((word) => !documents.includes(word));
    const result = await measureCoverage({ documents, include, min: flags.min, allow: flags.allow });
    if (flags.reporter === 'json') {
      print('stdout', formatJsonReport(result));
      return setExitCode(result.diagnostics);
    }
    if (result.files.length > 0) showCoverage(result);
    for (const { file, reason } of result.leftOut) printLine(`left out ${file}: ${reason}`);
    showDiagnosticsAndSetExitCode(result.diagnostics);
  },
});
