// `confind set` and `confind unset`. Neither prints a value.

import { fs } from '../base/fs.js';
import type { Outcome } from '../edit/change.js';
import { showOrigin } from '../inspect/explain.js';
import type { EditedFile } from '../options/results.js';
import { createState, type Recipe } from '../reload/state.js';
import type { Request } from './arguments.js';
import { complain, print, printable } from './terminal.js';

const lazy = {
  edit: (): typeof import('../edit/index.js') => require('../edit/index.js'),
  escapes: (): typeof import('../edit/escapes.js') => require('../edit/escapes.js'),
};

const OTHERS_MAY_READ = 0o004;

export async function set({ key = '', value = '', where }: Request, recipe: Recipe): Promise<void> {
  const state = createState(recipe);
  const outcome = await lazy.edit().set(state, key, value, { in: where as EditedFile, parse: true });
  report(outcome, key);
  const isOpen = (): boolean =>
    process.platform !== 'win32' && (fs.statSync(outcome.file).mode & OTHERS_MAY_READ) !== 0;
  if (outcome.changed.length > 0 && isOpen() && outcome.holdsSecret() && !lazy.escapes().expands(state.settings, value))
    complain(`${key} looks like a secret, and other users may read this file; chmod o-r stops that`);
}

export async function unset({ key = '', where }: Request, recipe: Recipe): Promise<void> {
  const outcome = await lazy.edit().unset(createState(recipe), key, { in: where as EditedFile, parse: true });
  report(outcome, key);
  if (outcome.changed.length === 0) complain(`that file does not set ${key}`);
}

function report({ file, changed, hidden, key }: Outcome, given: string): void {
  print(printable(file));
  if (changed.length > 0 && key?.join('.') !== given) complain(`the key that changed is ${key?.join('.')}`);
  for (const { key, by } of hidden)
    complain(`${key} is overridden by ${showOrigin({ ...by.origin, value: undefined })}`);
}
