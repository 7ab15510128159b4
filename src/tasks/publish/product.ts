import type { Format } from '../../api.js';
import type { DiagnosticPlace } from '../../base/diagnostics/diagnostic.js';
import type { ExportedDocument } from '../../pipeline/project/documents.js';
import type { OutputPathAndBytes } from './renewal.js';

/** A `FileToWriteOrRemove` is a file that a build would write or remove. */
export interface FileToWriteOrRemove extends OutputPathAndBytes {
  /**
   * This is the document that the file is built from. It is undefined for a site's other files, such as images.
   */
  document?: ExportedDocument;
  format?: Format;
  /** If the file's path is not allowed, the error is reported at this location. */
  place: DiagnosticPlace;
}
