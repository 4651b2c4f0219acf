#!/usr/bin/env node
import fs from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { extensionOf } from '../base/paths.js';
import { formatOf } from '../formats/table.js';
import { parseCommandLine, type Request } from './arguments.js';
import { COMMANDS } from './commands.js';
import { HELP } from './help.js';
import { recipeFor } from './program.js';
import { complain, endOnFailedOutput, print } from './terminal.js';

async function main(argv: string[]): Promise<void> {
  const request = parseCommandLine(argv);
  if (request === 'help') print(HELP);
  else if (request === 'version')
    print(JSON.parse(fs.readFileSync(path.join(__dirname, '../../package.json'), 'utf8')).version);
  else await runCommand(request);
  if (typeof request === 'string' || request.command !== 'watch') exitWhenWritten();
}

async function runCommand(request: Request): Promise<void> {
  try {
    await COMMANDS[request.command](request, await recipeFor(request));
  } catch (error) {
    const { name = '', file } = request.options;
    const looksLikeFile = !file && (/[\\/]/.test(name) || formatOf(extensionOf(name)) !== undefined);
    if (!looksLikeFile || !(error instanceof ConfigError) || error.code !== 'NOT_FOUND') throw error;
    throw new ConfigError(
      error.code,
      `${error.message}\n  NAME is the application's name; to read one file, use --file ${name}`,
    );
  }
}

process.stdout.on('error', endOnFailedOutput);
process.stderr.on('error', ({ code }: NodeJS.ErrnoException) => process.exit(code === 'EPIPE' ? undefined : 1));

/** A module of the program's may have opened a connection or set a timer, which must not keep the command alive. */
function exitWhenWritten(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof ConfigError)) throw error;
  complain(error.message);
  if (error.code === 'OPTION') complain('see confind --help');
  process.exitCode = error.code === 'OPTION' ? 2 : 1;
  exitWhenWritten();
});
