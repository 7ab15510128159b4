import { defineCommand } from '../command.js';
import {
  allowPathFlag,
  defineNumberFlag,
  documentsArgument,
  flagForSplittingSite,
  tagFilterFlags,
} from '../options.js';
import { createDiagnosticsPrinter } from '../outcome.js';
import { formatTextReport } from '../reporters/text.js';
import { plainTextColouriser, printLine } from '../terminal.js';

export const serveCommand = defineCommand({
  name: 'serve',
  describe: 'Preview the HTML on this machine, with live reload',
  positional: documentsArgument,
  flags: {
    port: defineNumberFlag(65535, '--port', 'The port (default: 4747, or any free one)'),
    split: flagForSplittingSite,
    ...tagFilterFlags,
    allow: allowPathFlag,
  },
  examples: [['$0 serve --port 8080', 'then open the address that it prints']],
  async run(documents, flags) {
    const { serve } = await import('../../src/tasks/live/serve.js');
    const options = {
      documents,
      port: flags.port,
      split: flags.split,
      allow: flags.allow,
      selectTags: flags['select-tags'],
      excludeTags: flags['exclude-tags'],
    };
    const show = createDiagnosticsPrinter();
    for await (const { url, diagnostics } of serve(options, (errors) =>
      formatTextReport(errors, plainTextColouriser),
    )) {
      if (show(diagnostics)) printLine(`serving ${url}`);
    }
  },
});
