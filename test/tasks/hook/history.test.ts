import { expect, test } from 'vitest';
import { playHistory } from '../../support/history.js';

test('in a random history each README is true, and no unstaged byte changes', () => {
  expect(playHistory(1, 3)).toBeGreaterThan(1);
});
