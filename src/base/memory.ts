// Running out of heap ends the process, and nothing can catch it. So work that takes many times its input asks first.

import os from 'node:os';
import v8 from 'node:v8';
import threads from 'node:worker_threads';
import { ConfigError } from './errors.js';

const MB = 1024 * 1024;

/** What a parser takes: so many bytes for each match of a global pattern. */
export type Cost = readonly [token: RegExp, bytesEach: number];

/** The bytes that data can stay in. V8 needs room to collect. */
function usableHeap(): number {
  return 0.9 * oldSpaceMb() * MB;
}

/** V8 tells only the sum of its old and young generations, so the old one is worked out from what set them. */
function oldSpaceMb(): number {
  const total = v8.getHeapStatistics().heap_size_limit / MB;
  // A flag holds for workers too, whatever their resourceLimits say.
  const percentage = flag('max-old-space-size-percentage');
  const given = percentage ? (machineMb() * percentage) / 100 : flag('max-old-space-size');
  if (given && given < total) return given;

  const { maxYoungGenerationSizeMb = 0, maxOldGenerationSizeMb = total } = flag('max-heap-size')
    ? {}
    : threads.resourceLimits;
  const semiSpace = flag('max-semi-space-size') || maxYoungGenerationSizeMb / 3;
  // The young generation is three semi-spaces, each a power of two. Unless it is set, it has at most 192 MB.
  const young = semiSpace ? 3 * 2 ** Math.ceil(Math.log2(semiSpace)) : total;
  return Math.min(young < total ? total - young : Math.max(total - 192, total * 0.75), maxOldGenerationSizeMb);
}

/** The number that Node was last given for a flag, or 0. */
function flag(name: string): number {
  const pattern = new RegExp(`^"?--?${name.replaceAll('-', '[-_]')}[= ]"?([\\d.]+)`);
  const words = [...(process.env.NODE_OPTIONS ?? '').split(/\s+/), ...process.execArgv];
  const values = words.map((word, index) => pattern.exec(`${word} ${words[index + 1]}`)?.[1]);
  return Number(values.findLast(Boolean) ?? 0);
}

function machineMb(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / MB;
}

/** For work that grows step by step. */
export function checkFree(file: string | undefined): void {
  if (v8.getHeapStatistics().used_heap_size > usableHeap()) throw tooLarge(file);
}

/** For a parse, which cannot be stopped. What the heap holds now may be garbage, and does not count. */
export function fits(text: string, [token, bytesEach]: Cost, factor: number): boolean {
  const most = usableHeap() / (bytesEach * factor);
  let count = 0;
  if (text.length > most) while (token.test(text)) count++;
  return count <= most;
}

export function tooLarge(file: string | undefined): ConfigError {
  const reason = "the data would not fit in memory; split it, or raise Node's --max-old-space-size";
  return new ConfigError('LIMIT', reason, { file });
}
