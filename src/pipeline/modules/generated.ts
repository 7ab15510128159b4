// Tells whether a file's header says that a program wrote this very file.

import type { Source } from '../../base/files/source.js';

const headerLines = 10;

const generated = '(?:auto(?:matically)?[- ]?)?generated(?: automatically)?';

/** Each is the start of a sentence. One that only speaks of generated files, such as "Keep them away", has none. */
const statements = new RegExp(
  `^(?:${[
    String.raw`(?:this (?:\S+ )?(?:file|script|module|config(?:uration)?|code)|it|file|code) (?:(?:is|was|has been) )?${generated}\b(?! by hand)`,
    String.raw`this is an? ${generated} (?:\S+ )?file\b`,
    String.raw`${generated}(?: file| code)?(?:$| (?:by(?! hand)|from|on|at)\b| ?[-,:;.!(])`,
    String.raw`automatically (?:extracted autoloads|generated \S+ (?:plugin loader|completions?))`,
    '@generated\\b',
  ].join('|')})`,
  'i',
);

/** The sentences of the comments at the top. A line that starts with a capital starts a new one. */
function openingSentences({ lines }: Source): string[] {
  const top = lines.slice(0, headerLines);
  const firstCode = top.findIndex((line) => /^\s*[^\s;#"/*!-]/.test(line));
  return top
    .slice(0, firstCode < 0 ? undefined : firstCode)
    .map((line) => line.replace(/-\*-.*-\*-|^#!.*/, '').replace(/^[^\w@]+(?:\S+ +--- +)?|[\s*#=;-]+$/g, ''))
    .join('\n')
    .split(/\n{2,}|\n(?![a-z])|(?<=[.!:])\s+|(?<=(?:edit|EDIT|modify)\b[^.\n]{0,20})(?:,| -+) /)
    .map((sentence) => sentence.trim().replaceAll('\n', ' '));
}

/** A wizard's first config says that it is generated, and then that it is the user's own. */
const invitesEdits =
  /\b(?:will not be overwritten|edit it as you like|feel free to (?:edit|change|modify)|(?:safe|free|ok(?:ay)?) to edit)\b/i;

export function saysItIsGenerated(source: Source): boolean {
  const sentences = openingSentences(source);
  return (
    sentences.some((sentence) => statements.test(sentence)) &&
    !sentences.some((sentence) => invitesEdits.test(sentence))
  );
}
