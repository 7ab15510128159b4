import { defineCommand } from '../command.js';
import { allowPathFlag, defineBooleanFlag, documentsArgument } from '../options.js';
import { showDiagnosticsAndSetExitCode, showWriteResults } from '../outcome.js';
import { printLine } from '../terminal.js';

export const tangleCommand = defineCommand({
  name: 'tangle',
  describe: 'Write source blocks to their :tangle files, as Emacs does',
  positional: documentsArgument,
  flags: {
    check: defineBooleanFlag('Write nothing; fail if a file is stale'),
    'checked-only': defineBooleanFlag('Leave out blocks under unticked checkboxes'),
    allow: allowPathFlag,
  },
  examples: [['$0 tangle --check', 'is init.el what config.org says?']],
  async run(documents, flags) {
    const { tangleDocuments } = await import('../../src/tasks/tangle/tangle.js');
    const { files, diagnostics } = await tangleDocuments({
      documents,
      check: flags.check,
      checkedOnly: flags['checked-only'],
      allow: flags.allow,
    });
    showDiagnosticsAndSetExitCode(diagnostics);
    showWriteResults(files);
    if (files.length === 0 && diagnostics.length === 0) printLine('no block has a :tangle file');
  },
});
