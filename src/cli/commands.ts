import { ConfigError, messageOf } from '../base/errors.js';
import { absolutePath, workingDirectory } from '../base/paths.js';
import { equal, isMapping, keyPath, valueAt } from '../base/tree.js';
import { createContext } from '../context/context.js';
import { writeText } from '../formats/write.js';
import { explain as explainKey, graphOf, showOrigin } from '../inspect/explain.js';
import type { Loaded } from '../inspect/loaded.js';
import type { Mask } from '../inspect/masked.js';
import { asData, maskFor } from '../inspect/masked.js';
import { missingKey } from '../inspect/missing-key.js';
import { showProblem } from '../inspect/problems.js';
import { findFiles } from '../load.js';
import { nothingFound } from '../locate/absence.js';
import type { Config, Explanation } from '../options/results.js';
import { finderSettings, toSettings } from '../options/settings.js';
import type { Schema } from '../options/types.js';
import type { Change } from '../options/watching.js';
import { current } from '../reload/examine.js';
import { createState } from '../reload/state.js';
import { loadAsync } from '../reload/waiting.js';
import { changedPaths } from '../watch/changes.js';
import { watch as startWatch } from '../watch/watch.js';
import type { Request } from './arguments.js';
import { nearMisses } from './near-misses.js';
import { complain, inline, print, printable, printTable } from './terminal.js';

const lazy = {
  check: (): typeof import('../inspect/check/index.js') => require('../inspect/check/index.js'),
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
};

export const COMMANDS: Record<Request['command'], (request: Request) => unknown> = {
  show,
  get,
  explain,
  files,
  check,
  watch,
};

async function show({ options, output, reveal }: Request): Promise<void> {
  const loaded = await loadAsync(createState(options));
  if (options.format && !loaded.located.items.some((item) => 'named' in item && item.named)) {
    complain(
      `--format says how to read a named file, and there is none; to print ${options.format}, use -o ${options.format}`,
    );
  }
  const data = asData(loaded.config, output !== 'json');
  if (!equal(data, loaded.config)) complain(`values that ${output.toUpperCase()} cannot hold are shown as text`);
  process.stdout.write(writeText(masker(reveal)(loaded)(data, []), output));
}

async function get({ options, key }: Request): Promise<void> {
  const value = asData(lookUp(await loadAsync(createState(options)), key).value);
  print(typeof value === 'string' ? value : JSON.stringify(value, null, 2));
}

async function explain({ options, key, reveal }: Request): Promise<void> {
  const loaded = await loadAsync(createState(options));
  const { path, value: result } = lookUp(loaded, key);
  const hide = masker(reveal)(loaded);
  const shown = (value: unknown): string => inline(hide(asData(value), path));

  let replaced = false;
  const roleOf = ({ value }: Explanation, index: number): string => {
    const merges = isMapping(result)
      ? isMapping(value)
      : options.arrays === 'append' && Array.isArray(result) && Array.isArray(value);
    if (options.directives && isMapping(value) && ('var' in value || 'include' in value)) return 'via';
    replaced ||= !merges;
    return !replaced ? 'merged' : index === 0 ? 'wins' : 'hidden';
  };
  const rows = explainKey(graphOf(loaded), path).map((origin, index) => {
    const role = roleOf(origin, index);
    return { cells: [role, showOrigin(origin), shown(origin.value)], dim: role === 'hidden' };
  });
  print(printable(`${key} = ${shown(result)}`));
  printTable(rows);
}

function files({ options }: Request): void {
  const { items, files, search } = findFiles(createContext(finderSettings(options)));
  const rows = items.flatMap((item) =>
    'file' in item ? { cells: [item.place?.name ?? item.role ?? 'source', item.file], dim: false } : [],
  );
  if (process.stdout.isTTY) printTable(rows);
  else for (const file of files) print(printable(file));
  for (const { file, reason } of search.passedOver) complain(`passed over ${file}: ${reason}`);
  for (const { file, reason } of nearMisses(search, files)) complain(`near miss ${file}: ${reason}`);
  if (files.length === 0) throw nothingFound({ ...search, passedOver: [] });
}

async function check({ options, schema }: Request): Promise<void> {
  const state = createState({
    ...options,
    strict: false,
    schema: schema === undefined ? undefined : await importSchema(schema),
  });
  const loaded = await loadAsync(state);
  const problems = lazy.check().findProblems(loaded);
  for (const problem of problems) complain(showProblem(problem));
  const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
  print(printable(`${problems.length === 0 ? 'ok' : `ok, with ${count}`}: ${loaded.located.files.join(', ')}`));
  if (options.strict && problems.length > 0) process.exitCode = 1;
}

async function watch({ options, reveal }: Request): Promise<void> {
  const state = createState(options);
  const maskOf = masker(reveal);
  const viewOf = (loaded: Loaded): ((path: string[]) => string) => {
    const hide = maskOf(loaded);
    return (path) => {
      const value = valueAt(loaded.config, path);
      return value === undefined ? '(not set)' : inline(hide(asData(value), path));
    };
  };
  let now = viewOf(await loadAsync(state));
  const listener = ({ config, previous }: Change<unknown>): void => {
    const before = now;
    now = viewOf(current(state));
    const time = new Date().toTimeString().slice(0, 8);
    for (const path of changedPaths(previous, config))
      print(printable(`${time} ${path.join('.')}: ${before(path)} → ${now(path)}`));
  };
  const onError = (error: Error): void => complain(`${error.message} (the last good config stays)`);
  startWatch(state, listener, { onError }, () => complain('the error is over; the config loads again'));
  complain(`watching ${current(state).located.files.join(', ')}`);
}

/** Masks unless told to reveal, and says so the first time that it hides something. */
function masker(reveal: boolean): (loaded: Loaded) => Mask {
  let told = false;
  return (loaded) => {
    const mask: Mask = reveal ? (value) => value : maskFor(loaded);
    return (value, path) => {
      const masked = mask(value, path);
      if (!told && !equal(masked, value)) {
        complain('secrets are masked; --reveal shows them');
        told = true;
      }
      return masked;
    };
  };
}

function lookUp(loaded: Loaded, key: string): { path: string[]; value: unknown } {
  const path = pathIn(loaded.config, key);
  const value = valueAt(loaded.config, path);
  if (value === undefined) throw missingKey(loaded, path);
  return { path, value };
}

/** A command line has no lists, so a key that holds dots itself, such as `eu.example.org`, is found by trying. */
function pathIn(config: unknown, key: string): string[] {
  const search = (value: unknown, parts: string[]): string[] | undefined => {
    if (value === undefined || parts.length === 0) return value === undefined ? undefined : [];
    for (let length = 1; length <= parts.length; length++) {
      const head = parts.slice(0, length).join('.');
      const rest = search(valueAt(value, [head]), parts.slice(length));
      if (rest) return [head, ...rest];
    }
    return undefined;
  };
  return search(config, keyPath(key)) ?? keyPath(key);
}

async function importSchema(given: string): Promise<Schema<Config>> {
  const file = absolutePath(workingDirectory(), given);
  const module = await lazy
    .scripts()
    .importModule(createContext(toSettings({})), file)
    .catch((cause: unknown) => {
      throw new ConfigError(
        'OPTION',
        `the schema cannot be loaded: ${messageOf(cause).split('\n')[0]}`,
        { file },
        { cause },
      );
    });
  const schema = [module.default, module.schema].find((candidate) => Object(candidate)['~standard']);
  if (schema) return schema as Schema<Config>;
  throw new ConfigError('OPTION', 'export a Standard Schema, as the default or under the name schema', { file });
}
