// This module renders the `org` format. Unlike the other formats, it works from the woven lines instead of the
// export tree.

import path from 'node:path';
import type { SourceLine } from '../../../base/diagnostics/diagnostic.js';
import { fileStemOf, relativeLinkPath, resolveRelativeToFile } from '../../../base/files/paths.js';
import type { ParsedOrg } from '../../../syntax/org/elements.js';
import { createOffsetToLineLookup } from '../../../syntax/org/inline/lines.js';
import { parseInlineMarkup } from '../../../syntax/org/inline/parse.js';
import type { PositionedInlineObject } from '../../../syntax/org/markup.js';
import { bracketLinkStartPattern, flattenInlineObjects } from '../../../syntax/org/markup.js';
import { parsedOrgOf } from '../../../syntax/org/parse.js';
import { isRemoteUrl, setupFilePathOf } from '../../../syntax/org/settings.js';
import { escapeOrgBlockText, escapeOrgLinkTarget, indentationOf } from '../../../syntax/org/syntax.js';
import { findFootnoteInFile, footnoteDefinitionsIn } from '../../export/footnotes.js';
import { linkDescriptionAsImageAddress } from '../../export/links.js';
import type { WovenLine } from '../../weave/woven.js';
import { parseWovenLines } from '../../weave/woven.js';
import type { RenderJob } from '../renderer.js';
import { convertMarkdownBlocksToOrg } from './markdown.js';

interface OrgJob extends Pick<RenderJob, 'org' | 'files' | 'document' | 'output'> {
  /**
   * `respell` lets the caller replace the text of an inline object, such as a link. If it returns a string,
   * that string is written unchanged, with no adjustment of paths or footnote labels.
   */
  respell?(markup: PositionedInlineObject, written: string, line: SourceLine): string | undefined;
}

/**
 * Find the passages in which Org recognises links and footnotes, such as paragraphs and headings, but not code
 * or comments. The result maps the first line of each passage to all its lines.
 */
function passagesOf({ lines, sections, elements }: ParsedOrg): Map<SourceLine, SourceLine[]> {
  const singleLines = elements.flatMap(({ element }) => [
    ...element.affiliated.map(({ line }) => line),
    ...(element.type === 'table' ? element.body : []),
    ...(/^(?:item|footnote-definition|keyword)$/.test(element.type) ? [element.line] : []),
  ]);
  const headings = sections.filter(({ level }) => level > 0).map(({ line }) => line);
  const runs = elements.flatMap(({ element: { type, head, end, body } }) => {
    if (type === 'paragraph') return [lines.slice(head, end)];
    return type === 'verse-block' && body.length > 0 ? [body] : [];
  });
  return new Map(
    [...[...headings, ...singleLines].map((line) => [line]), ...runs].map((run) => [run[0] as SourceLine, run]),
  );
}

const bracketedTarget = new RegExp(`^${bracketLinkStartPattern}`);

/** An `Edit` replaces `length` characters at `offset` with `text`. */
type Edit = { offset: number; length: number; text: string };

/**
 * A `Relocator` rewrites Org text that is copied into the output file. It adjusts relative paths, and the
 * footnotes that come from other files. All other text is unchanged.
 */
class Relocator {
  /**
   * A transcluded passage may use a footnote that is defined outside the passage. `missingDefinitions` collects
   * those definitions, so that they can be added to the output.
   */
  readonly missingDefinitions: SourceLine[][] = [];
  private readonly labels = new Map<string, string>();
  private readonly usedLabels = new Set<string>();
  private readonly definedFootnotes: Set<string>;

  constructor(private readonly job: OrgJob) {
    const definitions = footnoteDefinitionsIn(job.org);
    this.definedFootnotes = new Set(definitions.map(({ line, name }) => `${line.file}\0${name}`));
    for (const { line, name } of definitions) if (line.file === job.document) this.uniqueLabel(line.file, name);
  }

  rewrite(passage: readonly SourceLine[]): string {
    const text = passage.map((line) => line.text).join('\n');
    const file = passage[0]?.file ?? this.job.document;
    // A paragraph may span lines from two files, so look up the line of each inline object separately.
    const lineAt = createOffsetToLineLookup(passage, text);
    const [, keyword, value] = /^(\s*#\+setupfile:\s*)(.*\S)/i.exec(text) ?? [];
    if (value) {
      return isRemoteUrl(setupFilePathOf({ value })) || !this.isOutsideOutputFolder(file)
        ? text
        : `${keyword}"${this.relocatePath(file, setupFilePathOf({ value }))}"`;
    }
    const edits = flattenInlineObjects(parseInlineMarkup(text, { scripts: false })).flatMap((each) =>
      this.editsFor(each, text, lineAt(each.offset)),
    );
    let [result, copiedUpTo] = ['', 0];
    for (const { offset, length, text: replacement } of edits) {
      if (offset < copiedUpTo) continue;
      result += text.slice(copiedUpTo, offset) + replacement;
      copiedUpTo = offset + length;
    }
    return result + text.slice(copiedUpTo);
  }

  private editsFor(markup: PositionedInlineObject, text: string, line: SourceLine): Edit[] {
    const { offset, end } = markup;
    const { file } = line;
    const respelled = this.job.respell?.(markup, text.slice(offset, end), line);
    if (respelled !== undefined) return [{ offset, length: end - offset, text: respelled }];
    if (markup.type === 'footnote' && markup.label) {
      return [
        {
          offset: offset + '[fn:'.length,
          length: markup.label.length,
          text: this.uniqueLabel(file, markup.label),
        },
      ];
    }
    if (markup.type !== 'link' || !this.isOutsideOutputFolder(file)) return [];
    const { target, description = '' } = markup;
    const moved = this.relocateTarget(file, target);
    const [opening] = (markup.isBracketed && bracketedTarget.exec(text.slice(offset))) || [];
    if (!opening) {
      const start = text[offset] === '<' ? offset + 1 : offset;
      return moved && text.startsWith(target, start)
        ? [{ offset: start, length: target.length, text: moved }]
        : [];
    }
    const image =
      linkDescriptionAsImageAddress(description) === description
        ? this.relocateTarget(file, description)
        : undefined;
    return [
      ...(moved ? [{ offset, length: opening.length, text: `[[${escapeOrgLinkTarget(moved)}]` }] : []),
      ...(image ? [{ offset: offset + opening.length + 1, length: description.length, text: image }] : []),
    ];
  }

  /**
   * Rewrite a link's target, which is relative to the file that contains the link, so that it works from the
   * output file. Return undefined if the target is not a local file.
   */
  private relocateTarget(holder: string, target: string): string | undefined {
    const [, scheme = '', name, search = ''] = /^(?:(file:)(?!:)|(?=\.\.?\/))(.+?)(::.*)?$/s.exec(target) ?? [];
    return name && !isRemoteUrl(name) ? scheme + this.relocatePath(holder, name) + search : undefined;
  }

  private isOutsideOutputFolder(file: string): boolean {
    return path.dirname(file) !== path.dirname(this.job.output);
  }

  private relocatePath(holder: string, written: string): string {
    return /^[/~]/.test(written)
      ? written
      : relativeLinkPath(this.job.output, resolveRelativeToFile(holder, written));
  }

  /**
   * Return the label to use in the output for a footnote of `file`. If another file has a footnote with the
   * same label, prefix the label with the name of `file`.
   */
  private uniqueLabel(file: string, written: string): string {
    const key = `${file}\0${written}`;
    const known = this.labels.get(key);
    const definition = known ? undefined : findFootnoteInFile(this.job.files, file, written);
    if (!definition) return known ?? written;
    let label = written;
    while (this.usedLabels.has(label)) label = `${fileStemOf(file).replace(/\W/g, '-')}-${label}`;
    this.usedLabels.add(label);
    this.labels.set(key, label);
    if (!this.definedFootnotes.has(key)) {
      const { lines } = parsedOrgOf(this.job.files.read(file));
      this.missingDefinitions.push(lines.slice(definition.head, definition.end));
    }
    return label;
  }
}

/**
 * Check whether a line is an index entry that `:prose` or `:index` generated. Only Texinfo needs those entries.
 */
const isGeneratedIndexEntry = ({ generated, text }: WovenLine): boolean =>
  Boolean(generated) && /^\s*#\+[fv]index:/.test(text);

/**
 * Return the woven document as Org text and, separately, the footnote definitions that it needs from other
 * files.
 */
export function renderWovenOrg(originalJob: OrgJob): { text: string; footnotes: string } {
  const hasMarkdown = originalJob.org.lines.some((line: WovenLine) => line.markdown);
  const job = hasMarkdown
    ? { ...originalJob, org: parseWovenLines(convertMarkdownBlocksToOrg(originalJob.org.lines)) }
    : originalJob;
  const passages = passagesOf(job.org);
  const relocator = new Relocator(job);
  const texts: string[] = [];
  const { lines } = job.org;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as WovenLine;
    const passage = passages.get(line);
    if (isGeneratedIndexEntry(line)) continue;
    if (line.code) {
      texts.push(
        `${line.text}\n${escapeOrgBlockText(line.code.text).replace(/^(?=.)/gm, indentationOf(line.text))}`,
      );
    } else texts.push(passage ? relocator.rewrite(passage) : line.text);
    index += (passage?.length ?? 1) - 1;
  }
  let footnotes = '';
  // A definition may refer to further footnotes, so the list can grow during this loop.
  for (const definition of relocator.missingDefinitions) footnotes += `\n${relocator.rewrite(definition)}\n`;
  return { text: `${texts.join('\n')}\n`, footnotes };
}

export function render(job: RenderJob): string {
  const { text, footnotes } = renderWovenOrg(job);
  const heading = footnotes && job.org.sections.length > 1 ? '\n* Footnotes\n' : '';
  return `# ${job.banner}\n${text}${heading}${footnotes}`;
}
