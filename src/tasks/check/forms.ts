// A source's forms by whole lines, which is all that a range of line numbers can tell apart.
import { groupBy } from '../../base/collections/group.js';
import { lineAtOffset, offsetOfLine, perSource, type Source } from '../../base/files/source.js';
import { labelOf } from '../../syntax/code/definitions.js';
import { languageOf } from '../../syntax/code/languages.js';
import { codeLinesOf, linesInForms, linesInStrings } from '../../syntax/code/lines.js';
import { descend, readingOf } from '../../syntax/code/lisp.js';

/** Counted from 1, and inclusive. */
export interface Lines {
  first: number;
  last: number;
}

/** A Lisp form at any depth; in other code, a line with all that is indented under it or closes it. */
export interface LineForm extends Lines {
  /** How it opens: `(defun greet`. */
  label: string;
  /** Its text, without regard to layout. */
  content: string;
}

/** Enough to tell two forms apart, and it keeps deep nesting from being quadratic. */
const comparedCharacters = 2000;

const contentOf = ({ text }: Source, start: number, end: number): string =>
  text
    .slice(start, Math.min(end, start + comparedCharacters))
    .replace(/\s+/g, ' ')
    .trim();

function lispForms(source: Source): LineForm[] {
  const byLine = new Map<number, LineForm>();
  for (const form of descend(readingOf(source).forms)) {
    const [first, last] = [lineAtOffset(source, form.start), lineAtOffset(source, form.end - 1)];
    if (form.kind === 'atom' || last <= (byLine.get(first)?.last ?? 0)) continue;
    const content = contentOf(source, form.start, form.end);
    byLine.set(first, { first, last, label: labelOf(source, form), content });
  }
  return [...byLine.values()];
}

/** A line that belongs to the form before it, although it is indented no further. */
const continuation =
  /^(?:[)\]}]|<\/|(?:end(?:if|for|while|function)?|fi|done|esac|then|do)(?![\w.-]|\s*[:=(])|(?:else|elif|elsif|elseif|except|finally|catch)\b)/;

function indentedForms(source: Source): LineForm[] {
  const isYaml = languageOf(source).name === 'yaml';
  const all: (Lines & { column: number })[] = [];
  const open: typeof all = [];
  codeLinesOf(source).forEach((isCode, index) => {
    if (!isCode) return;
    const [line, text] = [index + 1, source.lines[index] ?? ''];
    // YAML lets a list stand at its key's own column.
    const column = text.search(isYaml ? /[^\s-]|$/ : /\S/);
    const isOpeningBrace = text.trim() === '{' && open.at(-1)?.first === index;
    const continues = isOpeningBrace || continuation.test(text.trimStart());
    if (!linesInStrings(source).has(line)) {
      const leastOpen = linesInForms(source).has(line) ? 1 : 0;
      const closesFrom = continues ? column + 1 : column;
      while (open.length > leastOpen && (open.at(-1)?.column ?? 0) >= closesFrom) open.pop();
      if (!continues) {
        const form = { first: line, last: line, column };
        all.push(form);
        open.push(form);
      }
    }
    for (const form of open) form.last = line;
  });
  return all.map(({ first, last }) => ({
    first,
    last,
    label: source.lines[first - 1]?.trim() ?? '',
    content: contentOf(source, offsetOfLine(source, first), offsetOfLine(source, last + 1)),
  }));
}

function formsIn(source: Source): LineForm[] {
  const { name, lisp, comment } = languageOf(source);
  if (lisp) return lispForms(source);
  const isCode = name === 'json' || (comment && !['org', 'markdown', 'latex'].includes(name));
  return isCode ? indentedForms(source) : [];
}

export class Forms {
  /** Of several that start on one line, the one that reaches furthest stands for them all. */
  private readonly byLine = new Map<number, LineForm>();
  private readonly byContent: Map<string, LineForm[]>;
  private readonly byLabel: Map<string, LineForm[]>;
  private readonly long: LineForm[];

  constructor(source: Source) {
    const all = formsIn(source);
    for (const form of all) this.byLine.set(form.first, form);
    this.byContent = groupBy(all, ({ content }) => content);
    this.byLabel = groupBy(all, ({ label }) => label);
    this.long = all.filter(({ first, last }) => last > first);
  }

  at(line: number): LineForm | undefined {
    return this.byLine.get(line);
  }

  /** Those that start on these lines, at any depth. */
  startingIn({ first, last }: Lines): LineForm[] {
    return Array.from({ length: last - first + 1 }, (_, index) => this.at(first + index) ?? []).flat();
  }

  /** The outermost of those that start on these lines. */
  outermostIn(lines: Lines): LineForm[] {
    const found: LineForm[] = [];
    for (const form of this.startingIn(lines)) if (form.last > (found.at(-1)?.last ?? 0)) found.push(form);
    return found;
  }

  /** The last line of the forms that start on these lines, or their own if that is later. */
  reachOf(lines: Lines): number {
    return Math.max(lines.last, this.outermostIn(lines).at(-1)?.last ?? 0);
  }

  /** Those that are still open where the line starts, outermost first. */
  around(line: number): LineForm[] {
    return this.long.filter(({ first, last }) => first < line && line <= last);
  }

  /** One of these forms in another version of the file: by its text, or else as the only edited one of its label. */
  twinIn(other: Forms, form: LineForm): LineForm | undefined {
    const [here = [], there = []] = [this, other].map(({ byContent }) => byContent.get(form.content));
    if (there.length > 0) return here.length === there.length ? there[here.indexOf(form)] : undefined;
    const editedIn = (one: Forms, another: Forms): LineForm[] =>
      (one.byLabel.get(form.label) ?? []).filter(({ content }) => !another.byContent.has(content));
    const [twin, rival] = editedIn(other, this);
    return !rival && editedIn(this, other).length === 1 ? twin : undefined;
  }

  /** A form that the other version no longer has, and that this one of its forms opens with, closers aside. */
  grownInto(other: Forms, form: LineForm): LineForm | undefined {
    return [...this.byLine.values()].find(
      ({ content }) =>
        !other.byContent.has(content) && form.content.startsWith(content.replace(/[)\]]*$/, ' ')),
    );
  }
}

export const formsByLine = perSource((source) => new Forms(source));
