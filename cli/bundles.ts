/**
 * Choose which of the two JavaScript bundles runs a command line. `usual.cjs` handles `build`, `check` and
 * `hook run` without flags. It starts faster, because it omits yargs, the language server and the other
 * commands. `main.cjs` handles everything else.
 */
export function chooseBundleForCommandLine(words: readonly string[]): 'main.cjs' | 'usual.cjs' {
  const [first, second] = words;
  const isUsual = first === 'build' || first === 'check' || (first === 'hook' && second === 'run');
  return isUsual && !words.some((word) => word.startsWith('-') || word === 'help') ? 'usual.cjs' : 'main.cjs';
}
