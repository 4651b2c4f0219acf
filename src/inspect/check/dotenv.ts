// What a .env file says, and does not get.

import path from 'node:path';
import { plainName, variablePrefix } from '../../base/environment.js';
import { type Problem, unlessRefused } from '../../base/errors.js';
import type { Context, Variable } from '../../context/context.js';
import { originOf, realVariable, variableNamed } from '../../context/variables.js';
import { kindOf } from '../../inputs/record.js';
import { appDirectory } from '../../locate/app-directory.js';
import { profilesOf } from '../../locate/profiles.js';
import type { Loaded } from '../loaded.js';
import { problemAt } from '../problems.js';
import { secondLookWithDotenv } from './files.js';
import type { NearMiss } from './near-misses.js';

const lazy = {
  names: (): typeof import('../../secrets/names.js') => require('../../secrets/names.js'),
  dotenv: (): typeof import('../../env/dotenv/files.js') => require('../../env/dotenv/files.js'),
};

export function* dotenvProblems({ context }: Loaded): Generator<Problem> {
  const { dotenv, notes } = context;
  if (!dotenv) return;
  const unread = dotenv.files.length === 0 && unreadDotenv(context, []);
  if (unread) yield problemAt('near-miss', `this file is not read; ${unread.reason}`, [], { file: unread.file });
  const suspect = (variable: Variable, reason: string): Problem =>
    problemAt('suspect-value', `$${variable.name} ${reason}`, [], originOf(variable));

  for (const variable of notes.usedVariables) {
    if (isSecretCut(variable, context)) {
      yield suspect(variable, 'is cut short at a #, which starts a comment; put the value in quotes');
    }
    if (!variable.file || variable.inSingleQuotes || context.settings.dotenv?.expand) continue;
    const names = Array.from(variable.written.matchAll(/(?<!\\)\$\{([\w.-]+)(?:\}|:-)/g), ([, name]) => String(name));
    const name = names.find((each) => dotenv.variables.has(plainName(each)));
    if (name)
      yield suspect(
        variable,
        `has \${${name}}, which this program does not expand; write the value out, or put it in single quotes if it is text`,
      );
  }

  const ignored = ignoredProfile(context, dotenv.variables);
  if (ignored) {
    const reason = `names another profile than ${profilesOf(context).join(', ')}, but a .env file cannot choose one; set it in the real environment`;
    yield suspect(ignored, reason);
  }
}

function isSecretCut({ name, written, cutOff }: Variable, { settings }: Context): boolean {
  if (cutOff === undefined) return false;
  // Or it is a URL, and the cut is in its password.
  return (/:\/\/[^/@]*:[^@]*$/.test(written) && cutOff.includes('@')) || lazy.names().isSecretVariable(name, settings);
}

/** The .env of the working directory, if it is not read and has a variable that is lacking: a prefixed one, or one of `others`. */
export function unreadDotenv(context: Context, others: readonly string[]): NearMiss | undefined {
  const { cwd, name, envOverrides, dotenv } = context.settings;
  const disk = secondLookWithDotenv(context);
  const file = cwd && path.join(cwd, '.env');
  // One in the app directory itself was read, or else skipped by the rules of trust.
  const isUsual = dotenv && !dotenv.files && cwd === appDirectory(context);
  if (!file || isUsual || kindOf(disk.inputs, file) !== 'file') return undefined;
  const prefixes = [name ? `${variablePrefix(name)}_` : [], envOverrides?.prefix ?? []].flat();
  const isLacking = (each: string): boolean =>
    (others.includes(each) || prefixes.some((prefix) => plainName(each).startsWith(prefix))) &&
    !variableNamed(disk, each);
  if (!unlessRefused(() => [...lazy.dotenv().assignmentsOf(disk, file)])?.some(({ name }) => isLacking(name)))
    return undefined;
  if (!dotenv) return { file, reason: 'the option dotenv is off' };
  if (dotenv.files) return { file, reason: `the program looks for ${dotenv.files.join(' or ')}` };
  return {
    file,
    reason: `the program looks for ${path.join(appDirectory(context), '.env')}; the option pathTo moves that`,
  };
}

function ignoredProfile(context: Context, inFiles: ReadonlyMap<string, Variable>): Variable | undefined {
  const { profile, prefixes } = context.settings;
  if (profile !== true) return undefined;
  const names = [...prefixes.map((prefix) => `${prefix}_CONFIG_PROFILE`), 'NODE_ENV'];
  if (names.some((name) => realVariable(context, name)?.written.trim())) return undefined;
  const chosen = names.map((name) => inFiles.get(name)).find((variable) => variable?.written.trim());
  return chosen?.written.trim() === profilesOf(context).join() ? undefined : chosen;
}
