// Within a process, the edits of one file take turns in the order in which they were asked for.

import { ConfigError } from '../base/errors.js';

const PATIENCE_MS = 10_000;

/** How long an edit goes on waiting for its file. */
export interface Patience {
  deadline: number;
}

interface Queue {
  /** Resolves when all edits so far have ended. */
  last: Promise<unknown>;
  readonly waiting: Set<Patience>;
}

const queues = new Map<string, Queue>();

export function renew(patience: Patience): void {
  patience.deadline = performance.now() + PATIENCE_MS;
}

/** For each edit of this process that waits for the file. */
export function renewAll(file: string): void {
  queues.get(file)?.waiting.forEach(renew);
}

export function timeLeft({ deadline }: Patience): number {
  return deadline - performance.now();
}

export function busy(file: string): ConfigError {
  return new ConfigError('WRITE', 'others have been changing it for ten seconds; try again later', { file });
}

/** Runs the action after those that were given for this file before. Each finished edit starts the timeout again. */
export async function inTurn<T>(file: string, action: (patience: Patience) => Promise<T>): Promise<T> {
  const before = queues.get(file)?.last;
  const patience = { deadline: performance.now() + PATIENCE_MS };
  const turn = untilEnded(file, before, patience).then(() => action(patience));
  const waiting = queues.get(file)?.waiting ?? new Set();
  queues.set(file, { last: turn.catch(() => {}).then(() => before), waiting: waiting.add(patience) });
  try {
    const result = await turn;
    renewAll(file);
    return result;
  } finally {
    waiting.delete(patience);
    if (waiting.size === 0) queues.delete(file);
  }
}

function untilEnded(file: string, before: Promise<unknown> | undefined, patience: Patience): Promise<void> {
  if (!before) return Promise.resolve();
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const wait = (): void => {
      const left = timeLeft(patience);
      if (left > 0) timer = setTimeout(wait, left);
      else reject(busy(file));
    };
    wait();
    before.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
