// These helpers test drift detection for many `:lines` ranges at once, by editing the code that the ranges
// select.
import fc from 'fast-check';
import { inMemory } from './memory.js';

export const directive = (file, lines) => `#+transclude: [[./${file}]] :lines ${lines} :src text`;

/**
 * Put all the cases in one project, with one file and one directive for each. For each case, return the drift
 * that `check` reports and the range after `--fix`.
 */
export async function outcomes(cases) {
  const named = cases.map((each, index) => ({ ...each, file: `f${index}.${each.extension ?? 'el'}` }));
  const versions = (key) => Object.fromEntries(named.map((each) => [each.file, each[key]]));
  const org = named.map(({ file, lines }) => `${directive(file, lines)}\n`).join('');
  const project = inMemory({ 'config.org': org, ...versions('before') })
    .commit()
    .write(versions('after'));
  const drifts = async () => (await project.diagnostics()).filter(({ code }) => code === 'line-drift');
  const found = await drifts();
  await project.fix();
  const [left, mended] = [await drifts(), project.read('config.org').split('\n')];
  return named.map(({ file }, index) => ({
    drift: found.find(({ line }) => line === index + 1),
    // The cases contain similar text, so `--fix` may find one case's deleted lines in another case's file, and
    // point the directive there. Count that as not fixed.
    isLeft: left.some(({ line }) => line === index + 1) || !mended[index].includes(file),
    lines: /:lines (\S+)/.exec(mended[index])[1],
  }));
}

/**
 * These templates generate a piece of code in each language from a name and a value. An edit may change the
 * value, but never the name.
 */
const kinds = {
  el: [
    (name, value) => `(setq ${name} ${value})`,
    (name, value) => `(defvar ${name} "${value}"\n  "A setting.")`,
    (name, value) => `(defun ${name} ()\n  (interactive)\n  (message "%d" ${value}))`,
    (name, value) => `(use-package ${name}\n  :ensure t\n  :defer ${value})`,
    (name, value) => `(add-hook 'prog-mode-hook #'${name} ${value})`,
    (name, value) => `(${name}-mode ${value})`,
    (name, value) => `;; About ${name}.\n(when (featurep '${name})\n  (run ${value}))`,
  ],
  sh: [
    (name, value) => `export ${name}=${value}`,
    (name, value) => `alias ${name}='ls -${value}'`,
    (name, value) => `${name}() {\n  echo ${value}\n}`,
    (name, value) => `if has ${name}; then\n  sleep ${value}\nfi`,
  ],
  py: [
    (name, value) => `${name} = ${value}`,
    (name, value) => `def ${name}():\n    return ${value}`,
    (name, value) => `@cache\ndef ${name}(x):\n    y = x\n    return y + ${value}`,
    (name, value) => `class ${name}:\n    size = ${value}`,
  ],
};

const number = fc.nat(1000);
const history = fc.record({
  extension: fc.constantFrom(...Object.keys(kinds)),
  gap: fc.constantFrom('', '\n'),
  items: fc.array(fc.tuple(number, fc.nat(9)), { minLength: 4, maxLength: 9 }),
  start: number,
  count: fc.constantFrom(1, 1, 2, 3),
  edits: fc.array(fc.tuple(fc.constantFrom('insert', 'delete', 'change', 'move'), number, number, fc.nat(9)), {
    minLength: 1,
    maxLength: 3,
  }),
});

function caseOf({ extension, gap, items, start, count, edits }, id) {
  const item = (name, kind, value) => ({
    name,
    value,
    write: kinds[extension][kind % kinds[extension].length],
  });
  const old = items.map(([kind, value], index) => item(`old${id}x${index}`, kind, value));
  const now = [...old];
  edits.forEach(([kind, from, to, value], index) => {
    const at = from % now.length;
    if (kind === 'change') now[at] = { ...now[at], value: now[at].value + 1 + value };
    else if (kind === 'insert') now.splice(from % (now.length + 1), 0, item(`new${id}x${index}`, to, value));
    else now.splice(to % now.length, 0, ...now.splice(at, 1).filter(() => kind === 'move'));
  });
  const textOf = (some) => some.map(({ name, value, write }) => `${write(name, value)}\n`).join(gap);
  const height = (some) => textOf(some).split('\n').length - 1;
  const rangeOf = (all, from, to) =>
    `${height(all.slice(0, to)) - height(all.slice(from, to)) + 1}-${height(all.slice(0, to))}`;

  const from = start % (old.length - count + 1);
  const names = old.slice(from, from + count).map(({ name }) => name);
  const isShown = ({ name }) => names.includes(name);
  const [first, last] = [now.findIndex(isShown), now.findLastIndex(isShown)];
  // A range can still be fixed if new code was inserted between the items that it showed. It cannot be fixed if
  // existing code was moved there.
  const isMendable =
    first >= 0 && now.slice(first, last).every((each) => isShown(each) || each.name.startsWith('new'));
  const right = isMendable ? rangeOf(now, first, last + 1) : undefined;
  return { extension, before: textOf(old), after: textOf(now), lines: rangeOf(old, from, from + count), right };
}

/** Edit code at random, and compare each range after `--fix` with the range that is known to be correct. */
export async function playEdits(seed, numRuns) {
  const cases = fc.sample(history, { seed, numRuns, unbiased: true }).map(caseOf);
  const results = (await outcomes(cases)).map((outcome, index) => ({
    ...cases[index],
    ...outcome,
    was: cases[index].lines,
  }));
  return {
    wrong: results.filter(({ isLeft, lines, right }) => !isLeft && lines !== right),
    mendable: results.filter(({ right }) => right).length,
    left: results.filter(({ isLeft, right }) => isLeft && right).length,
  };
}
