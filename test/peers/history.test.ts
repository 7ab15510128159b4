import { expect, test } from 'vitest';
import { playHistory } from '../support/history.js';

test.each([1, 2, 3, 4])('in the longer history of seed %i each README is true', (seed) => {
  expect(playHistory(seed, 20)).toBeGreaterThan(5);
});
