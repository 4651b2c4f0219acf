import path from 'node:path';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failure, jail, load, project } from '../jail.js';

const SCHEMAS = {
  zod: z.object({
    db: z.object({ port: z.number(), user: z.string() }),
    hosts: z.array(z.string()),
    tries: z.number().default(3),
  }),
  valibot: v.object({
    db: v.object({ port: v.number(), user: v.string() }),
    hosts: v.array(v.string()),
    tries: v.optional(v.number(), 3),
  }),
};

describe.each(Object.entries(SCHEMAS))('%s', (_, schema) => {
  test('the output is the config, frozen', () => {
    const config = load({ 'shop.yml': 'db: {port: 1, user: u}\nhosts: []\nstray: 1' }, { schema });
    expect(config).toEqual({ db: { port: 1, user: 'u' }, hosts: [], tries: 3 });
    expect(Object.isFrozen(config.db)).toBe(true);
  });

  test('every problem has its key and origin, and no value', () => {
    const { finder, at } = jail({
      'shop.yml': 'db: {port: 1}\nhosts: [a, 987654]',
      'shop_local.yml': 'db:\n  port: SECRET',
    });
    const error = failure(() => finder({ schema, envOverrides: true, env: { SHOP_TRIES: 'SECRET' } }).load());
    expect(error).toMatchObject({ code: 'INVALID', file: at('shop_local.yml'), line: 2, key: 'db.port' });
    const problems = error.message
      .split('\n')
      .slice(1)
      .map((line) => /^ {2}(\S+):.*\((.*)\)$/.exec(line).slice(1));
    expect(problems).toEqual([
      ['db.port', `${at('shop_local.yml')}:2`],
      ['db.user', 'not set'],
      ['hosts.1', `${at('shop.yml')}:2`],
      ['tries', '$SHOP_TRIES'],
    ]);
    expect(error.message).not.toContain('987654');
  });
});

test("a value in the caller's own message is struck out", () => {
  const schema = z.object({ pw: z.string().refine(() => false, { error: ({ input }) => `${input} is too weak` }) });
  expect(failure(() => load({ 'shop.yml': 'pw: SECRET' }, { schema })).message).toContain('pw: … is too weak');
});

test('an asynchronous schema is refused', () => {
  expect(failure(() => load({}, { schema: v.objectAsync({}) })).code).toBe('OPTION');
});

test('types are inferred from the schema, and are read-only', () => {
  const tsc = path.join(project, 'node_modules/typescript/bin/tsc');
  const { stdout, status } = jail().node([tsc, '--project', path.join(project, 'test/types')]);
  expect([stdout, status]).toEqual(['', 0]);
});

test('a value that the validator quotes in escaped form is struck out', () => {
  const schema = z.object({
    pw: z.string().refine(() => false, { error: ({ input }) => `${JSON.stringify(input)} is weak` }),
  });
  expect(failure(() => load({ 'shop.json': JSON.stringify({ pw: 'a"\\SECRET\n' }) }, { schema })).message).toContain(
    '"…" is weak',
  );
});

test("the message about a schema's promise names both causes", () => {
  const schema = z.object({ u: z.string().transform((text) => new URL(text)) });
  expect(failure(() => load({ 'shop.yml': 'u: nope' }, { schema })).message).toMatch(/asynchronous.*transforms threw/);
});

test('text in place of a boolean is told what to write', () => {
  const error = failure(() => load({ 'shop.yml': 'on: no' }, { schema: z.object({ on: z.boolean() }) }));
  expect(error.message).toContain('; write true or false');
});
