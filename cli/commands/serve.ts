import { command } from '../command.js';
import { allow, documentNames, numberUpTo, split, tagFlags } from '../options.js';
import { changesOnly } from '../outcome.js';
import { textReport } from '../reporters/text.js';
import { plain, say } from '../terminal.js';

export const serveCommand = command({
  name: 'serve',
  describe: 'Preview the HTML on this machine, with live reload',
  positional: documentNames,
  flags: {
    port: numberUpTo(65535, '--port', 'The port (default: 4747, or any free one)'),
    split,
    ...tagFlags,
    allow,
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
    const show = changesOnly();
    for await (const { url, diagnostics } of serve(options, (errors) => textReport(errors, plain))) {
      if (show(diagnostics)) say(`serving ${url}`);
    }
  },
});
