// Tables of edits: a text, what is done to it, and the exact text that results.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { jail } from '../../jail.js';

export const set = (key, value) => (finder) => finder.set(key, value);
export const unset = (key) => (finder) => finder.unset(key);
export const edit = (change) => (finder) => finder.edit(change);

/** In place of the new text: the edit is WRITE, its message has these words, and the file stays as it was. */
export const refused = (words = '') => ({ words });

/** Each row is `[name, before, action, after, options]`. `others` are further files. */
export function cases(file, rows, others = {}) {
  test.each(rows)(`${file}: %s`, async (...[, before, action, after, options]) => {
    const { at, finder } = jail({ ...others, [file]: before });
    const done = action(finder({ macros: false, ...options }));
    const isRefused = after.words !== undefined;
    if (isRefused)
      await expect(done).rejects.toMatchObject({ code: 'WRITE', message: expect.stringContaining(after.words) });
    else await done;
    expect(fs.readFileSync(at(file), typeof before === 'string' ? 'utf8' : null)).toEqual(isRefused ? before : after);
  });
}
