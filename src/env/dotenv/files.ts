// Which .env files are read.

import path from 'node:path';
import { plainName } from '../../base/environment.js';
import type { Path } from '../../base/paths.js';
import { absolutePath } from '../../base/paths.js';
import type { Context, Pass, Variable } from '../../context/context.js';
import { decodeLines } from '../../inputs/decode.js';
import { acceptPipe, readContent } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { isFileInPlace } from '../../locate/search.js';
import { profilesOf } from '../../locate/variables.js';
import type { Dotenv } from '../../options/types.js';
import { assignmentsIn } from './syntax.js';

const lazy = {
  expansion: (): typeof import('./expansion.js') => require('./expansion.js'),
};

/** Later files win. */
export function readDotenv(context: Context, { files, expand }: Dotenv): NonNullable<Pass['dotenv']> {
  const found = files ? namedFiles(context, files) : usualFiles(context);
  const variables = new Map<string, Variable>();
  for (const [tier, file] of found.entries()) {
    for (const assignment of assignmentsOf(context, file)) {
      const name = plainName(assignment.name);
      const variable = { ...assignment, tier, file, below: variables.get(name) };
      const expands = expand && !variable.inSingleQuotes && variable.written.includes('${');
      variables.set(name, expands ? lazy.expansion().expandable(context, variable) : variable);
    }
  }
  return { files: found, variables };
}

export function assignmentsOf({ settings, inputs }: Context, file: string): ReturnType<typeof assignmentsIn> {
  // Password managers mount one as a pipe, so that its secrets never lie on the disk.
  acceptPipe(inputs, file);
  return assignmentsIn({ file, text: decodeLines(readContent(inputs, file).bytes, file, settings.encoding) });
}

function namedFiles(context: Context, files: readonly Path[]): string[] {
  const directory = appDirectory(context);
  const bases = [directory, context.settings.cwd ?? directory];
  return files.flatMap(
    (given) => bases.map((base) => absolutePath(base, given)).find((file) => isFileInPlace(context, file)) ?? [],
  );
}

function usualFiles(context: Context): string[] {
  const directory = appDirectory(context);
  const files: string[] = [];
  for (const ending of [[], ['local']]) {
    for (const profile of [[], ...profilesOf(context).map((name) => [name])]) {
      const file = path.join(directory, ['.env', ...profile, ...ending].join('.'));
      if (!isFileInPlace(context, file)) continue;
      files.push(file);
      context.pass.suffixes.push(...profile);
    }
  }
  return files;
}
