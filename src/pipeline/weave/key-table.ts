// `:index keys`: a table of the keys that some files bind.

import type { Line } from '../../base/diagnostics/diagnostic.js';
import { lineAtOffset, type Region, type Source } from '../../base/files/source.js';
import type { Binding } from '../../syntax/code/keys/binding.js';
import { bindingsIn } from '../../syntax/code/keys/bindings.js';
import { languageOf } from '../../syntax/code/languages.js';
import { declaredIn } from '../../syntax/code/lisp/definitions.js';
import { summaryOf } from '../../syntax/code/lisp/options.js';
import { tokensOf } from '../../syntax/code/outline.js';
import { readAs } from '../select/form.js';
import { codeCell, codeLink, docstringCell, tableOf, textCell } from './generated-markdown.js';
import { markdownBlock, type WovenLine } from './woven.js';

/** The first sentence of each function's docstring, by the function's name. */
function docstringsIn(sources: readonly Source[]): Map<string, string> {
  const entries = sources
    .filter((source) => languageOf(source).lisp === 'emacs')
    .flatMap((source) =>
      declaredIn(source)
        .filter(({ kind, role }) => kind === 'function' && role === 'definition')
        .map(({ name, form, head }): [string, string] => {
          const docstring = form.children[head === 'define-derived-mode' ? 4 : head.endsWith('-mode') ? 2 : 3];
          return [name, summaryOf(source, docstring, 'first sentence')];
        }),
    );
  return new Map(entries);
}

/** Says what the table lacks, so that it never looks complete when it is not. */
function notesOn(
  bindings: readonly Binding[],
  sources: readonly Source[],
  nameOf: (source: Source) => string,
): string[] {
  const computed = bindings.filter(({ key }) => key === undefined);
  const files = [...new Set(computed.map(({ source }) => nameOf(source)))].join(', ');
  const count = computed.length === 1 ? '1 binding' : `${computed.length} bindings`;
  const unread = sources.filter(
    (source) => languageOf(source).name === 'lua' && tokensOf(source).faults.length > 0,
  );
  return [
    ...(files ? [`Not listed: ${count} with a computed key, in ${files}.`] : []),
    ...unread.map((source) => `Keys may be missing: ${nameOf(source)} has a syntax error.`),
  ];
}

export function keyTable(
  line: Line,
  regions: readonly Region[],
  nameOf: (source: Source) => string,
): WovenLine[] {
  const sources = [...new Set(regions.map(({ source }) => readAs(source, {})))];
  const lineOf = ({ source, at }: Binding): number => lineAtOffset(source, at);
  const bindings = bindingsIn(sources).filter((binding) =>
    regions.some(
      ({ source, first, last }) =>
        source.path === binding.source.path && first <= lineOf(binding) && lineOf(binding) <= last,
    ),
  );
  const docstrings = docstringsIn(sources);
  const rows = bindings.flatMap((binding) => {
    const { key, command, keymap, description, source } = binding;
    const purpose = description
      ? textCell(description.replace(/\s+/g, ' '))
      : docstringCell(docstrings.get(command) ?? '');
    return key
      ? [
          [
            codeCell(key),
            [codeLink(line.file, source.path, command, lineOf(binding))],
            textCell(keymap),
            purpose,
          ],
        ]
      : [];
  });
  return [
    ...(rows.length > 0 ? markdownBlock(line, tableOf(['Key', 'Command', 'Keymap', 'Description'], rows)) : []),
    ...notesOn(bindings, sources, nameOf).flatMap((note) =>
      markdownBlock(line, { type: 'paragraph', children: textCell(note) }),
    ),
  ];
}
