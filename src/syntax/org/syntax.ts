/** These patterns recognise each kind of Org line, following the Org syntax specification. */
export const orgLinePatterns = {
  heading: /^(\*+)[ \t]+(.*)$/s,
  blank: /^\s*$/,
  keyword: /^\s*#\+([^\s:[]+)(?:\[[^\]]*\])?:\s*(.*)$/s,
  blockBegin: /^\s*#\+begin(?:_(\S+)|:)\s*(.*)$/is,
  blockEnd: /^\s*#\+end(?:_(\S+)|:?)\s*$/i,
  drawerBegin: /^\s*:([\w\u00c0-\uffff-]+):\s*$/,
  drawerEnd: /^\s*:end:\s*$/i,
  property: /^\s*:(\S+):(?:\s+(.*))?$/s,
  latexBegin: /^\s*\\begin\{([\w*]+)\}/,
  latexEnd: /\\end\{([\w*]+)\}\s*$/,
  comment: /^[ \t]*#(?:[ \t]|$)/,
  fixedWidth: /^[ \t]*:(?: |$)/,
  table: /^[ \t]*\|/,
  tableElRule: /^\s*\+-[-+]*\+\s*$/,
  rule: /^\s*-{5,}\s*$/,
  footnote: /^\[fn:([\w\u00c0-\uffff-]+)\]\s*/,
  planning: /^\s*(?:CLOSED|DEADLINE|SCHEDULED):/,
  clock: /^\s*CLOCK:/,
  diary: /^%%\(/,
  bullet: /^(?:[ \t]*([-+]|\d+[.)])|[ \t]+(\*))(?:[ \t]+|$)/,
};

const tabWidth = 8;

export function indentationWidth(whitespace: string): number {
  if (!whitespace.includes('\t')) return whitespace.length;
  let column = 0;
  for (const character of whitespace) column += character === '\t' ? tabWidth - (column % tabWidth) : 1;
  return column;
}

export function indentationOf(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? '';
}

/**
 * Escape text for use inside an Org block, by putting a comma before lines that look like headings or keywords.
 */
export function escapeOrgBlockText(text: string): string {
  return text.replace(/^([ \t]*)(?=,*(?:\*|#\+))/gm, '$1,');
}

export function unescapeOrgBlockText(text: string): string {
  return text.replace(/^([ \t]*),(?=,*(?:\*|#\+))/gm, '$1');
}

/**
 * Escape a link target for use in `[[…]]`. Each bracket gets a backslash, and backslashes are doubled if they
 * come before a bracket or at the end.
 */
export function escapeOrgLinkTarget(target: string): string {
  return target.replace(
    /(\\*)([[\]]|$)/g,
    (_, slashes, bracket) => `${slashes}${slashes}${bracket && `\\${bracket}`}`,
  );
}

export function unescapeOrgLinkTarget(written: string): string {
  return written.replace(/\\+(?=[[\]]|$)/g, (slashes) => slashes.slice(0, slashes.length >> 1));
}
