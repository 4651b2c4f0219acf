import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '../jail.js';
import { afterEachEdit, outcomeOf, PARTS } from './world.js';

const CHANGE = fc.record({
  where: fc.constantFrom('main', 'main', 'local'),
  call: fc.constantFrom(
    ['set', 'port', 7],
    ['set', 'port', 'many'],
    ['set', 'db.host', '__HOME__ ${port}'],
    ['set', 'hosts', ['x', '__inherit__']],
    ['set', 'db.pin', 'SECRET7'],
    ['parse', 'port', '8'],
    ['parse', 'hosts', 'y,z'],
    ['unset', 'port'],
    ['unset', 'db'],
    ['unset', 'hosts.0'],
  ),
});

const textOf = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);

test.each(PARTS)(
  'after each edit the finder equals a new one, and a refused edit changes nothing (%i)',
  async (part) => {
    const seen = { stored: 0, refused: 0 };
    const changes = fc.sample(CHANGE, { seed: SEEDED.seed + part, numRuns: 300 });
    await afterEachEdit(part, async ({ shop, fresh }) => {
      const { where, call } = changes[(seen.stored + seen.refused) % changes.length];
      const [method, key, value] = call;
      const file = outcomeOf(() => shop.fileFor(where)).config;
      const [text, before] = [file && textOf(file), outcomeOf(() => fresh().load())];
      const editing =
        method === 'unset'
          ? shop.unset(key, { in: where })
          : shop.set(key, value, { in: where, parse: method === 'parse' });
      const edited = await editing.catch((error) =>
        outcomeOf(() => {
          throw error;
        }),
      );
      seen[edited.code ? 'refused' : 'stored']++;
      if (edited.code) return expect(file && textOf(file)).toBe(text);

      const after = outcomeOf(() => fresh().load());
      if (before.config || after.config) expect([shop.load(), shop.found()]).toEqual([after.config, fresh().find()]);
      if (after.config && method === 'set' && !Array.isArray(value) && edited.hidden.length === 0)
        expect(shop.get(key)).toBe(value);
      expect(edited.file).toBe(file);
    });
    expect(Math.min(seen.stored, seen.refused)).toBeGreaterThan(10);
  },
);
