// Run with --expose-gc: prints how many megabytes the heap grows by under one kind of work.
import fs from 'node:fs';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { fixture } from './fixture.mjs';

const [extension, count] = process.argv.slice(2);
const dir = fixture('yaml');
const finder = new ConfigFinder({ name: 'shop', path: dir });
const TEXTS = { yaml: 'n: N', cjs: 'module.exports = { n: N }', ts: 'export default { n: N as number }' };

function editAndReload(n) {
  fs.writeFileSync(path.join(dir, `shop_local.${extension}`), TEXTS[extension].replace('N', n));
  if (finder.reload().n !== n) throw new Error('a reload was stale');
}

function repeat(step, times, collect) {
  // The first rounds load the parser and compile the loop, which is no growth.
  for (let n = 0; n < (collect ? 10 : times); n++) step(n);
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  for (let n = 0; n < times; n++) step(n);
  if (collect) globalThis.gc();
  return (process.memoryUsage().heapUsed - before) / 1e6;
}

// For load() nothing is collected afterwards, so that garbage shows too.
console.log(
  extension === 'load' ? repeat(() => finder.load(), Number(count), false) : repeat(editAndReload, Number(count), true),
);
