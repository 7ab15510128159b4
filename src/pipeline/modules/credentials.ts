// Finds a password or a token that is written out in a file. It goes by names and shapes, so it can miss one.

import { perSource } from '../../base/files/source.js';

/** Tokens whose issuers give them a prefix, so that they are known under any name. */
const issued = new RegExp(
  [
    String.raw`\b(?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|sk-|[sr]k_live_|npm_|hf_|AIza)(?=[\w-]*\d)(?=[\w-]*[A-Za-z\d]{12})[\w-]{16,}`,
    String.raw`\bA[KS]IA[A-Z\d]{16}\b`,
    // A password's hash, as crypt(3) writes it.
    String.raw`\$(?:[156y]|2[aby])\$[\w./$=]{20,}`,
    '-----BEGIN [A-Z ]*PRIVATE KEY',
  ].join('|'),
  'g',
);

const secretName =
  '(?<name>token|secret|pass(?:w(?:or)?d|phrase)|(?<=[A-Za-z]_)(?:pass|pwd)|\\bpsk|(?:api|access|private|secret)[-_]?key)';
const quoted = String.raw`(?<quote>["'])(?<value>(?:(?!\k<quote>).){6,200})\k<quote>`;
const bare = String.raw`(?<value>[^\s"'\x60;&|<>(){},\\]{6,})(?=$|[\s;&|)"'])`;

/** The ways to give a value to such a name. */
const assignments = [
  // `password = "…"`, `["token"] = '…'`, `"secret": "…"`
  new RegExp(String.raw`${secretName}(?:["']\]?)?\s*[=:]\s*${quoted}`, 'gi'),
  // `TOKEN=…`, with or without something after it
  new RegExp(`${secretName}=${bare}`, 'gi'),
  // Settings without quotes: `password: …`, `password = …`, .netrc's `password …`, and the default in `${PASSWORD:-…}`.
  // A word would as well be a name or prose, so letters and digits have to take turns in the value.
  new RegExp(
    String.raw`${secretName}(?: *[=:] +| +|:[-=])(?=(?:[a-z]+\d+){2})(?<value>[\w!@#%+*-]{8,})(?=\s*$|\s+[#\w]|\})`,
    'gi',
  ),
  // fish's `set -x TOKEN …`, and csh's `setenv TOKEN …`
  ...[quoted, bare].map(
    (value) =>
      new RegExp(
        String.raw`(?<=^\s*|[^;\s] *[;&|] *|\b(?:or|and) )set(?:env)? +(?:-\S+ +)*\w*${secretName} +${value}`,
        'gi',
      ),
  ),
  // `(setenv "TOKEN" "…")` and `setenv("TOKEN", "…")`
  new RegExp(String.raw`\bsetenv\W+\w*${secretName}["'],? *${quoted}`, 'gi'),
  // Lisp's `(setq my-password "…")`. After "(" or a quote the name is a function's, and a parser's tokens have no digits.
  new RegExp(String.raw`(?<=\s:?[\w/-]*)${secretName} +(?:(?="[^"\\]*\d)|(?<=pass\w* +)(?="))${quoted}`, 'gi'),
  // A setting that is named for nothing but a password, in the mail and sync tools: `Pass …`, `remotepass = …`, `x-password "…"`.
  /^\s*(?<name>(?:[\w-]*[-_]|remote)?pass(?:w(?:or)?d)?)(?:\s*=\s*|\s+)(?<quote>"?)(?=[^\s"]*\d)(?=[^\s"]*[a-z])(?<value>[^\s"'()[\]{},;]{6,})\k<quote>\s*$/gi,
  // The environment in Hyprland, tmux and fish's own file: `env = TOKEN,…`, `setenv -g TOKEN …`, `SETUVAR TOKEN:…`
  new RegExp(
    String.raw`^\s*(?:env *=|set-?env(?:ironment)?|SETUVAR) *(?:-\S+ +)*\w*${secretName}[,: ] *["']?${bare}`,
    'gi',
  ),
  // `<password>…</password>`, Docker's `"auth": "…"`, and curl's `user = "name:…"`
  new RegExp(`<${secretName}>(?<value>[^<]{6,})</`, 'gi'),
  /"_?auth": *"(?=[^"]*\d)(?<value>[\w+/=]{12,})"/g,
  /^\s*-{0,2}(?:proxy-)?user[ =]+"?[^\s:"]+:(?<value>[^\s"]{6,})/g,
  // A password as the argument of a program that is known to take one so.
  /\b(?:(?:mysql|mariadb)\w*\b[^|;&]* -p|sshpass +-p *)["']?(?<value>[^\s"']{6,})/g,
  // `https://user:…@host`, and `Authorization: Bearer …`
  /:\/\/[^\s/:@"']+:(?<value>[^\s/@"']{6,})@/g,
  /\bBearer +(?<value>[\w.~+/=-]{16,})/g,
];

/** Values that say where a secret is, or that hold its place. */
const references = [
  // A path, a variable, a command, a template or an option.
  /^[/~.$`(<{%!-]|\$[{(]|\{\{/,
  // An address, as `op://Home/Maps/credential` is, or a reference such as `env:NAME`. One with a password is found above.
  /^[a-z][\w+.-]*:\/\/|^(?:arn|cmd|env|ext|file|key(?:chain|ring)|pass|ref|secret|ssm|vault):|^projects\/.*\/secrets\//i,
  // The name of an environment variable.
  /^[A-Z]+(?:_[A-Z]+)+$/,
  // What a filter or a reader is to replace.
  /^@\w+@$|^__\w+__$|^\W+$|x{6}|^your\b|^your_|redacted|placeholder|^change-?me$|^(?:passw(?:or)?d|secret|example|hidden)$/i,
];

/** A value with a space in it is a prompt, a docstring or a command, unless it is given to a password in capitals. */
function isSecret({ name = '', value = '' }: Record<string, string | undefined>): boolean {
  const isWords = /\s/.test(value) && (!name.startsWith('PASS') || /[:?]\s*$/.test(value));
  return !isWords && !references.some((pattern) => pattern.test(value));
}

/** Under any name that speaks of a secret, a value counts if it looks random. Public keys look so too, and are no secret. */
const nearSecretName =
  /(?<![\w-])(?![\w-]*(?:pub|sign|gpg|pgp|fingerprint))[\w-]{0,40}(?:token|secret|passw|key)[\w-]{0,40}[\s"'\]=:-]{1,6}(?<value>[\w+/=-]{20,})(?![\w.])/gi;

/** How GnuPG prints the fingerprint of a public key. */
const fingerprint = /^[\dA-F]{40}$/;

/** Letters and digits take turns in it more often than in a name or a path. */
const looksRandom = (value: string): boolean =>
  (value.match(/[A-Za-z]\d/g)?.length ?? 0) >= 4 && !fingerprint.test(value);

/** A quick test, which every line with credentials passes. */
const mayHoldCredentials = /token|secret|pass|pwd|psk|key|auth|user|mysql|mariadb|bearer|:\/\/\S*@|[\w-]{20}/i;

function holdsCredentials(line: string): boolean {
  if (!mayHoldCredentials.test(line)) return false;
  const values = assignments.flatMap((pattern) => [...line.matchAll(pattern)]);
  return (
    line.search(issued) >= 0 ||
    values.some(({ groups }) => isSecret(groups ?? {})) ||
    [...line.matchAll(nearSecretName)].some(({ groups }) => looksRandom(groups?.value ?? ''))
  );
}

/** The number of the first line that seems to hold credentials. */
export const lineWithCredentials = perSource(
  ({ lines }): number | undefined => lines.findIndex(holdsCredentials) + 1 || undefined,
);
