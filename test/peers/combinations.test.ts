import { test } from 'vitest';
import { playCombination } from '../support/combinations.js';

const seeds = Array.from({ length: 40 }, (_, index) => 100 + index);

test.each(seeds)('features that seed %i combines keep the three laws', (seed) => playCombination(seed));
