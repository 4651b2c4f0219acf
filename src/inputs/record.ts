// Everything that a load looked at: files, directories and variables. A load sees the world only through this
// record, so the same record can tell later whether anything that matters has changed.

import { type Environment, otherSpelling } from '../base/environment.js';
import type { Where } from '../base/errors.js';
import { type Content, type Entry, type Kind, look, open, realPath, sameFingerprint } from './disk.js';
import { unreadable } from './unreadable.js';

/** Among the loads of one finder and those of its `at`, tests with one `id` pass the same names. */
export type NameTest = ((name: string) => boolean) & { id?: string };

interface PathInput {
  entry: Entry;
  /** Which names in a directory matter. Other files come and go unnoticed. */
  tests: NameTest[];
  generation: number;
}

/** What stands in for the disk: what the finders of `at` have seen, or what an edit would make of it. */
export interface SharedLooks {
  entry(path: string): Entry;
  lookUp?(id: string, look: () => string | undefined): string | undefined;
}

export interface Inputs {
  readonly env: Environment | undefined;
  readonly paths: Map<string, PathInput>;
  /** Whatever is one string and quick to look up: a variable, the names with a prefix, a real path. */
  readonly lookups: Map<string, { look: () => string | undefined; value: string | undefined; generation: number }>;
  /** The pipes that were read. They give their text once, so all records of one finder share them. */
  readonly pipes: Map<string, Entry>;
  /** If set, this record takes what it has yet to see from that one, and not from the disk. */
  shared: SharedLooks | undefined;
  /** The directories that the finders of one `at` have listed since they reloaded. Each lists their common parents. */
  listings: Map<string, Entry> | undefined;
  /** Grows whenever `refresh` finds a change. */
  version: number;
  /** Grows with each pass. What a pass did not use has an older one, and is forgotten. */
  generation: number;
  /** Whether the pass under way has been to the disk. */
  looked: boolean;
}

/** How often to look again at files that never hold still, before going on with whole files of the latest look. */
const MAX_ROUNDS = 100;
const MAX_PASSES = 5;

export function createInputs(
  env: Environment | undefined,
  pipes: Inputs['pipes'] = new Map(),
  shared?: SharedLooks,
): Inputs {
  return {
    env,
    paths: new Map(),
    lookups: new Map(),
    pipes,
    shared,
    listings: undefined,
    version: 0,
    generation: 0,
    looked: false,
  };
}

function use(inputs: Inputs, path: string, withContent: boolean): PathInput {
  let input = inputs.paths.get(path);
  if (!input || (withContent && !input.entry.opened)) inputs.looked = true;
  if (input?.generation !== inputs.generation) {
    input = {
      entry: input?.entry ?? inputs.shared?.entry(path) ?? inputs.pipes.get(path) ?? look(path),
      tests: [],
      generation: inputs.generation,
    };
    inputs.paths.set(path, input);
  }
  if (withContent && !input.entry.opened) openFor(inputs, input.entry);
  return input;
}

function openFor({ listings }: Inputs, entry: Entry): void {
  const known = listings?.get(entry.path);
  if (known?.settled && sameFingerprint(known, entry)) Object.assign(entry, { opened: true, names: known.names });
  else {
    open(entry);
    if (entry.names) listings?.set(entry.path, entry);
  }
}

export function entryOf(inputs: Inputs, path: string): Entry {
  return use(inputs, path, false).entry;
}

export function kindOf(inputs: Inputs, path: string): Kind {
  return entryOf(inputs, path).kind;
}

/** Of these, a change of the mode or the owner counts as a change of the inputs. */
export function statsOf(inputs: Inputs, path: string): Entry['stats'] {
  return entryOf(inputs, path).stats;
}

/** A file, or something in a file's place that must be reported rather than skipped. */
export function isFileLike(inputs: Inputs, path: string): boolean {
  const kind = kindOf(inputs, path);
  return kind === 'file' || kind === 'unreadable';
}

/** Lets the path be read if it is a pipe, and says whether it is. A parent process may have made it a socket. */
export function acceptPipe(inputs: Inputs, path: string): boolean {
  const entry = entryOf(inputs, path);
  if (entry.problem === 'special' && !entry.opened) entry.isPipe = entry.stats?.isFIFO() || entry.stats?.isSocket();
  if (entry.isPipe) inputs.pipes.set(path, entry);
  return !!entry.isPipe;
}

export function readContent(inputs: Inputs, file: string, askedAt?: Where): Content {
  const { entry } = use(inputs, file, true);
  if (entry.content) return entry.content;
  throw unreadable(entry, askedAt);
}

/** The sorted names that pass `test`. If the directory may not be listed, `guess` gives the names to try. */
export function listNames(inputs: Inputs, directory: string, test: NameTest, guess?: () => string[]): string[] {
  const { entry, tests } = use(inputs, directory, true);
  tests.push(test);
  if (entry.names) return namesPassing(entry.names, test);
  if (entry.kind === 'missing' || entry.kind === 'file' || entry.problem === 'dangling') return [];
  const forbidden = entry.kind === 'directory' && (entry.problem === 'EACCES' || entry.problem === 'EPERM');
  // Looking up `.` in a directory shows whether it may be entered.
  if (guess && forbidden && kindOf(inputs, `${directory}/.`) === 'directory') return guess().sort();
  throw unreadable(entry);
}

const CROWDED = 100;
const passed = new WeakMap<readonly string[], Map<string, string[]>>();

/** Every package of a repository asks the same of the directory that holds them all, so those answers are kept. */
function namesPassing(names: readonly string[], test: NameTest): string[] {
  if (test.id === undefined || names.length < CROWDED) return names.filter(test).sort();
  const answers = passed.get(names) ?? new Map<string, string[]>();
  const answer = answers.get(test.id) ?? names.filter(test).sort();
  passed.set(names, answers.set(test.id, answer));
  return answer;
}

export function observe(inputs: Inputs, id: string, look: () => string | undefined): string | undefined {
  const { lookups, shared } = inputs;
  const input = lookups.get(id) ?? { look, value: shared?.lookUp ? shared.lookUp(id, look) : look(), generation: 0 };
  input.generation = inputs.generation;
  lookups.set(id, input);
  return input.value;
}

/** Where a path leads through its links. A link may be swapped for one to a file with the same bytes. */
export function realPathOf(inputs: Inputs, path: string): string {
  return observe(inputs, idOfRealPath(path), () => realPath(path)) as string;
}

/** No variable can have such a name. */
export function idOfRealPath(path: string): string {
  return `\0${path}`;
}

export function readVariable(inputs: Inputs, name: string): string | undefined {
  return observe(inputs, name, () => {
    const env = inputs.env ?? process.env;
    const value = env[name] ?? env[otherSpelling(env, name)];
    return value == null || typeof value === 'function' || typeof value === 'object' ? undefined : String(value);
  });
}

/** Goes round the inputs until a whole round brings no change: the record then holds one state of the disk. */
export function refresh(inputs: Inputs, force = false): boolean {
  const before = inputs.version;
  if (force) inputs.listings?.clear();
  for (const input of inputs.lookups.values()) {
    const value = input.look();
    if (value !== input.value) inputs.version++;
    input.value = value;
  }
  // What changed lately comes first: if it has changed again, the round need not start over.
  const paths = [...inputs.paths.values()].sort((a, b) => Number(a.entry.settled) - Number(b.entry.settled));
  for (let looks = 0, agreeing = 0; agreeing < paths.length && looks < MAX_ROUNDS * paths.length; looks++) {
    const changed = update(inputs, paths[looks % paths.length] as PathInput, force);
    if (changed) inputs.version++;
    agreeing = changed ? 1 : agreeing + 1;
  }
  return inputs.version !== before;
}

function update(inputs: Inputs, input: PathInput, force: boolean): boolean {
  const old = input.entry;
  if (old.isPipe) return false;
  const entry = look(old.path);
  if (!force && old.settled && sameFingerprint(old, entry)) return false;
  if (old.opened) openFor(inputs, entry);
  if (old.content && entry.content?.bytes.equals(old.content.bytes)) entry.content = old.content;
  input.entry = entry;
  return differs(old, entry, input.tests);
}

/** Of a directory's names, only those count that pass one of the tests. */
export function differs(old: Entry, entry: Entry, tests: readonly NameTest[]): boolean {
  if (entry.kind !== old.kind || entry.problem !== old.problem || entry.content !== old.content) return true;
  if (entry.stats?.mode !== old.stats?.mode || entry.stats?.uid !== old.stats?.uid) return true;
  const passing = ({ names }: Entry, test: NameTest): string | undefined =>
    names && namesPassing(names, test).join('/');
  return tests.some((test) => passing(entry, test) !== passing(old, test));
}

/** Runs one load. If the disk changed under it, as when a mount is swapped between two files, it runs again. */
export function consistently<T>(inputs: Inputs, load: () => T): T {
  for (let passes = 1; ; passes++) {
    const overtaken = (): boolean => inputs.looked && passes < MAX_PASSES && refresh(inputs);
    inputs.generation++;
    inputs.looked = false;
    try {
      const result = load();
      forgetUnused(inputs.paths, inputs.generation);
      forgetUnused(inputs.lookups, inputs.generation);
      if (!overtaken()) return result;
    } catch (error) {
      if (!overtaken()) throw error;
    }
  }
}

function forgetUnused(record: Map<string, { generation: number }>, generation: number): void {
  for (const [id, input] of record) if (input.generation !== generation) record.delete(id);
}
