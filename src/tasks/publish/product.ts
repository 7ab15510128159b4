import type { Format } from '../../api.js';
import type { Place } from '../../base/diagnostics/diagnostic.js';
import type { Document } from '../../pipeline/project/documents.js';
import type { Renewing } from './renewal.js';

/** A file that a build would write. */
export interface Product extends Renewing {
  /** The document that it is built from. A site's images have none. */
  document?: Document;
  format?: Format;
  /** Where to report a problem with its name. */
  place: Place;
}
