// This module escapes text for Texinfo, and builds command arguments and environments.

/**
 * Control characters must be replaced: Texinfo reads DEL as the start of a comment, and Info reads others as
 * part of the file's structure.
 */
const controlCharacters = /(?![\t\n\f])\p{Cc}/gu;

/** Escape code, a name or a URL for Texinfo. Unlike `escapeTexinfoText`, leave dashes and quotes unchanged. */
export function escapeTexinfoCode(text: string): string {
  return (
    text
      .replace(/[@{}]/g, '@$&')
      .replace(controlCharacters, '\ufffd')
      // makeinfo would read `# 12` at the start of a line as a line directive from the C preprocessor.
      .replace(/^([ \t]*)#(?=[ \t]*(?:line\b|\d))/gm, '$1@hashchar{}')
  );
}

/**
 * Escape prose for Texinfo, which would otherwise turn `--` into a dash and make quotation marks curly. An
 * apostrophe after a letter is allowed to become curly.
 */
export function escapeTexinfoText(text: string): string {
  return escapeTexinfoCode(text)
    .replace(/-(?=-)/g, '-@asis{}')
    .replace(/`|(?<!\p{L})'/gu, '@t{$&}');
}

/** Escape the commas in a command's argument, because Texinfo uses commas to separate arguments. */
export const escapeArgumentCommas = (texinfo: string): string => texinfo.replaceAll(',', '@comma{}');

export const collapseNewlines = (texinfo: string): string => texinfo.replace(/\s*\n\s*/g, ' ').trim();

export function wrapInTexinfoEnvironment(name: string, content: string, argument = ''): string {
  return `${`@${name} ${argument}`.trimEnd()}\n${content}\n@end ${name}`;
}

const simpleMarkup =
  /@(?:code|samp|kbd|key|var|file|env|command|option|cite|dfn|emph|strong|acronym|sc|[bitrw]|dots|comma|TeX|LaTeX)\{([^@{}]*)\}/g;

/**
 * Escape a value, unless it is simple Texinfo markup such as `@code{x}`. Authors write such markup in index
 * terms and descriptions, because Emacs copies those into Texinfo unescaped.
 */
export function escapeUnlessTexinfoMarkup(value: string, escapeValue = escapeTexinfoText): string {
  let rest = value.replace(/@[@{}]/g, '');
  for (let depth = 0; depth < 3; depth++) rest = rest.replace(simpleMarkup, '$1');
  return rest === value || /[@{}\p{Cc}]/u.test(rest) ? escapeValue(value) : value;
}

/** Render a key sequence such as `C-c RET` with `@kbd`, wrapping named keys such as `RET` in `@key`. */
export function keySequenceToTexinfo(keys: string): string {
  const named = /\b(?:BS|TAB|RET|ESC|SPC|DEL|LFD|DELETE|SHIFT|Ctrl|Meta|Alt|Cmd|Super|UP|LEFT|RIGHT|DOWN)\b/g;
  return `@kbd{${escapeTexinfoCode(keys).replace(named, '@key{$&}')}}`;
}
