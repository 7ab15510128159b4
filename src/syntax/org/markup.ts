export type Style = 'bold' | 'italic' | 'underline' | 'strike-through' | 'subscript' | 'superscript';

/** Inline Org as it was written, before the export gives it meaning. `offset` is into the parsed text. */
export type Markup = { offset: number } & (
  | { type: 'text' | 'code' | 'cookie' | 'timestamp' | 'citation' | 'call'; value: string }
  | { type: 'styled'; style: Style; children: Markup[] }
  | { type: 'entity'; value: string; written: string }
  | { type: 'math'; value: string; display: boolean; written: string }
  | { type: 'link'; target: string; children: Markup[] }
  | { type: 'footnote'; label?: string; definition?: string }
  | { type: 'target'; name: string; isRadio: boolean }
  | { type: 'snippet'; backend: string; value: string }
  | { type: 'source'; language: string; header: string; value: string; result?: string }
  | { type: 'break' }
);

export interface MarkupOptions {
  /** `a_b` and `a^b`: always, only with braces, or never. */
  scripts: boolean | '{}';
}

const beforeEmphasis = String.raw`(?<![^-–—\s\u200b('’"“”{*/_+[])`;
const afterEmphasis = String.raw`(?![^-–—\s\u200b.,:!?;'’"“”)}[\]*/_+])`;
const inside = String.raw`[^\s\u200b](?:.{0,1000}?(?:\n.{0,1000}?)??[^\s\u200b])??`;

/** `=verbatim=` and `~code~`, in which nothing else is markup. */
export const verbatimPattern = `${beforeEmphasis}(?:=${inside}=|~${inside}~)${afterEmphasis}`;

/** A link's opening and its target, up to the first `]`. */
export const linkTargetPattern = String.raw`\[\[(?:[^[\]\\]|\\[^])+\]`;
