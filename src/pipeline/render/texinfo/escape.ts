// Texinfo's syntax: users' text as Texinfo that means only that text, arguments and environments.

/** Texinfo reads DEL as the start of a comment, and Info reads other control characters as structure. */
const controls = /(?![\t\n\f])\p{Cc}/gu;

/** For code, names and addresses, where dashes and quotes are left alone. */
export function escapeCode(text: string): string {
  return (
    text
      .replace(/[@{}]/g, '@$&')
      .replace(controls, '\ufffd')
      // makeinfo takes `# 12` at the start of a line for a note from the C preprocessor.
      .replace(/^([ \t]*)#(?=[ \t]*(?:line\b|\d))/gm, '$1@hashchar{}')
  );
}

/** Texinfo would merge `--` and curl quote marks. An apostrophe in a word may curl. */
export function escapeText(text: string): string {
  return escapeCode(text)
    .replace(/-(?=-)/g, '-@asis{}')
    .replace(/`|(?<!\p{L})'/gu, '@t{$&}');
}

/** Texinfo as one of a command's arguments, which commas part. */
export const asArgument = (texinfo: string): string => texinfo.replaceAll(',', '@comma{}');

export const oneLine = (texinfo: string): string => texinfo.replace(/\s*\n\s*/g, ' ').trim();

export function environment(name: string, content: string, argument = ''): string {
  return `${`@${name} ${argument}`.trimEnd()}\n${content}\n@end ${name}`;
}

const markup =
  /@(?:code|samp|kbd|key|var|file|env|command|option|cite|dfn|emph|strong|acronym|sc|[bitrw]|dots|comma|TeX|LaTeX)\{([^@{}]*)\}/g;

/**
 * Emacs copies index terms and descriptions into Texinfo as they are, so authors write `@code{…}` in them.
 * A value that is such markup stays so, and any other is text.
 */
export function markupOrText(value: string, escaped = escapeText): string {
  let rest = value.replace(/@[@{}]/g, '');
  for (let depth = 0; depth < 3; depth++) rest = rest.replace(markup, '$1');
  return rest === value || /[@{}\p{Cc}]/u.test(rest) ? escaped(value) : value;
}

/** Keys that have a name, as in `C-c RET`, are set as such. */
export function keyTexinfo(keys: string): string {
  const named = /\b(?:BS|TAB|RET|ESC|SPC|DEL|LFD|DELETE|SHIFT|Ctrl|Meta|Alt|Cmd|Super|UP|LEFT|RIGHT|DOWN)\b/g;
  return `@kbd{${escapeCode(keys).replace(named, '@key{$&}')}}`;
}
