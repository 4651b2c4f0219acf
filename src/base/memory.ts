// Running out of heap ends the process, and nothing can catch it. So work that takes many times its input asks first.

import v8 from 'node:v8';
import { ConfigError } from './errors.js';

const MB = 1024 * 1024;

/** What a parser takes: so many bytes for each match of a global pattern. */
export type Cost = readonly [token: RegExp, bytesEach: number];

/** The bytes that data can stay in. V8's limit includes its young generation, and it needs room to collect. */
function usableHeap(): number {
  const { heap_size_limit: limit } = v8.getHeapStatistics();
  const given = /--max[-_]old[-_]space[-_]size=(\d+)(?!.*space.size=)/.exec(
    `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`,
  )?.[1];
  return 0.9 * (given ? Number(given) * MB : Math.max(limit - 192 * MB, limit * 0.75));
}

/** For work that grows step by step. */
export function checkFree(file: string | undefined): void {
  if (v8.getHeapStatistics().used_heap_size > usableHeap()) throw tooLarge(file);
}

/** For a parse, which cannot be stopped. What the heap holds now may be garbage, and does not count. */
export function fits(text: string, [token, bytesEach]: Cost, factor: number): boolean {
  let count = 0;
  while (token.test(text)) count++;
  return count * bytesEach * factor <= usableHeap();
}

export function tooLarge(file: string | undefined): ConfigError {
  const reason = "the data would not fit in memory; split it, or raise Node's --max-old-space-size";
  return new ConfigError('LIMIT', reason, { file });
}
