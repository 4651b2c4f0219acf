// Run with --expose-gc: prints how many megabytes the heap grows by under one kind of work.
import fs from 'node:fs';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { fixture } from './fixture.mjs';

const [extension, count] = process.argv.slice(2);
const dir = fixture('yaml');
const finder = new ConfigFinder({ name: 'shop', path: dir });
/** The local file and, for a script, the file that it imports. */
const TEXTS = {
  yaml: ['n: N\nm: N'],
  cjs: ['module.exports = { n: N, m: require("./part.cjs") }', 'module.exports = N'],
  mjs: ['import m from "./part.mjs"; export default { n: N, m }', 'export default N'],
  ts: ['import m from "./part"; export default { n: N as number, m }', 'export default N as number'],
};

function editAndReload(n) {
  for (const [index, text] of TEXTS[extension].entries()) {
    fs.writeFileSync(path.join(dir, `${['shop_local', 'part'][index]}.${extension}`), text.replaceAll('N', n));
  }
  const config = finder.reload();
  if (config.n !== n || config.m !== n) throw new Error('a reload was stale');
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
