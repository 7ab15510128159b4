// One thing that completion can offer.
import type { Span } from '../../../base/diagnostics/diagnostic.js';

export interface Choice {
  kind: 'file' | 'folder' | 'marker' | 'form' | 'heading' | 'property' | 'value';
  /** What the list shows, and what the typed text is matched with. */
  label: string;
  detail?: string;
  /** What is written, if that is more than the label. */
  text?: string;
  /** What is replaced, if that is not just the slot. */
  span?: Span;
}
