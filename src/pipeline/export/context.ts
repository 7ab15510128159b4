// The state of one document's export.

import type { Line } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import type { Section } from '../../syntax/org/elements.js';
import type { Settings } from '../../syntax/org/settings.js';
import type { Anchors } from './anchors.js';
import type { CodeExporter } from './code.js';
import type { Footnotes } from './footnotes.js';
import type { Hiding } from './hiding.js';
import type { PendingLink } from './links.js';
import type { Macros } from './macros.js';
import type { ExportOptions } from './options.js';
import type { Trace } from './trace.js';
import type { Anchor, Container, Heading } from './tree.js';

/** A `#+toc:` line, which can be filled only when all headings are known. */
export interface PendingContents {
  container: Container;
  depth: number;
  below: Heading | undefined;
}

/** Code in the page's prose, which may name something that the sources define. */
export interface InlineCode {
  value: string;
  line: Line;
}

/** What the handlers share while one document is exported. */
export interface Context {
  /** Its path. */
  readonly document: string;
  readonly files: Files;
  readonly settings: Settings;
  readonly options: ExportOptions;
  readonly report: Report;
  readonly macros: Macros;
  readonly footnotes: Footnotes;
  readonly hiding: Hiding;
  readonly anchors: Anchors;
  readonly code: CodeExporter;
  readonly links: PendingLink[];
  readonly inlineCode: InlineCode[];
  readonly contents: PendingContents[];
  /** Keywords that mean nothing to us, unless a macro turns out to read them. */
  readonly unknownKeywords: { key: string; line: Line }[];
  /** Matches the words of any `<<<radio target>>>`. */
  readonly radio: RegExp | undefined;
  /** Whether an `:index` table may want to link to code that has no heading above it. */
  readonly hasIndex: boolean;
  /** The anchor of the last heading, which may be one of a Markdown document's own. */
  headingAnchor?: Anchor;
  readonly trace: Trace | undefined;
  section: Section;
  heading: Heading | undefined;
}
