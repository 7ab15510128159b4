// What a shell script sources, as it is written there.

import type { SyntaxNode } from 'unbash';
import type { Span } from '../../../base/diagnostics/diagnostic.js';
import type { Source } from '../../../base/files/source.js';
import type { Findings, Load } from '../../code/reader.js';
import { ancestorsOf, type Script } from './parse.js';
import { isSourcing, pathsIn, unquoted } from './sourcing.js';

const leadingVariable = /^\$(?!HOME\b|ZDOTDIR\b)(?:(\w+)|\{(\w+)\})(?=\/|$)/;

export function shellLoads(script: Script, { text }: Source): Findings<Load> {
  const written = ({ pos, end }: SyntaxNode): string => unquoted(text.slice(pos, end));
  /** The last value of each variable so far, as in `dir=~/.zsh`. */
  const values = new Map<string, string>();
  const withFolder = (path: string): string =>
    path.replace(leadingVariable, (variable, bare, braced) => values.get(bare ?? braced) || variable);
  const found: Load[] = [];
  for (const node of script.nodes) {
    if (node.type === 'Assignment') values.set(node.name, written(node.value));
    if (node.type !== 'Command' || !node.args[0] || !isSourcing(node.name?.text)) continue;
    const loops = ancestorsOf(node, script).flatMap((loop) =>
      loop.type === 'For' ? { variable: loop.name.text, values: loop.wordlist?.map(written) ?? [] } : [],
    );
    for (const path of pathsIn(written(node.args[0]), loops))
      found.push({ kind: 'path', name: withFolder(path) });
  }
  const mayLoad = ({ start, end }: Span): boolean =>
    /(?:^|[\s;&|{])(?:source|\.) /.test(text.slice(start, end));
  return { found, doubts: script.doubts.filter(mayLoad) };
}
