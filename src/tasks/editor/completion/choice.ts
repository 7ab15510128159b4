// One thing that completion can offer.
import type { Span } from '../../../base/diagnostics/diagnostic.js';

export interface Choice {
  kind: 'file' | 'folder' | 'marker' | 'form' | 'heading' | 'property' | 'value';
  /** What the list shows, and what the typed text is matched with. */
  label: string;
  detail?: string;
  /** The text to insert, if it differs from the label. */
  text?: string;
  /** What is replaced, if that is not just the slot. */
  span?: Span;
}
