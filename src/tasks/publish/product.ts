import type { Format } from '../../api.js';
import type { Place } from '../../base/diagnostics/diagnostic.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Renewing } from './renewal.js';

/** A `BuildProduct` is a file that a build would write or remove. */
export interface Product extends Renewing {
  /**
   * This is the document that the file is built from. It is undefined for a site's other files, such as images.
   */
  document?: Document;
  format?: Format;
  /** A problem with the file's path is reported at this place. */
  place: Place;
}
