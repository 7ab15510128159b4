// This module finds passwords and tokens that are written literally in a file. It relies on variable names and
// on the shape of values, so it can miss some.

import { memoizePerSource } from '../../base/files/source.js';

/**
 * This pattern matches secrets with a well-known prefix, such as GitHub's `ghp_`, whatever name they are
 * assigned to.
 */
const knownSecretFormats = new RegExp(
  [
    String.raw`\b(?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|sk-|[sr]k_live_|npm_|hf_|AIza)(?=[\w-]*\d)(?=[\w-]*[A-Za-z\d]{12})[\w-]{16,}`,
    String.raw`\bA[KS]IA[A-Z\d]{16}\b`,
    // Match a password hash in the format of crypt(3).
    String.raw`\$(?:[156y]|2[aby])\$[\w./$=]{20,}`,
    '-----BEGIN [A-Z ]*PRIVATE KEY',
  ].join('|'),
  'g',
);

const secretName =
  '(?<name>token|secret|pass(?:w(?:or)?d|phrase)|(?<=[A-Za-z]_)(?:pass|pwd)|\\bpsk|(?:api|access|private|secret)[-_]?key)';
const quotedValue = String.raw`(?<quote>["'])(?<value>(?:(?!\k<quote>).){6,200})\k<quote>`;
const unquotedValue = String.raw`(?<value>[^\s"'\x60;&|<>(){},\\]{6,})(?=$|[\s;&|)"'])`;

/** Each pattern matches one syntax for supplying a secret, and captures the secret in the group `value`. */
const assignmentPatterns = [
  // Match quoted values: `password = "…"`, `["token"] = '…'` and `"secret": "…"`.
  new RegExp(String.raw`${secretName}(?:["']\]?)?\s*[=:]\s*${quotedValue}`, 'gi'),
  // Match an unquoted `TOKEN=…`, whether or not a command follows it.
  new RegExp(`${secretName}=${unquotedValue}`, 'gi'),
  // Match unquoted settings: `password: …`, `password = …`, .netrc's `password …` and the default in
  // `${PASSWORD:-…}`. The value must alternate letters and digits, because a plain word could be a name or
  // prose.
  new RegExp(
    String.raw`${secretName}(?: *[=:] +| +|:[-=])(?=(?:[a-z]+\d+){2})(?<value>[\w!@#%+*-]{8,})(?=\s*$|\s+[#\w]|\})`,
    'gi',
  ),
  // Match fish's `set -x TOKEN …` and csh's `setenv TOKEN …`.
  ...[quotedValue, unquotedValue].map(
    (value) =>
      new RegExp(
        String.raw`(?<=^\s*|[^;\s] *[;&|] *|\b(?:or|and) )set(?:env)? +(?:-\S+ +)*\w*${secretName} +${value}`,
        'gi',
      ),
  ),
  // Match `(setenv "TOKEN" "…")` and `setenv("TOKEN", "…")`.
  new RegExp(String.raw`\bsetenv\W+\w*${secretName}["'],? *${quotedValue}`, 'gi'),
  // Match Lisp's `(setq my-password "…")`, but not a function call such as `(read-password "…")`. A name such
  // as `my-token` may belong to a parser, so its value must also contain a digit. A password needs no digit.
  new RegExp(
    String.raw`(?<=\s:?[\w/-]*)${secretName} +(?:(?="[^"\\]*\d)|(?<=pass\w* +)(?="))${quotedValue}`,
    'gi',
  ),
  // Match the password settings of mail and sync tools: `Pass …`, `remotepass = …` and `x-password "…"`.
  /^\s*(?<name>(?:[\w-]*[-_]|remote)?pass(?:w(?:or)?d)?)(?:\s*=\s*|\s+)(?<quote>"?)(?=[^\s"]*\d)(?=[^\s"]*[a-z])(?<value>[^\s"'()[\]{},;]{6,})\k<quote>\s*$/gi,
  // Match environment variables in Hyprland, tmux and `fish_variables`: `env = TOKEN,…`, `setenv -g TOKEN …`
  // and `SETUVAR TOKEN:…`.
  new RegExp(
    String.raw`^\s*(?:env *=|set-?env(?:ironment)?|SETUVAR) *(?:-\S+ +)*\w*${secretName}[,: ] *["']?${unquotedValue}`,
    'gi',
  ),
  // Match `<password>…</password>`, Docker's `"auth": "…"` and curl's `user = "name:…"`.
  new RegExp(`<${secretName}>(?<value>[^<]{6,})</`, 'gi'),
  /"_?auth": *"(?=[^"]*\d)(?<value>[\w+/=]{12,})"/g,
  /^\s*-{0,2}(?:proxy-)?user[ =]+"?[^\s:"]+:(?<value>[^\s"]{6,})/g,
  // Match a password on the command line of `mysql`, `mariadb` or `sshpass`.
  /\b(?:(?:mysql|mariadb)\w*\b[^|;&]* -p|sshpass +-p *)["']?(?<value>[^\s"']{6,})/g,
  // Match `https://user:…@host` and `Authorization: Bearer …`.
  /:\/\/[^\s/:@"']+:(?<value>[^\s/@"']{6,})@/g,
  /\bBearer +(?<value>[\w.~+/=-]{16,})/g,
];

/**
 * These patterns match values that are not secrets themselves, but references to a secret or placeholders for
 * one.
 */
const nonSecretValues = [
  // Match a path, a variable, a command, a template or an option.
  /^[/~.$`(<{%!-]|\$[{(]|\{\{/,
  // Match a URL such as `op://Home/Maps/credential`, or a reference such as `env:NAME`. A URL that contains a
  // password is caught separately, by `assignmentPatterns`.
  /^[a-z][\w+.-]*:\/\/|^(?:arn|cmd|env|ext|file|key(?:chain|ring)|pass|ref|secret|ssm|vault):|^projects\/.*\/secrets\//i,
  // Match the name of an environment variable.
  /^[A-Z]+(?:_[A-Z]+)+$/,
  // Match a placeholder that a git filter or a person is meant to replace, such as `@TOKEN@` or `changeme`.
  /^@\w+@$|^__\w+__$|^\W+$|x{6}|^your\b|^your_|redacted|placeholder|^change-?me$|^(?:passw(?:or)?d|secret|example|hidden)$/i,
];

/**
 * Decide whether a matched value is a real secret. A value with a space is usually a prompt, a docstring or a
 * command, so reject it. But an upper-case name such as `PASSWORD` may hold a passphrase. There, accept spaces
 * unless the value ends like a prompt, in `:` or `?`.
 */
function isSecret({ name = '', value = '' }: Record<string, string | undefined>): boolean {
  const isWords = /\s/.test(value) && (!name.startsWith('PASS') || /[:?]\s*$/.test(value));
  return !isWords && !nonSecretValues.some((pattern) => pattern.test(value));
}

/**
 * This pattern captures a long value whose name contains a word such as `token` or `key`. The value counts as a
 * secret if it looks random. Names of public keys are excluded, because those look random but are not secret.
 */
const valueAfterSecretName =
  /(?<![\w-])(?![\w-]*(?:pub|sign|gpg|pgp|fingerprint))[\w-]{0,40}(?:token|secret|passw|key)[\w-]{0,40}[\s"'\]=:-]{1,6}(?<value>[\w+/=-]{20,})(?![\w.])/gi;

/** GnuPG prints the fingerprint of a public key as 40 hexadecimal digits. */
const fingerprint = /^[\dA-F]{40}$/;

/** Check whether a value alternates between letters and digits more often than a name or a path would. */
const looksRandom = (value: string): boolean =>
  (value.match(/[A-Za-z]\d/g)?.length ?? 0) >= 4 && !fingerprint.test(value);

/**
 * This pattern is a cheap filter that runs before the slow searches for secrets. It must accept every line that
 * one of those searches could match.
 */
const mayAssignSecret = /token|secret|pass|pwd|psk|key|auth|user|mysql|mariadb|bearer|:\/\/\S*@/i;

function holdsCredentials(line: string): boolean {
  if (line.search(knownSecretFormats) >= 0) return true;
  if (!mayAssignSecret.test(line)) return false;
  const values = assignmentPatterns.flatMap((pattern) => [...line.matchAll(pattern)]);
  return (
    values.some(({ groups }) => isSecret(groups ?? {})) ||
    [...line.matchAll(valueAfterSecretName)].some(({ groups }) => looksRandom(groups?.value ?? ''))
  );
}

/** Return the number of the first line that seems to hold credentials, or undefined if there is none. */
export const findLineWithCredentials = memoizePerSource(
  ({ lines }): number | undefined => lines.findIndex(holdsCredentials) + 1 || undefined,
);
