#!/usr/bin/env node
import { ConfigError } from '../base/errors.js';
// The command. Exits 0, 1 for a problem with the config, or 2 for one with the command line.
import { lazy } from '../lazy.js';
import { parseCommandLine } from './arguments.js';
import { COMMANDS } from './commands.js';
import { HELP } from './help.js';
import { complain, print } from './terminal.js';

async function main(argv: string[]): Promise<void> {
  const request = parseCommandLine(argv);
  if (request === 'help') print(HELP);
  else if (request === 'version') print(lazy.manifest().version);
  else await COMMANDS[request.command](request);
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // The reader has seen enough, as `head` has.
    if (error.code === 'EPIPE') process.exit();
    throw error;
  });
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof ConfigError)) throw error;
  complain(error.message);
  if (error.code === 'OPTION') complain('see confind --help');
  process.exitCode = error.code === 'OPTION' ? 2 : 1;
});
