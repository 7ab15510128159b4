// These tests use real shells to check `:form`. Sourcing only our excerpt must define the same function as
// sourcing the whole file.
import { expect, test } from 'vitest';
import { chooser } from '../support/chooser.js';
import { sandbox, woven } from '../support/sandbox.js';
import { shellFunctions } from '../support/shell-functions.js';

const [files, perFile] = [200, 10];
const names = Array.from({ length: perFile }, (_, index) => `f${index}`);

/** Return the code that `:form` selects for a function, or undefined if orgweave reports a problem. */
async function excerptOf(name, file, text) {
  const result = await woven(`#+transclude: [[./${file}]] :form ${name}`, { [file]: text });
  return result.diagnostics.length > 0 ? undefined : /^(`+)\S*\n(.*)\n\1$/s.exec(result.text)[2];
}

test.each([
  ['bash', ['--norc'], 'declare -f', 0],
  ['zsh', ['-f'], 'functions', 0.03],
])('%s agrees with each extent', async (shell, flags, print, mostRefused) => {
  const project = sandbox();
  const printed = (text, commands) => {
    project.write({ script: `${text}\n` });
    const { stdout, stderr } = project.exec(shell, [...flags, '-c', `. ./script; ${commands}`]);
    return { stdout, stderr };
  };
  const wrong = [];
  let refused = 0;
  for (let seed = 1; seed <= files; seed++) {
    const text = shellFunctions(chooser(seed), shell, perFile);
    const whole = printed(text, names.map((name) => `${print} ${name}; printf '\\0'`).join('; '));
    expect(whole.stderr, `seed ${seed}`).toBe('');
    for (const [index, expected] of whole.stdout.split('\0', perFile).entries()) {
      expect(expected).toContain(names[index]);
      const excerpt = await excerptOf(names[index], `a.${shell}`, text);
      // Print every defined function, so that the test also fails if the excerpt defines an extra one.
      const alone = excerpt && printed(excerpt, print);
      if (!alone) refused++;
      else if (alone.stdout !== expected || alone.stderr) wrong.push({ seed, excerpt, expected });
    }
  }
  console.log(`${shell}: ${files * perFile} functions, ${refused} refused, ${wrong.length} wrong`);
  expect(wrong.slice(0, 3)).toEqual([]);
  expect(refused).toBeLessThanOrEqual(files * perFile * mostRefused);
});
