// Which .env files are read.

import path from 'node:path';
import { plainName } from '../../base/environment.js';
import { absolutePath, type Path } from '../../base/paths.js';
import type { Context, DotenvFiles, Variable } from '../../context/context.js';
import { decodeLines } from '../../inputs/decode.js';
import { acceptPipe, isFileLike, kindOf, readContent } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { profilesOf } from '../../locate/profiles.js';
import type { Dotenv } from '../../options/types.js';
import { assignmentsIn } from './syntax.js';

const lazy = {
  beyond: (): typeof import('../../locate/beyond.js') => require('../../locate/beyond.js'),
  expansion: (): typeof import('./expansion.js') => require('./expansion.js'),
};

/** A path at which a .env file is sought, and the profile that it is for. */
interface Candidate {
  readonly file: string;
  readonly profile?: string;
}

/** The context, with the variables of the .env files. Later files win. */
export function withDotenv(start: Context, { files, expand }: Dotenv): Context {
  const { inputs } = start;
  const directory = appDirectory(start);
  const sought = files ? namedFiles(start, directory, files) : usualFiles(start, directory);
  const found = sought.flatMap(({ file, profile }) => {
    if (!isFileLike(inputs, file)) return [];
    const request = start.settings.places?.includes('parents') ? lazy.beyond().vetDotenv(start, file) : { file };
    return request ? { ...request, profile } : [];
  });
  const variables = new Map<string, Variable>();
  const dotenv: DotenvFiles = {
    variables,
    files: found.map(({ file }) => file),
    strangersFiles: found.flatMap(({ strangersFile }) => strangersFile ?? []),
    profiles: found.flatMap(({ profile }) => profile ?? []),
    directoriesAsFiles: sought.map(({ file }) => file).filter((file) => kindOf(inputs, file) === 'directory'),
  };
  // What the files say does not move the directory that they were read from.
  const context = { ...start, dotenv, appDirectory: directory };
  for (const [tier, file] of dotenv.files.entries()) {
    for (const assignment of assignmentsOf(context, file)) {
      const name = plainName(assignment.name);
      const variable = { ...assignment, tier, file, below: variables.get(name) };
      const expands = expand && !variable.inSingleQuotes && variable.written.includes('${');
      variables.set(name, expands ? lazy.expansion().expandable(context, variable) : variable);
    }
  }
  return context;
}

export function assignmentsOf({ settings, inputs }: Context, file: string): ReturnType<typeof assignmentsIn> {
  // Password managers mount one as a pipe, so that its secrets never lie on the disk.
  acceptPipe(inputs, file);
  return assignmentsIn({ file, text: decodeLines(readContent(inputs, file).bytes, file, settings.encoding) });
}

/** Each is sought in the app directory, and if it is not there, in the working directory. */
function namedFiles({ settings, inputs }: Context, directory: string, files: readonly Path[]): Candidate[] {
  return files.flatMap((given) => {
    const file = absolutePath(directory, given);
    return isFileLike(inputs, file) ? { file } : [{ file }, { file: absolutePath(settings.cwd ?? directory, given) }];
  });
}

function usualFiles(context: Context, directory: string): Candidate[] {
  const profiles = [undefined, ...profilesOf(context)];
  return ['', '.local'].flatMap((ending) =>
    profiles.map((profile) => ({
      profile,
      file: path.join(directory, `.env${profile ? `.${profile}` : ''}${ending}`),
    })),
  );
}
