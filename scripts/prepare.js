// Builds the package for npm, in a clone. It makes up for two things that npm gets wrong in a global install from git.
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

// It installs a link to its temporary clone, which it then deletes.
const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/orgweave');
const isDoomedLink = fromGit && existsSync(installed) && realpathSync(installed) === realpathSync('.');
if (isDoomedLink) unlinkSync(installed);

// It does not install what the build needs.
if (!existsSync('node_modules/esbuild')) {
  npm('ci', '--global=false', '--location=project', '--prefix=.', '--include=dev', '--include=optional');
}

await import('./build.js');

if (isDoomedLink) {
  // Meanwhile npm has been unpacking our dependencies there, some of them through the link.
  rmSync(installed, { recursive: true, force: true });
  npm('install', '--global', '--install-links', '.');
}
