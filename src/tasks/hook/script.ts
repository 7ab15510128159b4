/** Installed hooks start with this. Whatever a later script looks like, hooks with this line must still be recognised. */
const signature = '# orgweave hook, format 1.';

export const previousSuffix = '.before-orgweave';

export const isOurs = (script: string): boolean => script.split('\n', 2)[1]?.startsWith(signature) ?? false;

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

export interface Launcher {
  node: string;
  program: string;
}

/**
 * How to run the hook that was there before. A shell script that looks at its own name,
 * as hook managers' scripts do, is read by its shell under the name that it had.
 */
function previousCommand(previous: string): string {
  const shell = /^#!\s*(\S*\/(?:env +)?(?:ba|da|z|k)?sh(?: +-\w+)?)\s*$/m.exec(
    previous.split('\n', 1)[0] ?? '',
  )?.[1];
  const needsItsName = shell && /\$\{?0/.test(previous) && !previous.includes('BASH_SOURCE');
  return needsItsName ? `${shell} -c '. "$0${previousSuffix}"' "$0" "$@"` : `"$0${previousSuffix}" "$@"`;
}

/** Uses only the shell's built-ins and absolute paths, since Emacs and GUIs start git with a bare PATH. */
export function hookScript({ node, program }: Launcher, words: readonly string[], previous: string): string {
  const command = words.map(quote).join(' ');
  return `#!/bin/sh
${signature} Remove it with: orgweave hook uninstall
# An earlier hook goes first, so that what it stages is built too.
if [ -x "$0${previousSuffix}" ]; then
  ${previousCommand(previous)} || exit
fi
node=${quote(node)}
program=${quote(program)}
[ -x "$node" ] || node=$(command -v node)
if [ -n "$node" ] && [ -f "$program" ]; then
  exec "$node" "$program" ${command}
elif [ -n "$node" ] && command -v orgweave >/dev/null; then
  exec orgweave ${command}
fi
printf '%s\\n' "orgweave or Node has moved since this hook was installed: $program" \\
  'Run "orgweave hook install" again, or commit with --no-verify to skip the hook once.' >&2
exit 1
`;
}
