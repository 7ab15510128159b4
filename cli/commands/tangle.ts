import { command } from '../command.js';
import { allow, documentNames, toggle } from '../options.js';
import { reportAndSetExit, showFiles } from '../outcome.js';
import { say } from '../terminal.js';

export const tangleCommand = command({
  name: 'tangle',
  describe: 'Write source blocks to their :tangle files, as Emacs does',
  positional: documentNames,
  flags: {
    check: toggle('Write nothing; fail if a file is stale'),
    'checked-only': toggle('Leave out blocks under unticked checkboxes'),
    allow,
  },
  examples: [['$0 tangle --check', 'is init.el what config.org says?']],
  async run(documents, flags) {
    const { tangle } = await import('../../src/tasks/tangle/tangle.js');
    const { files, diagnostics } = await tangle({
      documents,
      check: flags.check,
      checkedOnly: flags['checked-only'],
      allow: flags.allow,
    });
    reportAndSetExit(diagnostics);
    showFiles(files);
    if (files.length === 0 && diagnostics.length === 0) say('no block has a :tangle file');
  },
});
