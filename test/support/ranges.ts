// Edits the code under many `:lines` ranges at once.
import fc from 'fast-check';
import { expect } from 'vitest';
import { repository } from './sandbox.js';

export const directive = (file, lines) => `#+transclude: [[./${file}]] :lines ${lines} :src text`;

/** Puts all the cases in one repository, a file and a directive each, and tells what `check` and `--fix` make of them. */
export function outcomes(cases) {
  const named = cases.map((each, index) => ({ ...each, file: `f${index}.${each.extension ?? 'el'}` }));
  const versions = (key) => Object.fromEntries(named.map((each) => [each.file, each[key]]));
  const org = named.map(({ file, lines }) => `${directive(file, lines)}\n`).join('');
  const project = repository({ 'config.org': org, ...versions('before') })
    .commit()
    .write(versions('after'));
  const drifts = () => project.diagnostics().filter(({ code }) => code === 'line-drift');
  const found = drifts();
  project.run('check', '--fix');
  const [left, mended] = [drifts(), project.read('config.org').split('\n')];
  return named.map(({ file }, index) => ({
    drift: found.find(({ line }) => line === index + 1),
    // The cases share their text, so lines that one has lost may be found in another.
    isLeft: left.some(({ line }) => line === index + 1) || !mended[index].includes(file),
    lines: /:lines (\S+)/.exec(mended[index])[1],
  }));
}

/** After random edits, each range must show its own forms, whole, or have drifted. */
export function playEdits(seed, numRuns) {
  const text = ({ name, body }) => `(when ${name}${body.map((line) => `\n${line && `  ${line}`}`).join('')})\n`;
  const body = fc.array(fc.constantFrom('(one)', '(two)', '', '(if a\n    (b))'), { maxLength: 3 });
  const place = fc.nat(20);
  const edit = fc.record({ kind: fc.constantFrom('change', 'add', 'delete', 'move'), place, to: place, body });
  const history = fc.record({
    bodies: fc.array(body, { minLength: 3, maxLength: 6 }),
    start: fc.nat(2),
    count: fc.integer({ min: 1, max: 3 }),
    edits: fc.array(edit, { minLength: 1, maxLength: 2 }),
  });
  const cases = fc.sample(history, { seed, numRuns }).map(({ bodies, start, count, edits }) => {
    const old = bodies.map((each, index) => ({ name: `old${index}`, body: each }));
    const forms = [...old];
    edits.forEach(({ kind, place, to, body }, index) => {
      const at = place % forms.length;
      if (kind === 'change') forms[at] = { ...forms[at], body };
      else if (kind === 'add') forms.splice(at, 0, { name: `new${index}`, body });
      else forms.splice(to % forms.length, 0, ...forms.splice(at, 1).filter(() => kind === 'move'));
    });
    const height = (some) => some.map(text).join('').split('\n').length - 1;
    const names = old.slice(start, start + count).map(({ name }) => name);
    const lines = `${height(old.slice(0, start)) + 1}-${height(old.slice(0, start + count))}`;
    return { before: old.map(text).join(''), after: forms.map(text).join(''), lines, names, forms };
  });
  const results = outcomes(cases);
  results.forEach(({ isLeft, lines }, index) => {
    const { before, after, names, forms } = cases[index];
    const [first, last] = lines.split('-').map(Number);
    const shown = `${after
      .split('\n')
      .slice(first - 1, last)
      .join('\n')}\n`;
    const own = forms.filter(
      ({ name }) => names.includes(name) || (name.startsWith('new') && shown.includes(name)),
    );
    if (!isLeft)
      expect.soft(shown, `${before}${cases[index].lines} -> ${lines}\n${after}`).toBe(own.map(text).join(''));
  });
  expect(results.filter(({ isLeft }) => isLeft).length).toBeLessThan(cases.length / 4);
}
