// Run in a new process for each sample: prints the time to fetch a package and load once, and the result.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const [job, name, way, dir, format] = process.argv.slice(2);
const contestant = require('./contestants.cjs')[job][name];

const start = performance.now();
const api = way === 'import' ? await import(contestant.package) : require(contestant.package);
const config = await contestant.open(api, dir, format)();
const time = performance.now() - start;

console.log(JSON.stringify({ time, config }));
