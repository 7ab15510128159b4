import { atFile } from '../diagnostics/diagnostic.js';
import type { Report } from '../diagnostics/report.js';
import { isGenerated } from '../files/banner.js';
import type { Files } from '../files/files.js';
import { gitHolds } from '../git/objects.js';

/** A checkout may have turned the line ends of an output into CRLF; that does not make it stale. */
export function isSameText(saved: Buffer | undefined, fresh: Buffer): boolean {
  return (
    saved !== undefined &&
    (saved.equals(fresh) || saved.toString('latin1').replaceAll('\r\n', '\n') === fresh.toString('latin1'))
  );
}

export function hasBanner(bytes: Buffer | undefined): boolean {
  return isGenerated(bytes?.toString('utf8', 0, 100) ?? '');
}

/** Reports a file whose content would be gone for good if it were replaced. */
export function protect(files: Files, file: string, report: Report): void {
  const saved = report.attempt(atFile(file), () => files.peek(file));
  if (!saved?.length || hasBanner(saved) || gitHolds(file)) return;
  const message = `${files.name(file)} has content that git does not hold and orgweave did not write`;
  report.add(atFile(file), {
    code: 'unsafe-output',
    message,
    hint: 'commit it or move it away, or pass --force to replace it',
  });
}
