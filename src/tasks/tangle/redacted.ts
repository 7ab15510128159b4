// A git clean filter can strip secrets from a document. This module stops the stripped text from being
// committed through a tangled file.

import { diagnosticPlaceAtLineStart } from '../../base/diagnostics/diagnostic.js';
import { undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';
import { sourceFromBytes } from '../../base/files/source.js';
import { gitContentConversionOf, redactWithCleanFilter } from '../../base/files/store.js';
import type { FileWrite } from '../../base/files/write.js';
import { hasRedactingFilter, isEncrypted } from '../../base/git/attributes.js';
import type { Project } from '../../pipeline/project/project.js';

/**
 * A git clean filter may remove a line, such as a password, from the document. Report each tangled file that
 * would leak that line into a commit. `writes` must hold only the files that will be committed.
 */
export function reportSecretsLeakedByTangling(
  { files, report }: Pick<Project, 'files' | 'report'>,
  document: string,
  writes: readonly FileWrite[],
): void {
  const source = undefinedOnExpectedError(() => files.read(document));
  const conversion = source && gitContentConversionOf(files.store, source.path);
  if (!source || !hasRedactingFilter(conversion)) return;
  const stored = new Set(source.lines.map((line) => line.trim()));
  const working = sourceFromBytes(source.saved.bytes, source.path, source.name, source.saved.gitEncoding);
  const removed = working.lines.map((line) => (stored.has(line.trim()) ? '' : line.trim()));
  for (const { path: file, bytes } of writes) {
    if (file === source.path || isEncrypted(gitContentConversionOf(files.store, file))) continue;
    const text = redactWithCleanFilter(files.store, file, bytes).toString();
    const index = removed.findIndex((line) => line && text.includes(line));
    if (index < 0) continue;
    // Report the line number without an excerpt, because an excerpt would print the text that the filter hides.
    report.add(diagnosticPlaceAtLineStart(source.path, index + 1), {
      code: 'unsafe-output',
      message: `a git filter changes this line before it is committed, but ${files.name(file)} would be committed with it`,
      hint: `add this line to .gitattributes: ${files.name(file)} filter=${conversion?.filter}`,
    });
  }
}
