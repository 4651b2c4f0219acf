import { expect, test } from 'vitest';
import { afterEachEdit, outcomeOf, PARTS } from './world.js';

function* leavesOf(value, path = []) {
  if (typeof value !== 'object') yield [path, value];
  else for (const [key, item] of Object.entries(value)) yield* leavesOf(item, [...path, key]);
}

test.each(PARTS)(
  'reloading, explaining, variables and secrets keep their rules under any options (%i)',
  async (part) => {
    const seen = { loads: 0, errors: 0, variables: 0 };
    await afterEachEdit(part, ({ shop, real, options, fresh }) => {
      const outcome = outcomeOf(() => shop.reload());
      expect(outcome).toEqual(outcomeOf(() => fresh().load()));
      seen[outcome.config ? 'loads' : 'errors']++;
      if (!outcome.config) return;

      for (const [path, value] of leavesOf(outcome.config)) {
        const written = shop.explain(path)[0].value;
        if (!/__\w+\(|\$\{/.test(written)) expect(written).toBe(value);
      }
      const flagged = options.flags?.port ? options.flags : {};
      for (const [key, value] of Object.entries(flagged)) expect(String(shop.get(key))).toBe(value);
      for (const [, , key, value] of real.filter(([, , each]) => each && !(each in flagged))) {
        expect(String(shop.get(key))).toBe(String(value));
        seen.variables++;
      }
      expect(JSON.stringify([shop.masked(), shop.check()])).not.toContain('SECRET');
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  },
);
