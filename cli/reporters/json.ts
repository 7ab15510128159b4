/**
 * Format a result as JSON that is safe to print to a terminal. `JSON.stringify` escapes only some control
 * characters, so the others are escaped here.
 */
export function formatJsonReport(result: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(result, null, 2).replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escaped)}\n`;
}
