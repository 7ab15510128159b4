// This module finds the paths that a shell script loads with `source` or `.`. It does not resolve them to
// files.

import type { SyntaxNode } from 'unbash';
import type { TextSpan } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { FactsAndDoubts, ReferenceToLoadedFile } from '../../code/reader.js';
import { type ParsedShellScript, shellAncestorsOf } from './parse.js';
import { expandLoopVariables, isFileSourcingCommand, removeShellQuotes } from './sourcing.js';

const leadingVariable = /^\$(?!HOME\b|ZDOTDIR\b)(?:(\w+)|\{(\w+)\})(?=\/|$)/;

export function findShellLoads(
  script: ParsedShellScript,
  { text }: Source,
): FactsAndDoubts<ReferenceToLoadedFile> {
  const unquotedTextOf = ({ pos, end }: SyntaxNode): string => removeShellQuotes(text.slice(pos, end));
  /**
   * Track the latest value of each variable, so that `source $dir/a.zsh` can be expanded after `dir=~/.zsh`.
   */
  const values = new Map<string, string>();
  const expandLeadingVariable = (path: string): string =>
    path.replace(leadingVariable, (variable, bare, braced) => values.get(bare ?? braced) || variable);
  const found: ReferenceToLoadedFile[] = [];
  for (const node of script.nodes) {
    if (node.type === 'Assignment') values.set(node.name, unquotedTextOf(node.value));
    if (node.type !== 'Command' || !node.args[0] || !isFileSourcingCommand(node.name?.text)) continue;
    const loops = shellAncestorsOf(node, script).flatMap((loop) =>
      loop.type === 'For' ? { variable: loop.name.text, values: loop.wordlist?.map(unquotedTextOf) ?? [] } : [],
    );
    for (const path of expandLoopVariables(unquotedTextOf(node.args[0]), loops))
      found.push({ kind: 'path', name: expandLeadingVariable(path) });
  }
  const mayLoad = ({ start, end }: TextSpan): boolean =>
    /(?:^|[\s;&|{])(?:source|\.) /.test(text.slice(start, end));
  return { found, doubts: script.doubts.filter(mayLoad) };
}
