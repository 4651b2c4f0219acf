// Prints the percentage of a core that `watchFiles` takes while nothing changes in a repository.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { ConfigFinder } from 'confind';

const SECONDS = 8;

const [dir] = process.argv.slice(2);
const files = JSON.parse(fs.readFileSync(path.join(dir, 'files.json'), 'utf8')).map((file) => path.join(dir, file));
const finder = new ConfigFinder({ name: 'shop', rc: { only: true }, places: ['parents'] });
const calls = [];
const watcher = finder.watchFiles((change) => calls.push(change));
for (const file of files) finder.at(file).load();
// Placing the watches is no idle time.
await pause(1500);

const [start, before] = [performance.now(), process.cpuUsage()];
await pause(SECONDS * 1000);
const { user, system } = process.cpuUsage(before);
const percentage = (100 * (user + system)) / 1000 / (performance.now() - start);

// A watcher that follows nothing would cost nothing.
const added = path.join(path.dirname(files.at(-1)), '.shoprc.json');
fs.writeFileSync(added, '{}');
await pause(1500);
watcher.close();
if (JSON.stringify(calls) !== JSON.stringify([{ files: [added] }])) throw new Error('a new config was not told once');
console.log(percentage);
