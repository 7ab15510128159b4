import { test } from 'vitest';
import { cmark } from '../support/peers.js';
import { expectRoundTrip } from '../support/round-trip.js';

test.each([1, 2, 3])("any text comes back from GitHub's parser and from the HTML (seed %i)", (seed) =>
  expectRoundTrip(cmark, seed, 1500),
);
