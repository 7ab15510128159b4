import path from 'node:path';
import { groupBy } from '../../base/collections/group.js';
import type { Code } from '../../base/diagnostics/diagnostic.js';
import { quietly, Report } from '../../base/diagnostics/report.js';
import { isGenerated } from '../../base/files/banner.js';
import type { Files } from '../../base/files/files.js';
import { linkPath } from '../../base/files/paths.js';
import { perSource, regionOf, type Source } from '../../base/files/source.js';
import type { Selection } from '../../pipeline/select/selection.js';
import { dedent } from '../../syntax/code/indentation.js';
import { markersOf, type Pair, pairsIn } from '../../syntax/code/markers.js';
import { type Directive, isNumberSearch, respell } from '../../syntax/directive/directive.js';
import { parseDirective } from '../../syntax/directive/parse.js';
import { escapeRegExp } from '../../syntax/org/regexp.js';
import { escapeLink } from '../../syntax/org/syntax.js';
import { type Base, selectionIn } from './base.js';
import { hasFixedLines, type Respelling, renumbered } from './drift.js';
import { occurrences } from './line-map.js';

interface Candidate {
  text: string;
  selection: Selection;
  /** Whether it would have worked at the base revision too, so that it is a look-alike and not the one that moved. */
  existedBefore: boolean;
}

const insideOf = (source: Source, { begin, end }: Pair): string =>
  dedent(regionOf(source, begin.line + 1, end.line - 1).text);

const pairsByContent = perSource((source) =>
  groupBy(pairsIn(markersOf(source)), (pair) => insideOf(source, pair)),
);

function retargeted({ line, target, keyword }: Directive, source: Source): Respelling {
  const written = linkPath(line.file, source.path);
  // Keep the author's spelling: `file:init.el` and `#+include: "init.el"` need no "./".
  const needsDot = target.value.startsWith('./') || line.text.slice(0, target.start).endsWith('[[');
  const value = needsDot ? written : written.replace(/^\.\//, '');
  return [[target, keyword === 'include' ? value : escapeLink(value)]];
}

/** For each pair in `source` with the content that the directive's own pair had, the directive under that name. */
function renamings(directive: Directive, before: Selection, source: Source): Respelling[] {
  const old = pairsIn(markersOf(before.region.source)).find(({ begin }) => begin.line === before.origin);
  if (!old) return [];
  const content = insideOf(before.region.source, old);
  const oldName = new RegExp(`${escapeRegExp(old.name)}(?=_(?:begin|end)|(?:\\\\?\\[\\\\?\\])?\\s*$)`, 'i');
  const parts = [directive.search, directive.end, directive.region].filter((part) => part !== undefined);
  return (pairsByContent(source).get(content) ?? [])
    .filter((pair) => pair.name !== old.name)
    .map(({ name }) =>
      parts.map((part) => [part, directive.line.text.slice(part.start, part.end).replace(oldName, () => name)]),
    );
}

function renumberings(directive: Directive, { region, origin }: Selection, source: Source): Respelling[] {
  const { search } = directive;
  if (!hasFixedLines(directive) || (search && !isNumberSearch(search.value))) return [];
  return occurrences(source, region).map((first) =>
    renumbered(
      directive,
      search ? origin + first - region.first : 1,
      first,
      first + region.last - region.first,
    ),
  );
}

/** The directive's line pointing at where its lines went, if there is exactly one such place. */
export function relocated(files: Files, base: Base, directive: Directive, cause: Code): string | undefined {
  const { line, target, keyword, search, region, form } = directive;
  if (directive.byId) return undefined;
  const before = base.pastOf(directive);
  const sources = files
    .list()
    .filter((file) => path.extname(file) === path.extname(target.value) && file !== line.file)
    .flatMap((file) => quietly(() => files.read(file)) ?? [])
    .filter(({ text }) => !isGenerated(text));

  const candidateFrom = (changes: Respelling): Candidate[] => {
    const text = respell(line, changes);
    const changed =
      text === line.text
        ? undefined
        : quietly(() => parseDirective({ name: keyword, line: { ...line, text } }));
    const warnings = new Report();
    const selection = changed && selectionIn(files, changed, warnings);
    if (!changed || !selection || warnings.diagnostics.length > 0) return [];
    return [
      {
        text,
        selection,
        existedBefore: Boolean(
          before && selectionIn(before.files, changed)?.region.text === selection.region.text,
        ),
      },
    ];
  };
  const elsewhere = (source: Source): Respelling =>
    source.path === before?.region.source.path ? [] : retargeted(directive, source);
  const moved = sources.flatMap((source) => candidateFrom(elsewhere(source)));
  const respelled = sources.flatMap((source) =>
    (before
      ? [...renamings(directive, before, source), ...renumberings(directive, before, source)]
      : []
    ).flatMap((changes) => (changes.length > 0 ? candidateFrom([...elsewhere(source), ...changes]) : [])),
  );

  const hasSameText = ({ selection }: Candidate): boolean =>
    before !== undefined && dedent(selection.region.text) === dedent(before.region.text);
  const hasSameFileName = ({ selection }: Candidate): boolean =>
    path.basename(selection.region.source.path) === path.basename(target.value);
  const isGone = cause === 'missing-file' || cause === 'missing-begin';
  const isByName = isGone && Boolean(region || form || (search && !isNumberSearch(search.value)));
  // The same content is the best proof; failing that, the same name in another file.
  const byStrength = [
    [...moved, ...respelled].filter(hasSameText),
    moved.filter((each) => isByName || (isGone && hasSameFileName(each) && !hasFixedLines(directive))),
  ];
  const [only, rival] = byStrength.find((candidates) => candidates.length > 0) ?? [];
  return only && !rival && !only.existedBefore ? only.text : undefined;
}
