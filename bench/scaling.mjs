// What ten times the input costs in the parsers written here, and in references. Each size runs in a new process.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { root } from './fixture.mjs';
import { median } from './timing.mjs';

const times = (count, text) => Array.from({ length: count }, (_, n) => text(n)).join('');
const references = (count, link) =>
  `{${times(count, (n) => `"k${n}":${JSON.stringify(link(n, count))},`)}"k${count}":"end"}`;

/** Each is [extension, the smaller count, text]. */
const INPUTS = {
  'conf, many lines': [
    'conf',
    10_000,
    (count) => times(count, (n) => `<site s${n}>\n  host h${n} # note\n  port ${n}\n</site>\n`),
  ],
  'conf, one line': ['conf', 40_000, (count) => `key ${times(count, (n) => `w${n} \\# /* c */ `)}`],
  'INI, many lines': [
    'ini',
    10_000,
    (count) => times(count, (n) => `[site s${n}]\nhost = h${n} ; note\nport = ${n}\n`),
  ],
  'INI, one line': ['ini', 40_000, (count) => `key = ${times(count, (n) => `w${n} "a ; b"   `)}; note`],
  'Perl, many lines': [
    'pl',
    10_000,
    (count) => `{\n${times(count, (n) => `s${n} => {\n  host => "h${n}", # note\n  port => ${n},\n},\n`)}}`,
  ],
  'Perl, one line': [
    'pl',
    10_000,
    (count) => `{${times(count, (n) => `s${n} => { host => "h${n}", port => ${n} }, `)}}`,
  ],
  'XML, many lines': [
    'xml',
    10_000,
    (count) => `<c>\n${times(count, (n) => `<site name="s${n}">\n  <port>${n}</port>\n</site>\n`)}</c>`,
  ],
  'XML, one line': [
    'xml',
    10_000,
    (count) => `<c>${times(count, (n) => `<site name="s${n}"><port>${n}</port></site>`)}</c>`,
  ],
  'A chain of ${…}': ['json', 1000, (count) => references(count, (n) => `\${k${n + 1}}`)],
  'A chain of var': ['json', 1000, (count) => references(count, (n) => ({ var: `k${n + 1}` }))],
  '${…} side by side': ['json', 1000, (count) => references(count, (_, last) => `\${k${last}}`)],
};

/** The growth of the process's peak during the first load, and the median time of five more. */
function measure(file) {
  const on = file.endsWith('.json');
  const load = () => {
    const start = performance.now();
    new ConfigFinder({ file, interpolate: on, directives: on }).load();
    return performance.now() - start;
  };
  const before = process.memoryUsage.rss();
  load();
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
  return { megabytes, time: median(Array.from({ length: 5 }, load)) };
}

if (process.argv[2]) {
  console.log(JSON.stringify(measure(process.argv[2])));
} else {
  console.log('| Input | MB of text | ms | Times | MB of memory | Times |\n|---|---|---|---|---|---|');
  for (const [name, [extension, count, text]] of Object.entries(INPUTS)) {
    const [small, large] = [count, count * 10].map((size) => {
      const file = path.join(root, `shop.${extension}`);
      fs.writeFileSync(file, text(size));
      return {
        size: fs.statSync(file).size / 1e6,
        ...JSON.parse(execFileSync(process.execPath, [import.meta.filename, file])),
      };
    });
    const both = (key, digits) => `${small[key].toFixed(digits)} → ${large[key].toFixed(digits)}`;
    const ratio = (key) => (large[key] / small[key]).toFixed(1);
    console.log(
      `| ${[name, both('size', 2), both('time', 0), ratio('time'), both('megabytes', 0), ratio('megabytes')].join(' | ')} |`,
    );
  }
}
