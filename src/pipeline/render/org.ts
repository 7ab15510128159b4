import path from 'node:path';
import type { Line } from '../../base/diagnostics/diagnostic.js';
import { linkPath, resolveFrom, stem } from '../../base/files/paths.js';
import type { Org } from '../../syntax/org/elements.js';
import { linkTargetPattern, verbatimPattern } from '../../syntax/org/markup.js';
import { orgOf } from '../../syntax/org/parse.js';
import { isRemote, setupPath } from '../../syntax/org/settings.js';
import { escapeCode, escapeLink, indentationOf, unescapeLink } from '../../syntax/org/syntax.js';
import { definitionInFile, definitionsIn } from '../export/footnotes.js';
import type { WovenLine } from '../weave/woven.js';
import type { Job } from './renderer.js';

const reference = new RegExp(
  String.raw`${verbatimPattern}|(${linkTargetPattern})|\[fn:([\w\u00c0-\uffff-]+)(?=[\]:])|(?<=\]\[|\s|^)file:([^\s\]:]*[\w/])`,
  'g',
);

/** The lines in which a link or a footnote is one, and not code or a comment. */
function proseLines({ sections, elements }: Org): Set<Line> {
  const lines = elements.flatMap(({ element }) => [
    ...element.affiliated.map(({ line }) => line),
    ...(/^(?:paragraph|table|verse-block)$/.test(element.type) ? element.body : []),
    ...(/^(?:item|footnote-definition|keyword)$/.test(element.type) ? [element.line] : []),
  ]);
  return new Set([...sections.filter(({ level }) => level > 0).map(({ line }) => line), ...lines]);
}

/** Changes only what would break by standing in another file: relative paths, and footnotes from elsewhere. */
class Relocator {
  /** Definitions that were left behind in the transcluded files. */
  readonly missing: Line[] = [];
  private readonly labels = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly defined: Set<string>;

  constructor(private readonly job: Job) {
    const definitions = definitionsIn(job.org);
    this.defined = new Set(definitions.map(({ line, name }) => `${line.file}\0${name}`));
    for (const { line, name } of definitions) if (line.file === job.document) this.label(line.file, name);
  }

  rewrite({ text, file }: Line): string {
    const [, keyword, value] = /^(\s*#\+setupfile:\s*)(.*\S)/i.exec(text) ?? [];
    if (value) {
      return isRemote(setupPath({ value })) || !this.hasMoved(file)
        ? text
        : `${keyword}"${this.path(file, setupPath({ value }))}"`;
    }
    return text.replace(reference, (written, link?: string, label?: string, bare?: string) => {
      if (label) return `[fn:${this.label(file, label)}`;
      if (!this.hasMoved(file)) return written;
      if (bare) return `file:${this.path(file, bare)}`;
      const [, scheme = '', name, search = ''] =
        /^(?:(file:)|(?=\.\.?\/))(.+?)(::.*)?$/s.exec(unescapeLink(link?.slice(2, -1) ?? '')) ?? [];
      return name ? `[[${escapeLink(scheme + this.path(file, name) + search)}]` : written;
    });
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
      this.missing.push({ ...definition.line, text: '' }, ...lines.slice(definition.head, definition.end));
    }
    return label;
  }
}

/** `:prose` and `:index` add these for manuals alone. */
const isOurIndexEntry = ({ generated, text }: WovenLine): boolean =>
  Boolean(generated) && /^\s*#\+[fv]index:/.test(text);

/** The woven document itself. */
export function render(job: Job): string {
  const prose = proseLines(job.org);
  const relocator = new Relocator(job);
  const texts = job.org.lines
    .filter((line) => !isOurIndexEntry(line))
    .map((line: WovenLine) => {
      if (!line.code) return prose.has(line) ? relocator.rewrite(line) : line.text;
      const indentation = indentationOf(line.text);
      return `${line.text}\n${escapeCode(line.code.text).replace(/^(?=.)/gm, indentation)}`;
    });
  if (relocator.missing.length > 0 && job.org.sections.length > 1) texts.push('', '* Footnotes');
  for (const line of relocator.missing) texts.push(relocator.rewrite(line));
  return `# ${job.banner}\n${texts.join('\n')}\n`;
}
