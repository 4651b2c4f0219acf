import path from 'node:path';
import { ConfigError, messageOf } from '../base/errors.js';
import { equal, isMapping, keyPath, valueAt } from '../base/tree.js';
import { unbundled } from '../base/unbundled.js';
import { ConfigFinder } from '../finder.js';
import { writeText } from '../formats/write.js';
import { createInputs } from '../inputs/record.js';
import { showOrigin } from '../inspect/explain.js';
import { locate } from '../locate/locate.js';
import { nothingFound } from '../locate/search.js';
import type { Config, Explanation } from '../options/results.js';
import { finderSettings } from '../options/settings.js';
import type { Schema } from '../options/types.js';
import { changedPaths } from '../watch/changes.js';
import type { Request } from './arguments.js';
import { mask } from './mask.js';
import { nearMisses } from './near-misses.js';
import { asData, complain, inline, print, printable, printTable } from './terminal.js';

export const COMMANDS: Record<Request['command'], (request: Request) => unknown> = {
  show,
  get,
  explain,
  files,
  check,
  watch,
};

function show({ options, output, reveal }: Request): void {
  const config = new ConfigFinder(options).load();
  const data = asData(config, output !== 'json');
  if (!equal(data, config)) complain(`values that ${output.toUpperCase()} cannot hold are shown as text`);
  process.stdout.write(writeText(masker(reveal)(data, [], config), output));
}

function get({ options, key }: Request): void {
  const finder = new ConfigFinder(options);
  const value = asData(finder.get(pathIn(finder.load(), key)));
  print(typeof value === 'string' ? value : JSON.stringify(value, null, 2));
}

function explain({ options, key, reveal }: Request): void {
  const finder = new ConfigFinder(options);
  const path = pathIn(finder.load(), key);
  const result = finder.get(path);
  const hide = masker(reveal);
  const shown = (value: unknown): string => inline(hide(asData(value), path, finder.load()));

  let replaced = false;
  const roleOf = ({ value }: Explanation, index: number): string => {
    const merges = isMapping(result)
      ? isMapping(value)
      : options.arrays === 'append' && Array.isArray(result) && Array.isArray(value);
    if (options.directives && isMapping(value) && ('var' in value || 'include' in value)) return 'via';
    replaced ||= !merges;
    return !replaced ? 'merged' : index === 0 ? 'wins' : 'hidden';
  };
  const rows = finder.explain(path).map((origin, index) => {
    const role = roleOf(origin, index);
    return { cells: [role, showOrigin(origin), shown(origin.value)], dim: role === 'hidden' };
  });
  print(printable(`${key} = ${shown(result)}`));
  printTable(rows);
}

function files({ options }: Request): void {
  const { files, search } = locate({ settings: finderSettings(options), inputs: createInputs(undefined) });
  for (const file of files) print(printable(file));
  for (const { file, reason } of search.passedOver) complain(`passed over ${file}: ${reason}`);
  for (const { file, reason } of nearMisses(search, files)) complain(`near miss ${file}: ${reason}`);
  if (files.length === 0) throw nothingFound({ ...search, passedOver: [] });
}

async function check({ options, schema }: Request): Promise<void> {
  const finder = new ConfigFinder({
    ...options,
    schema: schema === undefined ? undefined : await importSchema(schema),
  });
  finder.load();
  print(printable(`ok: ${finder.found().join(', ')}`));
}

function watch({ options, reveal }: Request): void {
  const finder = new ConfigFinder(options);
  const hide = masker(reveal);
  const shown = (config: unknown, path: string[]): string => {
    const value = valueAt(config, path);
    return value === undefined ? '(not set)' : inline(hide(asData(value), path, config));
  };
  const onError = (error: Error): void => complain(`${error.message} (the last good config stays)`);
  finder.watch(
    ({ config, previous }) => {
      const time = new Date().toTimeString().slice(0, 8);
      for (const path of changedPaths(previous, config)) {
        print(printable(`${time} ${path.join('.')}: ${shown(previous, path)} → ${shown(config, path)}`));
      }
    },
    { onError },
  );
  complain(`watching ${finder.found().join(', ')}`);
}

/** Masks unless told to reveal, and says so the first time that it hides something. */
function masker(reveal: boolean): typeof mask {
  let told = false;
  return (value, path, config) => {
    const masked = reveal ? value : mask(value, path, config);
    if (!told && !equal(masked, value)) {
      complain('secrets are masked; --reveal shows them');
      told = true;
    }
    return masked;
  };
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
  const file = path.resolve(given);
  const jiti = unbundled('jiti', 'OPTION', { file }).createJiti(file, { fsCache: false });
  const module = await jiti.import<Record<string, unknown>>(file).catch((cause: unknown) => {
    throw new ConfigError(
      'OPTION',
      `the schema cannot be loaded: ${messageOf(cause).split('\n')[0]}`,
      { file },
      { cause },
    );
  });
  const schema = [module.default, module.schema, module].find((candidate) => Object(candidate)['~standard']);
  if (schema) return schema as Schema<Config>;
  throw new ConfigError('OPTION', 'export a Standard Schema, as the default or under the name schema', { file });
}
