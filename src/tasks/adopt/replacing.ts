import { atFile } from '../../base/diagnostics/diagnostic.js';
import { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { type Write, writeAll } from '../../base/files/write.js';
import { isForeign, protect, reportReplaced } from '../publish/overwrite.js';

/** Files whose present content will be gone: guarded first, and accounted for once they are written. */
export class Replacing {
  /** The id of each one's content, where git holds it. */
  private readonly held: Map<string, string | undefined>;

  constructor(
    paths: readonly string[],
    force: boolean,
    private readonly files: Files,
    private readonly report: Report,
  ) {
    const foreign = paths.filter((file) => isForeign(report.attempt(atFile(file), () => files.peek(file))));
    this.held = new Map(foreign.map((file) => [file, force ? undefined : protect(files, file, report)]));
  }

  write(writes: readonly Write[]): void {
    const notices = new Report();
    for (const [file, id] of this.held) reportReplaced(this.files, file, notices, id);
    writeAll(writes);
    this.report.include(notices);
  }
}
