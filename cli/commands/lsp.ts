import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { resolveFrom } from '../../src/base/files/paths.js';
import { command } from '../command.js';
import { allow, text, toggle } from '../options.js';

export const lspCommand = command({
  name: 'lsp',
  describe: 'Serve an editor, over the Language Server Protocol',
  flags: {
    stdio: toggle('Use standard input and output, as it does anyway'),
    // vscode-languageserver reads `--clientProcessId` from the command line itself. The flag is declared here
    // so that yargs accepts it.
    clientProcessId: text('Exit when this process has ended'),
    allow,
  },
  examples: [['$0 lsp', 'the command to give to Eglot, lsp-mode, Neovim or Helix']],
  async run(_, flags) {
    const { serveEditor } = await import('../../src/tasks/editor/protocol/server.js');
    const allowed = (flags.allow ?? []).map((each) => resolveFrom(path.resolve('_'), each));
    serveEditor({ version: manifest.version, allow: allowed });
  },
});
