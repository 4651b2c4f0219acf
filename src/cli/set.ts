// `confind set` and `confind unset`. Neither prints a value.

import type { Outcome } from '../edit/change.js';
import { showOrigin } from '../inspect/explain.js';
import type { EditedFile } from '../options/results.js';
import { createState, type Recipe } from '../reload/state.js';
import type { Request } from './arguments.js';
import { complain, print, printable } from './terminal.js';

const lazy = {
  edit: (): typeof import('../edit/index.js') => require('../edit/index.js'),
};

export async function set({ key = '', value, where }: Request, recipe: Recipe): Promise<void> {
  report(await lazy.edit().set(createState(recipe), key, value, { in: where as EditedFile, parse: true }));
}

export async function unset({ key = '', where }: Request, recipe: Recipe): Promise<void> {
  const outcome = await lazy.edit().unset(createState(recipe), key, { in: where as EditedFile, parse: true });
  report(outcome);
  if (outcome.changed.length === 0) complain(`that file does not set ${key}`);
}

function report({ file, hidden }: Outcome): void {
  print(printable(file));
  for (const { key, by } of hidden)
    complain(`${key} is overridden by ${showOrigin({ ...by.origin, value: undefined })}`);
}
