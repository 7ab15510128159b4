import { test } from 'vitest';
import { playEdits } from '../support/ranges.js';

test.each([1, 2, 3, 4, 5])('after the random edits of seed %i, each range is whole or has drifted', (seed) =>
  playEdits(seed, 80),
);
