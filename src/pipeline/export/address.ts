import { anyError, orNothing } from '../../base/diagnostics/or-nothing.js';

/** A part of an address without its `%` escapes. One with a stray `%` is meant as written. */
export const decoded = (address: string): string =>
  orNothing(() => decodeURIComponent(address), anyError) ?? address;
