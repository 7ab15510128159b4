// Times the package as users get it: installed from its tarball, under Node 24 and Node 20. See docs/performance.md.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { benchBuilds } from './builds.js';
import { benchEditor } from './editor.js';
import { benchFix } from './fix.js';
import { benchLanguages } from './languages.js';
import { run } from './measure.js';
import { benchModules } from './modules.js';
import { benchTricks } from './tricks.js';

const scratch = mkdtempSync(path.join(tmpdir(), 'orgweave-bench-'));

/** The npm package `node` holds Node itself. */
const nodeOf = (version) =>
  run(scratch, [
    'npx',
    '--yes',
    '--prefer-offline',
    `--package=node@${version}`,
    'node',
    '-p',
    'process.execPath',
  ]).stdout.trim();

function install() {
  const tarball = run('.', ['npm', 'pack', '--pack-destination', scratch]).stdout.trim();
  run(scratch, [
    'npm',
    'install',
    '--global',
    '--prefer-offline',
    '--no-audit',
    '--prefix',
    scratch,
    `./${tarball}`,
  ]);
  return path.join(scratch, 'bin/orgweave');
}

const parts = {
  builds: benchBuilds,
  fix: benchFix,
  editor: benchEditor,
  languages: benchLanguages,
  modules: benchModules,
  tricks: benchTricks,
};

try {
  const program = install();
  const [latest, oldest] = [24, 20].map((version) => [nodeOf(version), program]);
  const versions = [latest, oldest].map(([node]) => run(scratch, [node, '--version']).stdout.trim());
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${versions.join(' and ')}`);
  const chosen = process.argv.slice(2);
  for (const [name, bench] of Object.entries(parts)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    console.log();
    await bench(scratch, { latest, oldest });
  }
} finally {
  rmSync(scratch, { recursive: true });
}
