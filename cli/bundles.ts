/**
 * Which of the two bundles runs a command line: that of main.ts, or that of usual.ts. The second starts sooner,
 * without yargs, the language server and the other commands.
 */
export function bundleFor(words: readonly string[]): 'main.cjs' | 'usual.cjs' {
  const [first, second] = words;
  const isUsual = first === 'build' || first === 'check' || (first === 'hook' && second === 'run');
  return isUsual && !words.some((word) => word.startsWith('-') || word === 'help') ? 'usual.cjs' : 'main.cjs';
}
