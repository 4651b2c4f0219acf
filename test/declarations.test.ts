// What the package's types cost a consumer that emits declarations of its own.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jail, project } from './jail.js';

const CONSUMER = `import { ConfigFinder, type Options } from 'confind';
  import { z } from 'zod';
  export interface Shop { db: { port: number; hosts: string[] }; parent?: Shop }
  const declared = new ConfigFinder<Shop>({ name: 'shop' });
  const checked = new ConfigFinder({ name: 'shop', schema: z.object({ db: z.object({ port: z.number() }) }) });
  const untyped = new ConfigFinder({ name: 'shop' });
  export const getDeclared = declared.get.bind(declared);
  export const getChecked = checked.get.bind(checked);
  export const getUntyped = untyped.get.bind(untyped);
  export const config = declared.load();
  export const methodsOf = <T,>(options: Options<T>) => {
    const finder = new ConfigFinder(options);
    return { get: finder.get.bind(finder), config: finder.load() };
  };
  export const port: number = getDeclared('db.port');`;

test('a consumer that exports a bound get emits under 100 kB of declarations', () => {
  const { at, node } = jail({ 'a.mts': CONSUMER, 'a.cts': CONSUMER });
  // Copies, because through a link the compiler could name a type by its path in the project.
  for (const name of ['package.json', 'dist/index.d.ts', 'esm/index.d.mts'])
    fs.cpSync(path.join(project, name), at(`node_modules/confind/${name}`));
  for (const name of ['zod', '@types'])
    fs.symlinkSync(path.join(project, 'node_modules', name), at(`node_modules/${name}`), 'junction');

  const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
  const flags = '--strict --skipLibCheck --declaration --emitDeclarationOnly --module node20 --types node';
  expect(node([tsc, ...flags.split(' '), 'a.mts', 'a.cts'])).toMatchObject({ stdout: '', status: 0 });
  for (const name of ['a.d.mts', 'a.d.cts']) expect(fs.statSync(at(name)).size).toBeLessThan(100_000);
});

test('every optional field of the options takes undefined under exactOptionalPropertyTypes', () => {
  const consumer = `import { ConfigFinder, storeFile, type Options, type Provider, type Source, type WatchOptions } from 'confind';
    import { credentials } from 'confind/credentials';
    type Fields<T> = Exclude<T, string | boolean | readonly unknown[] | URL | undefined>;
    type Method<K extends keyof ConfigFinder> = ConfigFinder[K] extends (...args: infer A) => unknown ? A : never;
    type Check<T, Given extends Fields<T>> = Given;
    type Spelt<T> = { [K in keyof Required<Fields<T>>]: Required<Fields<T>>[K] | ({} extends Pick<Fields<T>, K> ? undefined : never) };
    ${[
      'Options',
      'WatchOptions',
      'Provider',
      'Extract<Source, { file: unknown }>',
      ...['rc', 'dotenv', 'envOverrides', 'driver'].map((name) => `Options['${name}']`),
      "Fields<Options['driver']>['conf']",
      "Method<'reloadAsync'>[0]",
      "Method<'set'>[2]",
      'Parameters<typeof storeFile>[2]',
      'Parameters<typeof credentials>[1]',
    ]
      .map((type, index) => `export type T${index} = Check<${type}, Spelt<${type}>>;`)
      .join('\n')}`;
  const { node } = jail({
    'a.mts': consumer,
    'node_modules/confind': { link: project },
    'node_modules/@types': { link: path.join(project, 'node_modules/@types') },
  });
  const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
  const flags = '--strict --exactOptionalPropertyTypes --skipLibCheck --noEmit --module node20 --types node';
  expect(node([tsc, ...flags.split(' '), 'a.mts'])).toMatchObject({ stdout: '', status: 0 });
});
