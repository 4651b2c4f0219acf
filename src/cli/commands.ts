import { equal, valueAt } from '../base/tree.js';
import { createContext } from '../context/context.js';
import { writeText } from '../formats/write.js';
import type { Loaded } from '../inspect/loaded.js';
import { asData } from '../inspect/masked.js';
import { showProblem } from '../inspect/problems.js';
import { findFiles } from '../load.js';
import { nothingFound } from '../locate/absence.js';
import { current } from '../reload/candidate.js';
import { createState, type Recipe } from '../reload/state.js';
import { loadAsync } from '../reload/waiting.js';
import { changedPaths } from '../watch/changes.js';
import { watch as startWatch } from '../watch/watch.js';
import type { Request } from './arguments.js';
import { explain } from './explain.js';
import { lookUp } from './keys.js';
import { masker, shownKey } from './masker.js';
import { set, unset } from './set.js';
import { complain, inline, print, printable, printTable, write } from './terminal.js';

const lazy = {
  check: (): typeof import('../inspect/check/index.js') => require('../inspect/check/index.js'),
};

export const COMMANDS: Record<Request['command'], (request: Request, recipe: Recipe) => unknown> = {
  show,
  get,
  explain,
  files,
  check,
  watch,
  set,
  unset,
};

async function show({ options, output, reveal }: Request, recipe: Recipe): Promise<void> {
  const loaded = await loadAsync(createState(recipe));
  if (options.format && !loaded.located.items.some((item) => 'named' in item && item.named)) {
    complain(
      `--format says how to read a named file, and there is none; to print ${options.format}, use -o ${options.format}`,
    );
  }
  const data = asData(loaded.config, output !== 'json');
  if (!equal(data, loaded.config)) complain(`values that ${output.toUpperCase()} cannot hold are shown as text`);
  write(writeText(masker(reveal)(loaded)(data, []), output));
}

async function get({ key = '' }: Request, recipe: Recipe): Promise<void> {
  const value = asData(lookUp(await loadAsync(createState(recipe)), key).value);
  print(typeof value === 'string' ? value : JSON.stringify(value, null, 2));
}

function files(_: Request, recipe: Recipe): void {
  const { settings, inputs, from } = createState(recipe);
  const { located } = findFiles(createContext(settings, inputs, { from }));
  const { items, files, search } = located;
  const rows = items.flatMap((item) =>
    'file' in item ? { cells: [item.place?.name ?? item.role ?? 'source', item.file], dim: false } : [],
  );
  if (process.stdout.isTTY) printTable(rows);
  else for (const file of files) print(printable(file));
  for (const { file, reason } of search.passedOver) complain(`passed over ${file}: ${reason}`);
  for (const { file, reason } of lazy.check().allMisses(located)) complain(`near miss ${file}: ${reason}`);
  if (files.length === 0 && settings.required) throw nothingFound({ ...search, passedOver: [] });
}

async function check(_: Request, recipe: Recipe): Promise<void> {
  const { options } = recipe;
  const loaded = await loadAsync(createState({ ...recipe, options: { ...options, strict: false } }));
  const problems = lazy.check().findProblems(loaded);
  for (const problem of problems) complain(showProblem(problem));
  const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
  const hasFailed = options.strict && problems.length > 0;
  const verdict = hasFailed ? `failed, with ${count}. Read` : problems.length > 0 ? `ok, with ${count}` : 'ok';
  print(printable(`${verdict}: ${listOfFiles(loaded)}`));
  if (hasFailed) process.exitCode = 1;
}

async function watch({ reveal }: Request, recipe: Recipe): Promise<void> {
  const state = createState(recipe);
  const maskOf = masker(reveal);
  // The config of a load, unlike the one that a listener is given, has its opaque values sealed.
  const viewOf = (loaded: Loaded) => {
    const { config } = loaded;
    const hide = maskOf(loaded);
    const show = (path: string[]): string => {
      const value = valueAt(config, path);
      return value === undefined ? '(not set)' : inline(hide(asData(value), path));
    };
    return { config, hide, show };
  };
  let now = viewOf(await loadAsync(state));
  const listener = (): void => {
    const before = now;
    now = viewOf(current(state));
    const time = new Date().toTimeString().slice(0, 8);
    for (const path of changedPaths(before.config, now.config)) {
      const key = shownKey(now.hide, path, valueAt(now.config, path) ?? valueAt(before.config, path) ?? null);
      print(printable(`${time} ${key}: ${before.show(path)} → ${now.show(path)}`));
    }
  };
  const onError = (error: Error): void => complain(`${error.message} (the last good config stays)`);
  startWatch(state, listener, { onError }, () => complain('the error is over; the config loads again'));
  complain(`watching ${listOfFiles(current(state))}`);
}

function listOfFiles({ located }: Loaded): string {
  return located.files.join(', ') || '(no config file)';
}
