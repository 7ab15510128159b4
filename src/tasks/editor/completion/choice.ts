// This module defines the type of one candidate in a completion list.
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';

export interface CompletionCandidate {
  kind: 'file' | 'folder' | 'marker' | 'form' | 'heading' | 'property' | 'value';
  /** The label is shown in the completion list, and the typed text is matched against it. */
  label: string;
  detail?: string;
  /** This text is inserted instead of the label, if it is set. */
  text?: string;
  /** This span of the line is replaced by the completion. It defaults to the span of the `CompletionSlot`. */
  span?: TextSpan;
}
