// This module composes the first `config.org` for `init`: an introduction, tables of packages and keys, and a
// section for each file.

import path from 'node:path';
import type { Report } from '../../base/diagnostics/report.js';
import type { Files } from '../../base/files/files.js';
import { fileStemOf, relativePath } from '../../base/files/paths.js';
import { applyLineEdits, type Source } from '../../base/files/source.js';
import type { FileWrite } from '../../base/files/write.js';
import { isModuleOfTextEditor } from '../../pipeline/modules/module-sources.js';
import type { ModuleDiscoveryResult } from '../../pipeline/modules/modules.js';
import { programsBuildingFromRootConfig } from '../../pipeline/modules/modules.js';
import type { LineWithUniqueText } from '../../pipeline/modules/sections.js';
import { chooseTitleForFile, fileSummaryOf } from '../../pipeline/modules/titles.js';
import type { Project } from '../../pipeline/project/project.js';
import { findLinesWithText } from '../../pipeline/select/search.js';
import { classifyLinesAsProseOrCode } from '../../syntax/code/commentary.js';
import type { ConfigKind } from '../../syntax/code/config.js';
import { languageOf } from '../../syntax/code/languages.js';
import { markerIndexOf } from '../../syntax/code/markers.js';
import {
  createOrgHeadlineNode,
  createOrgKeywordNode,
  createOrgTextNode,
  type OrgNode,
  stringifyOrgNodes,
} from '../../syntax/org/compose.js';
import { commentToOrg, formatOrgInlineCode, titleToOrgHeading } from '../../syntax/org/literal.js';
import { applyWorkingTreeEncoding } from '../publish/saved-text.js';
import { planIndexTables } from './indexes.js';
import { planSectionMarkers } from './mark.js';
import { orgLinkToFile, quoteDirectiveValue } from './naming.js';
import { planSubsectionsWithoutMarkers } from './parts.js';
import { findUnusedPath, type ReadmeAsIntroduction } from './readme.js';

/**
 * A `FileOrGlob` is one item that the new document shows. A glob is written into the document unexpanded, so
 * that it also shows files that are added later.
 */
export type FileOrGlob = { source: Source } | { glob: string; sources: Source[] };

export const sourcesOfFilesAndGlobs = (entries: readonly FileOrGlob[]): Source[] =>
  entries.flatMap((entry) => ('source' in entry ? entry.source : entry.sources));

/** Return the names of the programs that the modules configure, such as `Emacs`, without duplicates. */
export function namesOfConfiguredPrograms(found: ModuleDiscoveryResult | undefined): string[] {
  const programs = found?.places
    ? Array.from(found.places.values(), ({ program }) => program)
    : found?.configs.map(({ kind }) => kind.program.replace('the ', ''));
  return [...new Set(programs)];
}

export interface InitialDocumentOptions {
  document: string;
  entries: readonly FileOrGlob[];
  /** The main file is the config's init file, or the main file of a package. */
  main: Source | undefined;
  /**
   * `found` holds the modules that `init` discovered by itself. It is undefined if the user named the files on
   * the command line.
   */
  found: ModuleDiscoveryResult | undefined;
  readme: ReadmeAsIntroduction | undefined;
  /** `output` is the path of the generated page, such as `README.md`, relative to the document's folder. */
  output: string;
  mark: boolean;
}

const modulesLink = '[[./**]] :modules all';
const blankLine = createOrgTextNode('\n');
const line = (org: string): OrgNode => createOrgTextNode(`${org}\n`);
const transclude = (directive: string): OrgNode => createOrgKeywordNode('transclude', directive);

function orgFileWrite(file: string, nodes: OrgNode[], files: Files): FileWrite {
  const org = stringifyOrgNodes(nodes);
  return applyWorkingTreeEncoding(files, { path: file, bytes: Buffer.from(org) }, org);
}

/**
 * Find the heading that separates a library's opening commentary from its code, such as `;;; Code:`. Return
 * undefined if there is no commentary. Also return undefined if code, a section heading or a marker comes
 * before that heading.
 */
function startOfCode(source: Source): LineWithUniqueText | undefined {
  const word = languageOf(source).prose?.codeHeading?.text;
  if (word === undefined) return undefined;
  const [found, another] = findLinesWithText(source, word).lines;
  if (found === undefined || another !== undefined) return undefined;
  const above = classifyLinesAsProseOrCode(source).slice(0, found);
  const isContent = above.some((role) => role.kind === 'code' || (role.kind === 'heading' && role.depth > 0));
  const isMarked = markerIndexOf(source).all.some((marker) => marker.line < found);
  return above.some(({ kind }) => kind === 'prose') && !isContent && !isMarked
    ? { line: found, word }
    : undefined;
}

class FirstDocumentComposer {
  readonly writes: FileWrite[] = [];
  private readonly sources: Source[];
  /**
   * The page may use the main file's header commentary as its introduction. In that case, this is the line
   * where the commentary ends and the code starts, such as `;;; Code:`.
   */
  private readonly mainCodeStart: LineWithUniqueText | undefined;

  constructor(
    private readonly options: InitialDocumentOptions,
    private readonly files: Files,
    private readonly report: Report,
  ) {
    const { entries, main, readme } = options;
    this.sources = sourcesOfFilesAndGlobs(entries);
    const hasSection = entries.some((entry) => 'source' in entry && entry.source === main);
    this.mainCodeStart =
      main && hasSection && !readme?.directive && !options.mark ? startOfCode(main) : undefined;
  }

  nodes(): OrgNode[] {
    const opening = [...this.settings(), blankLine, ...this.introduction(), ...this.indexes()];
    if (this.usesModulesDirective) return [...opening, blankLine, transclude(`${modulesLink} :level 1`)];
    const sections = this.options.entries.flatMap((entry) =>
      'source' in entry
        ? this.section(entry.source)
        : [
            blankLine,
            transclude(`${orgLinkToFile(this.options.document, entry.glob)} :prose :level 1 :link-file`),
          ],
    );
    return [...opening, ...sections];
  }

  private get usesModulesDirective(): boolean {
    return this.options.found !== undefined && !this.options.mark;
  }

  /**
   * Return the kind of config that the page shows, such as Emacs. If `init` found several configs, use the
   * first. If the user named the files, go by their language: Emacs Lisp means Emacs.
   */
  private get program(): ConfigKind | undefined {
    return (
      this.options.found?.configs[0]?.kind ??
      this.sources.map((source) => languageOf(source).config).find((kind) => kind?.isLanguageExclusive)
    );
  }

  private get isPackage(): boolean {
    const { main } = this.options;
    return main !== undefined && !this.program?.startUpFiles.includes(path.basename(main.path));
  }

  private settings(): OrgNode[] {
    const { main, readme, found } = this.options;
    const [program = this.program?.program ?? '', another] = namesOfConfiguredPrograms(found);
    const subject = (found && programsBuildingFromRootConfig(found)[0]) ?? (another ? undefined : program);
    const defaultTitle =
      subject === undefined ? 'Dotfiles' : subject ? `${subject} configuration` : 'Configuration';
    const summary = main && !readme?.directive ? fileSummaryOf(main) : undefined;
    const title = main && this.isPackage ? fileStemOf(main.path) : defaultTitle;
    const addsToTitle = summary !== undefined && summary.toLowerCase() !== title.toLowerCase();
    return [
      createOrgKeywordNode('title', readme?.title ?? commentToOrg(title)),
      ...(addsToTitle ? [createOrgKeywordNode('subtitle', commentToOrg(summary))] : []),
      createOrgKeywordNode('export_file_name', this.options.output),
      createOrgKeywordNode('options', 'fold-toc:t'),
    ];
  }

  private introduction(): OrgNode[] {
    const { document, main, readme } = this.options;
    if (readme?.directive) return [transclude(readme.directive)];
    // When a repository configures several programs, keep the page's opening sentence general. A list of the
    // programs would go out of date as soon as the user adds another.
    if (namesOfConfiguredPrograms(this.options.found).length > 1)
      return [line('This page shows the config files of this repository.')];
    const start = main ?? this.sources[0];
    if (!start) return [];
    const place =
      main && !this.isPackage && !this.program?.isBuilt
        ? `, which ${this.program?.program} runs at start-up`
        : '';
    const others = this.sources.length > 1 ? `${place && ','} and the files that go with it` : '';
    const sentence = line(`This page shows the code of ${this.linkToFile(start)}${place}${others}.`);
    if (!this.mainCodeStart) return [sentence];
    const commentary = `${orgLinkToFile(document, start.path)} :prose :no-first-heading :end ${quoteDirectiveValue(this.mainCodeStart.word)}`;
    return [transclude(commentary), blankLine, sentence];
  }

  private indexes(): OrgNode[] {
    const { document, found } = this.options;
    const sources = this.sources.filter((source) => !found || isModuleOfTextEditor(found, source.path));
    return planIndexTables(sources, document, this.files).flatMap(({ kind, title, link, summary }) => {
      let shown = transclude(`${this.usesModulesDirective ? modulesLink : link} :index ${kind}`);
      if (this.options.mark) {
        // With `--mark`, the document must also work in org-transclusion, which does not support `:index`. So
        // put the `:index` directive in a separate file, and `#+include:` that file. org-transclusion does not
        // read included files.
        const file = findUnusedPath(path.join(path.dirname(document), `${kind}.org`), this.files);
        this.writes.push(orgFileWrite(file, [shown], this.files));
        shown = createOrgKeywordNode('include', quoteDirectiveValue(path.basename(file)));
      }
      const table = summary ? [line(`#+begin_details ${summary}`), shown, line('#+end_details')] : [shown];
      return [blankLine, createOrgHeadlineNode(1, title), ...table];
    });
  }

  private section(source: Source): OrgNode[] {
    const { document, main } = this.options;
    // If the page shows only one file, that file's headings are the top-level headings of the page.
    const level = this.sources.length > 1 ? 2 : 1;
    const { edits, parts } = this.options.mark
      ? planSectionMarkers(source, document, this.report)
      : {
          edits: [],
          parts: planSubsectionsWithoutMarkers(
            source,
            document,
            level,
            source === main ? this.mainCodeStart : undefined,
          ),
        };
    if (edits.length > 0) this.writes.push({ path: source.path, bytes: applyLineEdits(source, edits) });
    return [
      blankLine,
      createOrgHeadlineNode(
        1,
        titleToOrgHeading(chooseTitleForFile(source, this.sources, source === main, this.nameOf(source))),
      ),
      line(this.linkToFile(source)),
      ...parts.flatMap(({ title, depth, directives }) => [
        blankLine,
        ...(title === undefined ? [] : [createOrgHeadlineNode(level + depth, titleToOrgHeading(title))]),
        ...directives.map(transclude),
      ]),
    ];
  }

  private nameOf(source: Source): string {
    return relativePath(path.dirname(this.options.document), source.path);
  }

  private linkToFile(source: Source): string {
    const description = formatOrgInlineCode(this.nameOf(source)).replaceAll(']]', ']\u200b]');
    return `${orgLinkToFile(this.options.document, source.path).slice(0, -1)}[${description}]]`;
  }
}

/**
 * Return the writes that create the first `config.org`. With `--mark`, the writes also insert markers into the
 * sources, and create `packages.org` and `keys.org` to hold the tables of packages and keys.
 */
export function planInitialDocument(options: InitialDocumentOptions, { files, report }: Project): FileWrite[] {
  const page = new FirstDocumentComposer(options, files, report);
  const document = orgFileWrite(options.document, page.nodes(), files);
  return [...page.writes, document];
}
