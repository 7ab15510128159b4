// npm runs this script to build the package in a git clone. The script also works around two npm bugs that
// affect a global install from a git URL.
import { execFileSync } from 'node:child_process';
import { existsSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import path from 'node:path';

const {
  npm_execpath: npmProgram,
  npm_config_global_prefix: prefix = '',
  _PACOTE_NO_PREPARE_: fromGit,
} = process.env;
const npm = (...words) =>
  execFileSync(process.execPath, [npmProgram, ...words, '--ignore-scripts', '--no-audit', '--no-fund'], {
    stdio: 'inherit',
  });

// In a global install from git, npm installs a symlink to its temporary clone and then deletes the clone.
// Remove that symlink here, and install a real copy after the build.
const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/orgweave');
const isLinkToTemporaryClone =
  fromGit && existsSync(installed) && realpathSync(installed) === realpathSync('.');
if (isLinkToTemporaryClone) unlinkSync(installed);

// In a global install from git, npm does not install the development dependencies that the build needs.
if (!existsSync('node_modules/esbuild')) {
  npm('ci', '--global=false', '--location=project', '--prefix=.', '--include=dev', '--include=optional');
}

await import('./build.js');

if (isLinkToTemporaryClone) {
  // During the build, npm has been unpacking dependencies into the global install folder, some of them through
  // the symlink. Delete that incomplete folder before installing again.
  rmSync(installed, { recursive: true, force: true });
  npm('install', '--global', '--install-links', '.');
}
