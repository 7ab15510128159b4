// This module finds the paths that a shell script loads with `source` or `.`. It does not resolve them to
// files.

import type { SyntaxNode } from 'unbash';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { Findings, Load } from '../../code/reader.js';
import { ancestorsOf, type Script } from './parse.js';
import { isSourcing, pathsIn, unquoted } from './sourcing.js';

const leadingVariable = /^\$(?!HOME\b|ZDOTDIR\b)(?:(\w+)|\{(\w+)\})(?=\/|$)/;

export function shellLoads(script: Script, { text }: Source): Findings<Load> {
  const unquotedTextOf = ({ pos, end }: SyntaxNode): string => unquoted(text.slice(pos, end));
  /**
   * Track the latest value of each variable, so that `source $dir/a.zsh` can be expanded after `dir=~/.zsh`.
   */
  const values = new Map<string, string>();
  const expandLeadingVariable = (path: string): string =>
    path.replace(leadingVariable, (variable, bare, braced) => values.get(bare ?? braced) || variable);
  const found: Load[] = [];
  for (const node of script.nodes) {
    if (node.type === 'Assignment') values.set(node.name, unquotedTextOf(node.value));
    if (node.type !== 'Command' || !node.args[0] || !isSourcing(node.name?.text)) continue;
    const loops = ancestorsOf(node, script).flatMap((loop) =>
      loop.type === 'For' ? { variable: loop.name.text, values: loop.wordlist?.map(unquotedTextOf) ?? [] } : [],
    );
    for (const path of pathsIn(unquotedTextOf(node.args[0]), loops))
      found.push({ kind: 'path', name: expandLeadingVariable(path) });
  }
  const mayLoad = ({ start, end }: Span): boolean =>
    /(?:^|[\s;&|{])(?:source|\.) /.test(text.slice(start, end));
  return { found, doubts: script.doubts.filter(mayLoad) };
}
