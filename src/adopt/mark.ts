import { rolesOf } from '../code/commentary.js';
import { definitionsOf } from '../code/definitions.js';
import { languageOf } from '../code/languages.js';
import { linesInForms } from '../code/lines.js';
import { type Edit, lineAtOffset, type Source } from '../files/source.js';
import { betweenMarkers, linkTo, MarkerWriter } from './naming.js';
import { cuts, type Part, titleOf } from './sections.js';

/** Top-level forms that will share a pair of markers. */
interface Group {
  title: string;
  depth: number;
  first: number;
  last: number;
  isPackage: boolean;
  /** The search texts of markers that it already has. */
  markers?: [string, string];
}

/** Takes in the comments above a group's first form. A first-line cookie has to stay first. */
function withComments(source: Source, first: number): number {
  const roles = rolesOf(source);
  let start = first;
  for (let line = first - 1; line > 0; line--) {
    const text = source.lines[line - 1] ?? '';
    const { kind } = roles[line - 1] ?? {};
    if (line <= 2 && /-\*-|^#!/.test(text)) break;
    if (kind === 'prose' || /^;;;###|^;+$/.test(text)) start = line;
    else if (kind !== 'blank') break;
  }
  return start;
}

function groupsOf(source: Source): Group[] {
  const roles = rolesOf(source);
  const hasOutline = roles.some((role) => role.kind === 'heading' && role.depth > 0);
  const packageAt = new Map(
    definitionsOf(source)
      .filter(({ role }) => role === 'package')
      .reverse()
      .map(({ form, name }) => [lineAtOffset(source, form.start), name]),
  );
  const pairAt = new Map(cuts(source).map((pair) => [pair.begin.line, pair]));
  const groups: Group[] = [];
  let open: Group | undefined;
  let heading: Group | undefined;
  for (let line = 1; line <= roles.length; line++) {
    const role = roles[line - 1];
    const pair = pairAt.get(line);
    const depth = heading ? heading.depth + 1 : 0;
    if (pair) {
      const search = ({ line: at }: { line: number }): string => source.lines[at - 1]?.trim() ?? '';
      groups.push({
        title: titleOf(pair.name),
        depth,
        first: line,
        last: pair.end.line,
        isPackage: false,
        markers: [search(pair.begin), search(pair.end)],
      });
      [line, open] = [pair.end.line, undefined];
    } else if (role?.kind === 'heading' && role.depth > 0) {
      heading = {
        title: role.text,
        depth: Math.min(role.depth - 1, depth),
        first: 0,
        last: 0,
        isPackage: false,
      };
      open = heading;
      groups.push(open);
    } else if (role?.kind === 'code' && !(line === 1 && /-\*-/.test(source.lines[0] ?? ''))) {
      const first = line;
      while (linesInForms(source).has(line + 1)) line++;
      const name = hasOutline
        ? undefined
        : Array.from({ length: line - first + 1 }, (_, index) => packageAt.get(first + index)).find(Boolean);
      if (!open || name || (open.isPackage && roles[first - 2]?.kind !== 'code')) {
        open = {
          title: name ?? (groups.length === 0 ? 'Basics' : 'More'),
          depth,
          first: 0,
          last: 0,
          isPackage: Boolean(name),
        };
        groups.push(open);
      }
      open.first ||= withComments(source, first);
      open.last = line;
    }
  }
  return groups;
}

/** Marker lines for a Lisp file, between its top-level forms, and the sections that show them. */
export function mark(source: Source, document: string): { edits: Edit[]; parts: Part[] } {
  const language = languageOf(source);
  if (!language.lisp)
    return {
      edits: [],
      parts: [{ depth: 0, directives: [`${linkTo(document, source.path)} :src ${language.name}`] }],
    };
  const writer = new MarkerWriter(source);
  const edits: Edit[] = [];
  const parts = groupsOf(source).map(({ title, depth, first, last, markers }): Part => {
    if (first === 0) return { title, depth, directives: [] };
    if (markers)
      return { title, depth, directives: [betweenMarkers(document, source.path, language.name, ...markers)] };
    const name = writer.name(title);
    const [begin, end] = [`${name}_begin`, `${name}_end`];
    edits.push(
      { line: first, count: 0, lines: [writer.line(begin)] },
      { line: last + 1, count: 0, lines: [writer.line(end)] },
    );
    return {
      title,
      depth,
      directives: [
        betweenMarkers(document, source.path, language.name, writer.search(begin), writer.search(end)),
      ],
    };
  });
  return { edits, parts };
}
