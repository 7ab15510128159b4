// This module reports `stale-output` when an output on disk differs from what its sources would produce.

import { createTwoFilesPatch } from 'diff';
import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { redactWithCleanFilter } from '../../base/files/store.js';
import type { Project } from '../../pipeline/project/project.js';
import type { OutputPathAndBytes } from '../publish/renewal.js';
import { isSameIgnoringGitConversions } from '../publish/saved-text.js';

/** With more changed lines than this, the shortest diff is slow to compute and too long to read. */
const maxDiffEdits = 3000;

export function unifiedDiff(name: string, before: string, after: string): string {
  const patch = createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    maxEditLength: maxDiffEdits,
  });
  return (
    patch?.replace(/^=+\n/, '') ?? `--- a/${name}\n+++ b/${name}\nmore than ${maxDiffEdits} lines differ\n`
  );
}

/** Report an output that differs from what the given command, such as `build` or `tangle`, would write. */
export function checkOutputIsFresh(
  project: Project,
  { path: file, bytes, isRemoval, renewal }: OutputPathAndBytes,
  command: string,
): void {
  const { files, report } = project;
  report.attempt(diagnosticPlaceAtLineStart(file), () => {
    const working = files.peek(file);
    if (isSameIgnoringGitConversions(working, bytes)) return;
    // A git smudge filter may have changed the output on checkout. Undo that with the clean filter, and compare
    // again.
    const saved = working && redactWithCleanFilter(files.store, file, working);
    if (isSameIgnoringGitConversions(saved, bytes)) return;
    const hint = `run: orgweave ${command}`;
    if (isRemoval) {
      report.add(diagnosticPlaceAtLineStart(file), {
        code: 'stale-output',
        message: `${files.name(file)} is no longer part of the site`,
        hint,
      });
      return;
    }
    const before = renewal?.before.text ?? saved?.toString().replaceAll('\r\n', '\n') ?? '';
    const after = renewal?.after.text ?? bytes.toString();
    const oldLines = before.split('\n');
    const line = after.split('\n').findIndex((text, index) => text !== oldLines[index]) + 1;
    report.add(diagnosticPlaceAtLineStart(file, line || 1), {
      code: 'stale-output',
      message: `${files.name(file)} ${saved ? 'is not what its sources say' : 'has not been built'}`,
      hint,
      diff: after.includes('\0') ? undefined : unifiedDiff(files.name(file), before, after),
    });
  });
}
