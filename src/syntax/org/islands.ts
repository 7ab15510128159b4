import type { Span } from '../../base/diagnostics/diagnostic.js';
import { linkTargetPattern, type Markup, verbatimPattern } from './markup.js';

/** Inline syntax that uniorg leaves out or misreads. It is found first, and hidden from uniorg. */
export interface Island extends Span {
  markup: Markup;
}

const islandStart = new RegExp(
  [
    verbatimPattern,
    linkTargetPattern,
    String.raw`<<<(?<radio>[^<>\s](?:[^<>\n]*[^<>\s])?)>>>`,
    String.raw`<<(?<target>[^<>\s](?:[^<>\n]*[^<>\s])?)>>`,
    String.raw`(?<!\\)(?<lineBreak>\\\\)(?=\n|$)`,
    '@@(?<backend>[-A-Za-z0-9]+):(?<snippet>[^]*?)@@',
    String.raw`\[fn:(?<label>[\w\u00c0-\uffff-]*)(?=[\]:])`,
    String.raw`\bsrc_(?<language>[^\s[{]+)(?=[[{])`,
    String.raw`\bcall_(?<call>[^\s[(]+)(?=[[(])`,
  ].join('|'),
  'g',
);

const storedResult = /\s*\{\{\{results\((.*?)\)\}\}\}/y;

/** The offset after the bracket that closes the one at `start`. */
function afterBrackets(text: string, start: number, pair: string): number | undefined {
  if (text[start] !== pair[0]) return undefined;
  let depth = 0;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === pair[0]) depth++;
    else if (text[offset] === pair[1] && --depth === 0) return offset + 1;
  }
  return undefined;
}

function babelIsland(
  text: string,
  offset: number,
  afterName: number,
  language: string | undefined,
): Island | undefined {
  const afterHeader = afterBrackets(text, afterName, '[]') ?? afterName;
  const afterBody = afterBrackets(text, afterHeader, language ? '{}' : '()');
  if (afterBody === undefined) return undefined;
  const end = language ? afterBody : (afterBrackets(text, afterBody, '[]') ?? afterBody);
  storedResult.lastIndex = end;
  const [written = '', result] = storedResult.exec(text) ?? [];
  const header = text.slice(afterName, afterHeader).slice(1, -1);
  const value = text.slice(afterHeader + 1, afterBody - 1);
  const markup: Markup =
    language || result !== undefined
      ? {
          type: 'source',
          offset,
          language: language ?? '',
          header,
          value,
          result: result?.replaceAll('\\,', ','),
        }
      : { type: 'call', offset, value: text.slice(offset, end) };
  return { start: offset, end: end + written.length, markup };
}

function islandAt(text: string, match: RegExpExecArray): Island | undefined {
  const { radio, target, backend, snippet = '', label, language, call, lineBreak } = match.groups ?? {};
  const [offset, end] = [match.index, match.index + match[0].length];
  const name = radio ?? target;
  if (name) return { start: offset, end, markup: { type: 'target', offset, name, isRadio: Boolean(radio) } };
  if (lineBreak) return { start: offset, end, markup: { type: 'break', offset } };
  if (backend) return { start: offset, end, markup: { type: 'snippet', offset, backend, value: snippet } };
  if (language || call) return babelIsland(text, offset, end, language);
  const close = label === undefined ? undefined : afterBrackets(text, offset, '[]');
  const definition = close !== undefined && text[end] === ':' ? text.slice(end + 1, close - 1) : undefined;
  if (close === undefined || (!label && definition === undefined)) return undefined;
  return {
    start: offset,
    end: close,
    markup: { type: 'footnote', offset, label: label || undefined, definition },
  };
}

export function findIslands(text: string): Island[] {
  const islands: Island[] = [];
  if (!/<<|@@|\[fn:|src_|call_|\\\\/.test(text)) return islands;
  islandStart.lastIndex = 0;
  for (let match = islandStart.exec(text); match; match = islandStart.exec(text)) {
    const island = islandAt(text, match);
    if (!island) continue;
    islands.push(island);
    islandStart.lastIndex = island.end;
  }
  return islands;
}
