// The `org` format, which is written from the woven lines and not from the export tree.

import path from 'node:path';
import type { Line } from '../../../base/diagnostics/diagnostic.js';
import { linkPath, resolveFrom, stem } from '../../../base/files/paths.js';
import type { Org } from '../../../syntax/org/elements.js';
import { lineFinder } from '../../../syntax/org/inline/lines.js';
import { parseMarkup } from '../../../syntax/org/inline/parse.js';
import type { Markup } from '../../../syntax/org/markup.js';
import { allMarkup, linkTargetPattern } from '../../../syntax/org/markup.js';
import { orgOf } from '../../../syntax/org/parse.js';
import { isRemote, setupPath } from '../../../syntax/org/settings.js';
import { escapeCode, escapeLink, indentationOf } from '../../../syntax/org/syntax.js';
import { definitionInFile, definitionsIn } from '../../export/footnotes.js';
import { imageAddressIn } from '../../export/links.js';
import type { WovenLine } from '../../weave/woven.js';
import { parseWoven } from '../../weave/woven.js';
import type { Job } from '../renderer.js';
import { withMarkdownAsOrg } from './markdown.js';

interface OrgJob extends Pick<Job, 'org' | 'files' | 'document' | 'output'> {
  /** Other words for an inline object, which then is not relocated. */
  respell?(markup: Markup, written: string, line: Line): string | undefined;
}

/** The runs of lines in which a link or a footnote is one, and not code or a comment, by their first lines. */
function passagesOf({ lines, sections, elements }: Org): Map<Line, Line[]> {
  const singles = elements.flatMap(({ element }) => [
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
    [...[...headings, ...singles].map((line) => [line]), ...runs].map((run) => [run[0] as Line, run]),
  );
}

const bracketedTarget = new RegExp(`^${linkTargetPattern}`);

/** Some text to put in the place of as many characters. */
type Edit = { offset: number; length: number; text: string };

/** Changes only what would break by standing in another file: relative paths, and footnotes from elsewhere. */
class Relocator {
  /** Definitions that were left behind in the transcluded files. */
  readonly missing: Line[][] = [];
  private readonly labels = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly defined: Set<string>;

  constructor(private readonly job: OrgJob) {
    const definitions = definitionsIn(job.org);
    this.defined = new Set(definitions.map(({ line, name }) => `${line.file}\0${name}`));
    for (const { line, name } of definitions) if (line.file === job.document) this.label(line.file, name);
  }

  rewrite(passage: readonly Line[]): string {
    const text = passage.map((line) => line.text).join('\n');
    const file = passage[0]?.file ?? this.job.document;
    // A paragraph may go on from one file into the next.
    const lineAt = lineFinder(passage, text);
    const [, keyword, value] = /^(\s*#\+setupfile:\s*)(.*\S)/i.exec(text) ?? [];
    if (value) {
      return isRemote(setupPath({ value })) || !this.hasMoved(file)
        ? text
        : `${keyword}"${this.path(file, setupPath({ value }))}"`;
    }
    const edits = allMarkup(parseMarkup(text, { scripts: false })).flatMap((each) =>
      this.edits(each, text, lineAt(each.offset)),
    );
    let [result, taken] = ['', 0];
    for (const { offset, length, text: replacement } of edits) {
      if (offset < taken) continue;
      result += text.slice(taken, offset) + replacement;
      taken = offset + length;
    }
    return result + text.slice(taken);
  }

  private edits(markup: Markup, text: string, line: Line): Edit[] {
    const { offset, end } = markup;
    const { file } = line;
    const respelled = this.job.respell?.(markup, text.slice(offset, end), line);
    if (respelled !== undefined) return [{ offset, length: end - offset, text: respelled }];
    if (markup.type === 'footnote' && markup.label) {
      return [
        { offset: offset + '[fn:'.length, length: markup.label.length, text: this.label(file, markup.label) },
      ];
    }
    if (markup.type !== 'link' || !this.hasMoved(file)) return [];
    const { target, description = '' } = markup;
    const moved = this.movedTarget(file, target);
    const [opening] = (markup.isBracketed && bracketedTarget.exec(text.slice(offset))) || [];
    if (!opening) {
      const start = text[offset] === '<' ? offset + 1 : offset;
      return moved && text.startsWith(target, start)
        ? [{ offset: start, length: target.length, text: moved }]
        : [];
    }
    const image = imageAddressIn(description) === description ? this.movedTarget(file, description) : undefined;
    return [
      ...(moved ? [{ offset, length: opening.length, text: `[[${escapeLink(moved)}]` }] : []),
      ...(image ? [{ offset: offset + opening.length + 1, length: description.length, text: image }] : []),
    ];
  }

  /** Undefined unless it names a file. */
  private movedTarget(holder: string, target: string): string | undefined {
    const [, scheme = '', name, search = ''] = /^(?:(file:)(?!:)|(?=\.\.?\/))(.+?)(::.*)?$/s.exec(target) ?? [];
    return name && !isRemote(name) ? scheme + this.path(holder, name) + search : undefined;
  }

  private hasMoved(file: string): boolean {
    return path.dirname(file) !== path.dirname(this.job.output);
  }

  private path(holder: string, written: string): string {
    return /^[/~]/.test(written) ? written : linkPath(this.job.output, resolveFrom(holder, written));
  }

  private label(file: string, written: string): string {
    const key = `${file}\0${written}`;
    const known = this.labels.get(key);
    const definition = known ? undefined : definitionInFile(this.job.files, file, written);
    if (!definition) return known ?? written;
    let label = written;
    while (this.taken.has(label)) label = `${stem(file).replace(/\W/g, '-')}-${label}`;
    this.taken.add(label);
    this.labels.set(key, label);
    if (!this.defined.has(key)) {
      const { lines } = orgOf(this.job.files.read(file));
      this.missing.push(lines.slice(definition.head, definition.end));
    }
    return label;
  }
}

/** `:prose` and `:index` add these for manuals alone. */
const isOurIndexEntry = ({ generated, text }: WovenLine): boolean =>
  Boolean(generated) && /^\s*#\+[fv]index:/.test(text);

/** The woven document itself, and the footnotes that it uses from other files. */
export function orgText(whole: OrgJob): { text: string; footnotes: string } {
  const hasMarkdown = whole.org.lines.some((line: WovenLine) => line.markdown);
  const job = hasMarkdown ? { ...whole, org: parseWoven(withMarkdownAsOrg(whole.org.lines)) } : whole;
  const passages = passagesOf(job.org);
  const relocator = new Relocator(job);
  const texts: string[] = [];
  const { lines } = job.org;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as WovenLine;
    const passage = passages.get(line);
    if (isOurIndexEntry(line)) continue;
    if (line.code) {
      texts.push(`${line.text}\n${escapeCode(line.code.text).replace(/^(?=.)/gm, indentationOf(line.text))}`);
    } else texts.push(passage ? relocator.rewrite(passage) : line.text);
    index += (passage?.length ?? 1) - 1;
  }
  let footnotes = '';
  // Rewriting one definition may bring up more.
  for (const definition of relocator.missing) footnotes += `\n${relocator.rewrite(definition)}\n`;
  return { text: `${texts.join('\n')}\n`, footnotes };
}

export function render(job: Job): string {
  const { text, footnotes } = orgText(job);
  const heading = footnotes && job.org.sections.length > 1 ? '\n* Footnotes\n' : '';
  return `# ${job.banner}\n${text}${heading}${footnotes}`;
}
