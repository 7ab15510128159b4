// This module defines the type of one candidate in a completion list.
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';

export interface CompletionCandidate {
  kind: 'file' | 'folder' | 'marker' | 'form' | 'heading' | 'property' | 'value';
  /** The label is shown in the completion list, and the typed text is matched against it. */
  label: string;
  detail?: string;
  /** Accepting the completion inserts `text`, which defaults to the label. */
  text?: string;
  /**
   * Accepting the completion replaces this span of the line. By default, it replaces the part of the directive
   * that the cursor is in (the `SpanBeingCompleted`).
   */
  span?: TextSpan;
}
