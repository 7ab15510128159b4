import { ignoreAnyError, undefinedOnExpectedError } from '../../base/diagnostics/or-nothing.js';

/**
 * Decode the `%` escapes in a part of a URL. If an escape is malformed, as in `100%`, return the text
 * unchanged.
 */
export const tryDecodeUri = (address: string): string =>
  undefinedOnExpectedError(() => decodeURIComponent(address), ignoreAnyError) ?? address;
