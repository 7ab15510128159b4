import { expect, test } from 'vitest';
import { playEdits } from '../support/ranges.js';

test('10,000 random edits give no wrong page, and leave at most 5% of the mendable ones', async () => {
  const rounds = [];
  for (let seed = 2; seed < 42; seed++) rounds.push(await playEdits(seed, 250));
  const sum = (key) => rounds.reduce((total, round) => total + round[key], 0);
  console.log(`${sum('left')} of ${sum('mendable')} mendable ranges were left`);
  expect(rounds.flatMap(({ wrong }) => wrong)).toEqual([]);
  expect(sum('left')).toBeLessThanOrEqual(sum('mendable') * 0.05);
});
