// The shell scripts that are installed as hooks.
import { quoted } from '../../base/git/shell.js';

/** Installed hooks have one of these. Whatever a later script looks like, they must still be recognised. */
const signatures = { own: '# orgweave hook, format 1.', shared: '# orgweave shared hook, format 1.' };

export const previousSuffix = '.before-orgweave';
/** For a repository's own script that was found in a shared folder. */
export const earlierSuffix = '.orgweave-format-1';
export const ownFolderName = 'orgweave-hooks';

const isSigned = (script: string, signature: string): boolean =>
  script.split('\n', 2)[1]?.startsWith(signature) ?? false;

export const isOwnScript = (script: string): boolean => isSigned(script, signatures.own);
export const isOurs = (script: string): boolean => isOwnScript(script) || isSigned(script, signatures.shared);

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

function opening(signature: string, previous: string): string {
  return `#!/bin/sh
${signature} Remove it with: orgweave hook uninstall
# An earlier hook goes first, so that what it stages is built too.
if [ -x "$0${previousSuffix}" ]; then
  ${previousCommand(previous)} || exit
fi`;
}

/** For a folder that many repositories share. Git puts itself on a hook's PATH. */
export function sharedScript(name: string, previous: string): string {
  return `${opening(signatures.shared, previous)}
# Only a repository that has run "orgweave hook install" has this script.
own=$(git rev-parse --git-common-dir)/${ownFolderName}
if [ -x "$own/${name}" ]; then
  exec "$own/${name}" "$@"
elif [ ! -d "$own" ] && [ -x "$0${earlierSuffix}" ]; then
  exec "$0${earlierSuffix}" "$@"
fi
`;
}

/** Uses only the shell's built-ins and absolute paths, since Emacs and GUIs start git with a bare PATH. */
export function hookScript({ node, program }: Launcher, words: readonly string[], previous: string): string {
  const command = words.map(quoted).join(' ');
  return `${opening(signatures.own, previous)}
node=${quoted(node)}
program=${quoted(program)}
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
