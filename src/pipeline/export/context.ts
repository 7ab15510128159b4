// This module defines the state that is kept while one document is exported.

import type { SourceLine } from '../../base/diagnostics/diagnostic.js';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import type { OrgSection } from '../../syntax/org/elements.js';
import type { OrgSettings } from '../../syntax/org/settings.js';
import type { AnchorRegistry } from './anchors.js';
import type { CodeBlockConverter } from './code.js';
import type { Footnotes } from './footnotes.js';
import type { OpenHtmlCommentTracker } from './hiding.js';
import type { LinkAwaitingResolution } from './links.js';
import type { MacroExpander } from './macros.js';
import type { ExportOptions } from './options.js';
import type { ExportedContentTrace } from './trace.js';
import type { Anchor, ContainerBlock, Heading } from './tree.js';

/**
 * A `PendingTableOfContents` records a `#+toc:` line, whose list can be built only when all headings are known.
 */
export interface PendingTableOfContents {
  container: ContainerBlock;
  depth: number;
  below: Heading | undefined;
}

/**
 * An `InlineCodeWithSourceLine` is a code span in the page's prose, such as `=my-function=`. The `check`
 * command uses these spans to find mentions of names that no longer exist.
 */
export interface InlineCodeWithSourceLine {
  value: string;
  line: SourceLine;
}

/** An `ExportContext` holds the state that all element handlers share while one document is exported. */
export interface ExportContext {
  /** `document` is the path of the document being exported. */
  readonly document: string;
  readonly files: Files;
  readonly settings: OrgSettings;
  readonly options: ExportOptions;
  readonly report: Report;
  readonly macros: MacroExpander;
  readonly footnotes: Footnotes;
  readonly hiding: OpenHtmlCommentTracker;
  readonly anchors: AnchorRegistry;
  readonly code: CodeBlockConverter;
  readonly links: LinkAwaitingResolution[];
  readonly inlineCode: InlineCodeWithSourceLine[];
  readonly contents: PendingTableOfContents[];
  /** Unrecognised keywords are collected here. Each gets a warning at the end, unless a macro has read it. */
  readonly unknownKeywords: { key: string; line: SourceLine }[];
  /** This pattern matches the text of any `<<<radio target>>>` in the document. */
  readonly radio: RegExp | undefined;
  /**
   * `hasIndex` is true if the page has an `:index` table, which links to the page's code blocks. Every code
   * block then needs a heading above it, or an anchor of its own.
   */
  readonly hasIndex: boolean;
  /**
   * `headingAnchor` is the anchor of the most recent heading, whether that is an Org heading or one written in
   * a Markdown document.
   */
  headingAnchor?: Anchor;
  readonly trace: ExportedContentTrace | undefined;
  section: OrgSection;
  heading: Heading | undefined;
}
