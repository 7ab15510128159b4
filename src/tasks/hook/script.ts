// This module generates the shell scripts that are installed as git hooks.
import { quoteForShell } from '../../base/git/shell.js';

/**
 * The second line of an installed hook starts with one of these signatures. Later versions of orgweave must
 * keep recognising them, however the scripts change.
 */
const signatures = { own: '# orgweave hook, format 1.', shared: '# orgweave shared hook, format 1.' };

/** A hook that existed before orgweave was installed is renamed with this suffix, and is run first. */
export const backedUpHookSuffix = '.before-orgweave';
/**
 * Several repositories may share one hooks folder. If that folder already has an orgweave script that was
 * written for a single repository, `hook install` renames the script with this suffix.
 */
export const legacyHookScriptSuffix = '.orgweave-format-1';
export const repositoryHooksFolderName = 'orgweave-hooks';

const hasSignature = (script: string, signature: string): boolean =>
  script.split('\n', 2)[1]?.startsWith(signature) ?? false;

export const isPerRepositoryOrgweaveHook = (script: string): boolean => hasSignature(script, signatures.own);
export const isOrgweaveHookScript = (script: string): boolean =>
  isPerRepositoryOrgweaveHook(script) || hasSignature(script, signatures.shared);

export interface NodeAndOrgweavePaths {
  node: string;
  program: string;
}

/**
 * Return the shell command that runs the user's previous hook, which orgweave has renamed. Renaming breaks a
 * script that reads its own name from `$0`, as those of hook managers often do. Such a script is therefore
 * sourced, with `$0` set to its original name.
 */
function previousHookCommand(previous: string): string {
  const shell = /^#!\s*(\S*\/(?:env +)?(?:ba|da|z|k)?sh(?: +-\w+)?)\s*$/m.exec(
    previous.split('\n', 1)[0] ?? '',
  )?.[1];
  const needsItsName = shell && /\$\{?0/.test(previous) && !previous.includes('BASH_SOURCE');
  return needsItsName
    ? `${shell} -c '. "$0${backedUpHookSuffix}"' "$0" "$@"`
    : `"$0${backedUpHookSuffix}" "$@"`;
}

function scriptHeader(signature: string, previous: string): string {
  return `#!/bin/sh
${signature} Remove it with: orgweave hook uninstall
# An earlier hook goes first, so that what it stages is built too.
if [ -x "$0${backedUpHookSuffix}" ]; then
  ${previousHookCommand(previous)} || exit
fi`;
}

/**
 * Return the script for a hooks folder that several repositories share. The script can call `git` by name,
 * because git adds itself to a hook's PATH.
 */
export function hookScriptSharedByRepositories(name: string, previous: string): string {
  return `${scriptHeader(signatures.shared, previous)}
# Only a repository that has run "orgweave hook install" has this script.
own=$(git rev-parse --git-common-dir)/${repositoryHooksFolderName}
if [ -x "$own/${name}" ]; then
  exec "$own/${name}" "$@"
elif [ ! -d "$own" ] && [ -x "$0${legacyHookScriptSuffix}" ]; then
  exec "$0${legacyHookScriptSuffix}" "$@"
fi
`;
}

/**
 * Return the script that runs orgweave for one repository. The script needs only shell built-ins and absolute
 * paths, because Emacs and graphical clients may start git with a minimal PATH.
 */
export function hookScriptForOneRepository(
  { node, program }: NodeAndOrgweavePaths,
  words: readonly string[],
  previous: string,
): string {
  const command = words.map(quoteForShell).join(' ');
  return `${scriptHeader(signatures.own, previous)}
node=${quoteForShell(node)}
program=${quoteForShell(program)}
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
