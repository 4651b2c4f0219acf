// What ten times the input costs in the parsers written here, in references, in variables, in check() and in edits.
// Each size runs in a new process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ConfigFinder } from 'confind';
import { stringify } from 'smol-toml';
import { z } from 'zod';
import { repositoryFiles, sections, WRITERS, writeAll } from './fixture.mjs';
import { printHeader, printRow } from './table.mjs';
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

const many = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));

const EDITABLE = {
  yaml: WRITERS.yaml,
  json: WRITERS.json,
  toml: stringify,
  ini: (data) => flatSections(data, (name, lines) => `[${name}]\n${lines}`),
  conf: (data) => flatSections(data, (name, lines) => `<${name}>\n${lines}</${name}>\n`),
};

function flatSections(data, wrap) {
  return Object.entries(data)
    .map(([name, { host, port, user }]) => wrap(name, `host = ${host}\nport = ${port}\nuser = ${user}\n`))
    .join('');
}

let port = 0;

/** Gives a new port to the sections that `choose` picks from all names. */
function editing(extension, choose) {
  return {
    count: 400,
    limit: 15,
    files: (count) => ({ [`shop.${extension}`]: EDITABLE[extension](sections(count)) }),
    options: () => ({}),
    async call(finder) {
      let names;
      port++;
      const { changed } = await finder.edit((data) => {
        names = choose(Object.keys(data));
        for (const name of names) data[name].port = port;
      });
      assert.equal(changed.length, names.length);
    },
  };
}

/**
 * Each has the smaller `count`, the `files` for a count, the `options` for it, and what to `call` with the finder. With
 * a `limit`, the larger count should take at most so many times as long.
 */
const JOBS = {
  ...Object.fromEntries(
    Object.entries(INPUTS).map(([name, [extension, count, text]]) => {
      const on = extension === 'json';
      const files = (size) => ({ [`shop.${extension}`]: text(size) });
      return [
        name,
        { count, files, options: () => ({ interpolate: on, directives: on }), call: (finder) => finder.load() },
      ];
    }),
  ),
  ...Object.fromEntries(
    Object.entries({
      'Environment overrides': {},
      'Environment overrides, with a macro and strict': { strict: true, defaults: { at: '__HOME__' } },
    }).map(([name, more]) => [
      name,
      {
        count: 500,
        files: (count) => ({ 'shop.json': JSON.stringify({ db: many(count, (n) => [`key${n}`, 0]) }) }),
        options: (count) => ({ envOverrides: true, env: many(count, (n) => [`SHOP_DB__KEY${n}`, `${n}`]), ...more }),
        call: (finder) => finder.load(),
      },
    ]),
  ),
  'check(), files that share a mapping': {
    count: 300,
    files: (count) => many(count, (n) => [`site${n}.yaml`, `sites:\n  s${n}: { port: ${n} }\n`]),
    options: () => ({ sources: ['site*'] }),
    call: (finder) => finder.check(),
  },
  'check(), dropped keys and an &': {
    count: 1000,
    files: (count) => ({ 'shop.yaml': `url: /?a&b\n${times(count, (n) => `dropped${n}: ${n}\n`)}` }),
    options: () => ({ schema: z.object({ url: z.string() }) }),
    call: (finder) => finder.check(),
  },
  'at(), for 5,000 files': {
    count: 50,
    files: repositoryFiles,
    options: () => ({ rc: { only: true }, places: ['parents'] }),
    call(finder, dir) {
      for (const file of JSON.parse(fs.readFileSync(path.join(dir, 'files.json'), 'utf8')))
        finder.at(path.join(dir, file)).load();
    },
  },
  ...Object.fromEntries(
    Object.keys(EDITABLE).flatMap((extension) => [
      [`edit(), one key of a .${extension} file`, editing(extension, (names) => names.slice(-1))],
      [`edit(), a key in each section of a .${extension} file`, editing(extension, (names) => names)],
    ]),
  ),
};

/** The growth of the process's peak during the first call, and the median time of five more. */
async function measure({ options, call }, dir, count) {
  const all = { name: 'shop', path: dir, ...options(count) };
  const once = async () => {
    const start = performance.now();
    await call(new ConfigFinder(all), dir);
    return performance.now() - start;
  };
  const before = process.memoryUsage.rss();
  await once();
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
  const later = [];
  while (later.length < 5) later.push(await once());
  return { megabytes, time: median(later) };
}

function measureApart(name, count) {
  const files = JOBS[name].files(count);
  const dir = writeAll(files);
  const size = Object.values(files).reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;
  return { size, ...JSON.parse(execFileSync(process.execPath, [import.meta.filename, name, dir, count])) };
}

// With one argument, only the rows that have it in their names.
const [only = '', dir, count] = process.argv.slice(2);
if (dir) {
  console.log(JSON.stringify(await measure(JOBS[only], dir, Number(count))));
} else {
  printHeader('Input', 'MB of text', 'ms', 'Times', 'MB of memory', 'Times');
  for (const name of Object.keys(JOBS).filter((each) => each.includes(only))) {
    const [small, large] = [1, 10].map((factor) => measureApart(name, JOBS[name].count * factor));
    const both = (key, digits) => `${small[key].toFixed(digits)} → ${large[key].toFixed(digits)}`;
    const ratio = (key) => (large[key] / small[key]).toFixed(1);
    const { limit = Infinity } = JOBS[name];
    const growth = ratio('time') + (large.time / small.time <= limit ? '' : ` (over ${limit})`);
    printRow(name, both('size', 2), both('time', 0), growth, both('megabytes', 0), ratio('megabytes'));
  }
}
