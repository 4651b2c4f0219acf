// Which .env files are read.

import path from 'node:path';
import { absolutePath } from '../../base/paths.js';
import type { Context, Pass } from '../../context/context.js';
import { decodeLines } from '../../inputs/decode.js';
import { isFileLike, readContent } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { profilesOf } from '../../locate/variables.js';
import { assignmentsIn } from './syntax.js';

type Variables = NonNullable<Pass['dotenv']>;

/** MaybePromise files win. */
export function readDotenv(context: Context): Variables {
  const { settings, inputs, pass } = context;
  const directory = appDirectory(context);
  const exists = (file: string): boolean => isFileLike(inputs, file);
  const variables = new Map();
  const read = (file: string | undefined, profile?: string): void => {
    if (!file || !exists(file)) return;
    if (profile) pass.suffixes.push(profile);
    const source = { file, text: decodeLines(readContent(inputs, file).bytes, file, settings.encoding) };
    for (const [name, value, line] of assignmentsIn(source)) variables.set(name, { value, file, line });
  };

  if (Array.isArray(settings.dotenv)) {
    for (const given of settings.dotenv)
      read([directory, settings.cwd ?? directory].map((base) => absolutePath(base, given)).find(exists));
    return variables;
  }
  for (const ending of ['', '.local']) {
    read(path.join(directory, `.env${ending}`));
    for (const profile of profilesOf(context)) read(path.join(directory, `.env.${profile}${ending}`), profile);
  }
  return variables;
}
