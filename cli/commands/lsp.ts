import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { resolveRelativeToFile } from '../../src/base/files/paths.js';
import { defineCommand } from '../command.js';
import { allowPathFlag, defineBooleanFlag, defineStringFlag } from '../options.js';

export const lspCommand = defineCommand({
  name: 'lsp',
  describe: 'Serve an editor, over the Language Server Protocol',
  flags: {
    stdio: defineBooleanFlag('Use standard input and output, as it does anyway'),
    // vscode-languageserver reads `--clientProcessId` from the command line itself. The flag is declared here
    // so that yargs accepts it.
    clientProcessId: defineStringFlag('Exit when this process has ended'),
    allow: allowPathFlag,
  },
  examples: [['$0 lsp', 'the command to give to Eglot, lsp-mode, Neovim or Helix']],
  async run(_, flags) {
    const { runLanguageServer } = await import('../../src/tasks/editor/protocol/server.js');
    const allowed = (flags.allow ?? []).map((each) => resolveRelativeToFile(path.resolve('_'), each));
    runLanguageServer({ version: manifest.version, allow: allowed });
  },
});
