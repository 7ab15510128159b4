// This benchmark compares `check --fix` with a plain build, in a repository that has a large `elpa/` folder
// committed.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { peakMegabytes, runCommand, timeCommands } from './measure.js';
import { writeWorkload } from './workload.js';

const [packages, filesEach, formsEach] = [1000, 30, 20];

function writePackages(folder) {
  for (let index = 0; index < packages; index++) {
    const home = path.join(folder, 'elpa', `package${index}-1.0`);
    mkdirSync(home, { recursive: true });
    for (let part = 0; part < filesEach; part++) {
      const name = `package${index}-part${part}`;
      const form = (_, number) =>
        `(defun ${name}-${number} (argument)\n  "Show ARGUMENT."\n  (message "%s" argument))\n\n`;
      writeFileSync(path.join(home, `${name}.el`), Array.from({ length: formsEach }, form).join(''));
    }
  }
}

export function benchFix(scratch, { latest }) {
  const folder = path.join(scratch, 'fix');
  const file = (name) => path.join(folder, name);
  const git = (...words) =>
    runCommand(folder, [
      'git',
      '-c',
      'gc.auto=0',
      '-c',
      'user.name=Bench',
      '-c',
      'user.email=bench@example.org',
      ...words,
    ]);
  writeWorkload(folder, 40);
  writePackages(folder);
  git('init');
  runCommand(folder, [...latest, 'build']);
  git('add', '.');
  git('commit', '-qm', 'Start');

  const code = readFileSync(file('init.el'), 'utf8');
  const [region] = /;pkg00007_begin.*;pkg00007_end\n/s.exec(code);
  writeFileSync(file('init.el'), code.replace(region, ''));
  writeFileSync(file('moved.el'), region);
  const fix = {
    command: [...latest, 'check', '--fix'],
    before: () => {
      git('checkout', 'config.org');
      rmSync(file('.git/orgweave-mends'), { force: true });
    },
  };
  const build = { command: [...latest, 'build'], before: () => rmSync(file('README.md')) };
  const measure = (label) => {
    // Apply the fix once before timing, because the build may be timed first and needs the fixed document.
    fix.before();
    runCommand(folder, fix.command);
    const times = timeCommands(folder, 7, { fix, build });
    fix.before();
    const memory = peakMegabytes(folder, fix.command).toFixed(0);
    const builds = (times.fix / times.build).toFixed(1);
    console.log(`${label}: ${times.fix.toFixed(0)} ms, ${builds}× a build, ${memory} MB`);
  };

  measure(`check --fix among ${packages * filesEach} Lisp files, one region moved`);
  git('add', 'init.el', 'moved.el');
  git('commit', '-qm', 'Move a region');
  measure('The same once the move is committed, so that git searches every file');
  git('commit', '-qam', 'Follow the move');
  mkdirSync(file('lisp'));
  git('mv', 'init.el', 'lisp');
  measure('The file of the other 39 regions moved');
}
