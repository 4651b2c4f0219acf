// Typed programs. Each is one line, so that the compiler's errors tell which of them a build refuses.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const project = path.join(import.meta.dirname, '../..');

const HEADER = `import { ConfigFinder, loadFiles } from 'confind';
import type { Change, Config, Frozen, Options, Schema } from 'confind';
import * as v from 'valibot';
import { z } from 'zod';
interface Shop { port: number; db: { hosts: string[] }; tags?: Record<string, string>; pair: [string, number] }
type Json = string | number | Json[] | { [key: string]: Json };
class Vault { #opened = 0; open(): number { return ++this.#opened; } }
const shop = z.object({ port: z.number(), db: z.object({ hosts: z.array(z.string()) }) });`.split('\n');

/** How a function gets its finder: its type parameters and parameters, the finder, and the type of the config. */
const FINDERS = [
  ['()', "new ConfigFinder({ name: 'shop' })", 'Config'],
  ['()', "new ConfigFinder<Shop>({ name: 'shop' })", 'Shop'],
  ['()', "new ConfigFinder({ name: 'shop', schema: shop })", 'z.output<typeof shop>'],
  ['()', "new ConfigFinder({ name: 'shop', schema: v.object({ port: v.number() }) })", '{ port: number }'],
  ['(given: ConfigFinder<{ port: number; json: Json }>)', 'given', '{ port: number; json: Json }'],
  ['(given: ConfigFinder<Shop & { vault: Vault; id: string & { brand: 1 } }>)', 'given', 'Shop & { vault: Vault }'],
  ['<S extends z.ZodObject>(schema: S)', "new ConfigFinder({ name: 'shop', schema })", 'z.output<S>'],
  ['<S extends z.ZodType>(schema: S)', "new ConfigFinder({ name: 'shop', schema })", 'z.output<S>'],
  ['<S extends typeof shop>(schema: S)', "new ConfigFinder({ name: 'shop', schema })", 'z.output<S>'],
  [
    '<S extends v.GenericSchema<unknown, Shop>>(schema: S)',
    "new ConfigFinder({ name: 'a', schema })",
    'v.InferOutput<S>',
  ],
  ['<T,>(schema: z.ZodType<T>)', "new ConfigFinder({ name: 'shop', schema })", 'T'],
  ['<T,>(schema: Schema<T>)', "new ConfigFinder({ name: 'shop', schema })", 'T'],
  ['<T,>(given: ConfigFinder<{ port: number; extra: T }>)', 'given', '{ port: number; extra: T }'],
  ['<T,>(given: ConfigFinder<{ port: number; items: T[] }>)', 'given', '{ port: number; items: T[] }'],
  ['<T extends Config>(options: Options<T>)', 'new ConfigFinder(options)', 'T'],
  ['<T extends object>(given: ConfigFinder<T>)', 'given', 'T'],
  ['<T extends Shop>(given: ConfigFinder<T>)', 'given', 'T'],
  ['<T extends { port: number; json: Json }>(given: ConfigFinder<T>)', 'given', 'T'],
  ['<T extends Record<string, string>>(given: ConfigFinder<T>)', 'given', 'T'],
  ['<T extends Config>(given: ConfigFinder<T & Shop>)', 'given', 'T & Shop'],
  ['<T extends Shop>(given: ConfigFinder<Partial<T>>)', 'given', 'Partial<T>'],
];

/** What it does with that finder. `TYPE` stands for the type of the config. */
const USES = [
  'return finder.load();',
  'return { ...finder.load() };',
  'return { ...finder.reload(), extra: 1 }.extra;',
  'const { port, ...rest } = finder.load(); return [port, rest];',
  'const { ...all } = finder.load(); return all;',
  'const port: number = finder.load().port; return port;',
  'return finder.load().db.hosts.map((host) => host.length);',
  'const hosts: readonly string[] = finder.load().db.hosts; return hosts;',
  'return { ...finder.load().db };',
  'const pair: readonly [string, number] = finder.load().pair; return pair;',
  'const vault: Vault = finder.load().vault; return vault;',
  'const id: string = finder.load().id; return id;',
  'const items: readonly Frozen<T>[] = finder.load().items; return items;',
  'const extra: Frozen<T> = finder.load().extra; return extra;',
  'return Object.keys(finder.load());',
  'return Object.entries(finder.load()).map(([key]) => key);',
  "return 'port' in finder.load();",
  'for (const key in finder.load()) return key; return 0;',
  'return Object.assign({}, finder.load());',
  'const config: Frozen<TYPE> = finder.load(); return config;',
  'const config: Readonly<TYPE> = finder.load(); return config;',
  'const config: object = finder.load(); return config;',
  'const config: Config = finder.load(); return config;',
  'const config: { readonly port: number } = finder.load(); return config;',
  'return finder.load() as TYPE;',
  'const copy: TYPE = finder.clone(); return copy;',
  "const port: number = finder.get('port'); return port;",
  "return finder.get('db.hosts.0', 'x');",
  "return finder.get<number>('absent', 1) + 1;",
  'return finder.loadAsync().then((config) => ({ ...config }));',
  'return finder.watch(({ config, previous }) => ({ ...config, ...previous }));',
  'return finder.watch((change: Change<TYPE>) => change.config);',
  "return { ...finder.at('src').load() };",
  'const wider: ConfigFinder<{ port: number }> = finder; return wider;',
  'const wider: ConfigFinder<object> = finder; return wider;',
  'const wider: ConfigFinder<unknown> = finder; return wider;',
  "return [finder.explain('port')[0]?.file, finder.check()[0]?.kind, loadFiles(finder.found())];",
];

export const CONSUMERS = FINDERS.flatMap(([signature, finder, type]) =>
  USES.map((use) => `${signature} => { const finder = ${finder}; ${use.replaceAll('TYPE', type)} }`),
);

/** The compiler's first error for each consumer that this build refuses. */
export function refusalsOf(build) {
  const dir = fs.mkdtempSync(path.join(project, '.cache', 'consumers-'));
  try {
    fs.mkdirSync(path.join(dir, 'node_modules'));
    fs.symlinkSync(build, path.join(dir, 'node_modules', 'confind'), 'junction');
    // Without it, `confind` would mean the project around this directory.
    fs.writeFileSync(path.join(dir, 'package.json'), '{}');
    const lines = [...HEADER, ...CONSUMERS.map((consumer, index) => `export const f${index} = ${consumer};`)];
    fs.writeFileSync(path.join(dir, 'consumers.mts'), lines.join('\n'));
    const compilerOptions = { strict: true, module: 'node20', noEmit: true, skipLibCheck: true, types: ['node'] };
    fs.writeFileSync(path.join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['consumers.mts'] }));
    const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
    const { stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd: dir, encoding: 'utf8' });

    const errors = [...stdout.matchAll(/^consumers\.mts\((\d+),\d+\): error (.*)/gm)].reverse();
    const refusals = new Map(errors.map(([, line, message]) => [CONSUMERS[line - HEADER.length - 1], message]));
    // Many pairs of a finder and a use make no sense, so a compiler that has run finds errors.
    if (refusals.size === 0) throw new Error(`The compiler did not check the consumers:\n${stdout}${stderr}`);
    return refusals;
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
}
