import { test } from 'vitest';
import { playCombination } from '../support/combinations.js';

test.each([1, 2, 3, 4])('features that seed %i combines keep the three laws', (seed) => playCombination(seed));
