import { command } from '../command.js';
import { allow, toggle } from '../options.js';
import { conclude, showFiles } from '../outcome.js';
import { say } from '../terminal.js';

export const initCommand = command({
  name: 'init',
  describe: 'Write a first config.org for existing code',
  positional: { name: 'files', describe: 'Source files or globs (default: early-init.el and init.el)' },
  flags: { mark: toggle('Insert markers, and write directives that org-transclusion knows too'), allow },
  examples: [
    ['$0 init init.el "lisp/*.el"', 'prose from the comments'],
    ['$0 init --mark', 'a marker pair for each section or package'],
  ],
  async run(sources, flags) {
    const { init } = await import('../../src/tasks/adopt/init.js');
    const { written, diagnostics } = await init({ sources, mark: flags.mark, allow: flags.allow });
    conclude(diagnostics);
    showFiles(written.map((file) => ({ file, written: true })));
    if (written.length > 0) say('next, run: orgweave build');
  },
});
