/**
 * Choose the bundle that runs a command line. The bundle of usual.ts handles `build`, `check` and `hook run`
 * without flags, and starts faster because it omits yargs, the language server and the other commands. The
 * bundle of main.ts handles everything else.
 */
export function bundleFor(words: readonly string[]): 'main.cjs' | 'usual.cjs' {
  const [first, second] = words;
  const isUsual = first === 'build' || first === 'check' || (first === 'hook' && second === 'run');
  return isUsual && !words.some((word) => word.startsWith('-') || word === 'help') ? 'usual.cjs' : 'main.cjs';
}
