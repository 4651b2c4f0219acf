// The timed rows, for the table beside the peers and for the comparison with a commit.
import fs from 'node:fs';
import path from 'node:path';
import {
  fixture,
  LOCAL,
  merged,
  rcFixture,
  repositoryFiles,
  sections,
  serverFixture,
  WRITERS,
  writeAll,
} from './fixture.mjs';

/**
 * A row has a `name`, a `format`, and one of:
 * - `cold`: 'import' or 'require', the way a new process fetches the package;
 * - `warm`: 'new' to open for every load, or 'reload' to open once.
 *
 * `edit(dir)` runs before each load, off the clock, and gives the result to expect. `stored(dir)` gives the result of a
 * cold job that writes. The rest have defaults.
 */
const DEFAULTS = {
  /** A key of contestants.cjs. */
  job: 'stems',
  /** Gets the format, and gives a directory. */
  fixture,
  expected: merged(),
  /** The most that confind's time should be over that of a peer, or of the `fastest` library. */
  goals: {},
};

const crowded = (format) => fixture(format, { unrelated: 10_000 });

let edits = 0;
function editLocal(dir) {
  const debug = ++edits;
  fs.writeFileSync(path.join(dir, 'shop_local.yaml'), WRITERS.yaml({ ...LOCAL, debug }));
  return { ...DEFAULTS.expected, debug };
}

/** Puts the old port back, so that each run has something to change. Gives the text that the run must leave. */
function resetPort(dir) {
  const data = sections(10);
  fs.writeFileSync(path.join(dir, 'shop.yaml'), WRITERS.yaml(data), { flush: true });
  data.section5.port = 80;
  return WRITERS.yaml(data);
}

export const ROWS = [
  { name: 'Cold start, YAML', format: 'yaml', cold: 'import', goals: { lilconfig: 1.25, cosmiconfig: 0.65 } },
  { name: 'Cold start by require, YAML', format: 'yaml', cold: 'require' },
  { name: 'New finder and load, YAML', format: 'yaml', warm: 'new', goals: { cosmiconfig: 0.5, lilconfig: 1.2 } },
  { name: 'Reload, unchanged, YAML', format: 'yaml', warm: 'reload', goals: { fastest: 0.1 } },
  { name: 'Cold start, JSON', format: 'json', cold: 'import', goals: { lilconfig: 1.25, cosmiconfig: 0.65 } },
  { name: 'Cold start by require, JSON', format: 'json', cold: 'require' },
  { name: 'New finder and load, JSON', format: 'json', warm: 'new', goals: { cosmiconfig: 0.5, lilconfig: 2.75 } },
  { name: 'Reload, unchanged, JSON', format: 'json', warm: 'reload', goals: { fastest: 0.5 } },
  {
    name: 'Cold start, rc file',
    format: 'json',
    cold: 'import',
    job: 'rc',
    fixture: rcFixture,
    expected: sections(10),
    goals: { lilconfig: 1.5 },
  },
  {
    name: "Cold start, a server's options",
    format: 'json',
    cold: 'import',
    job: 'server',
    fixture: serverFixture,
    expected: { ...merged(), section1: { ...merged().section1, host: 'live', port: 80 } },
    goals: { 'node-config': 0.8 },
  },
  {
    name: 'The config of each of 5,000 files',
    format: 'json',
    cold: 'import',
    job: 'repository',
    fixture: () => writeAll(repositoryFiles(50)),
    expected: { root: 4000, package: 1000 },
    goals: { lilconfig: 0.3 },
  },
  {
    name: 'Cold start, setting one key, YAML',
    format: 'yaml',
    cold: 'import',
    job: 'setting',
    edit: resetPort,
    stored: (dir) => fs.readFileSync(path.join(dir, 'shop.yaml'), 'utf8'),
    goals: { yaml: 0.8 },
  },
  { name: 'Cold start, .cjs', format: 'cjs', cold: 'import', goals: { cosmiconfig: 0.7 } },
  { name: 'Reload, unchanged, .cjs', format: 'cjs', warm: 'reload' },
  { name: 'Cold start, .mjs', format: 'mjs', cold: 'import', goals: { c12: 0.6 } },
  { name: 'Reload, unchanged, .mjs', format: 'mjs', warm: 'reload' },
  { name: 'Cold start, .ts', format: 'ts', cold: 'import', goals: { c12: 0.6 } },
  { name: 'Reload, unchanged, .ts', format: 'ts', warm: 'reload' },
  { name: 'Cold start, .mts with an import', format: 'mts', cold: 'import' },
  { name: 'Reload after an edit, YAML', format: 'yaml', warm: 'reload', edit: editLocal, goals: { fastest: 0.6 } },
  { name: 'New finder and load among 10,000 files', format: 'yaml', warm: 'new', fixture: crowded },
  { name: 'Reload, unchanged, among 10,000 files', format: 'yaml', warm: 'reload', fixture: crowded },
].map((row) => ({ ...DEFAULTS, ...row }));
