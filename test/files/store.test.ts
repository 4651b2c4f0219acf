import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { loadFiles, storeFile } from 'confind';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, jail, mayOnlyRead, onPosix, project, SEEDED } from '../jail.js';

test.each(['json', 'yaml', 'toml'])('any text stays that text in %s', (extension) => {
  const file = jail().at(`shop.${extension}`);
  const tricky = fc.constantFrom(
    'no',
    '007',
    '1.10',
    '~',
    '<<',
    '2031-02-30',
    'a: b\n# c',
    ' x\n',
    '\u00a0x',
    'a:\u00a0b',
    '\r\n',
    '\0',
    '9007199254740993',
    '```',
  );
  const text = fc.oneof(tricky, fc.string(), fc.string({ unit: 'binary' })).filter((key) => key !== '__proto__');
  const value = fc.oneof(text, fc.integer(), fc.boolean(), fc.array(text), fc.dictionary(text, text, { maxKeys: 2 }));
  const property = fc.property(fc.dictionary(text, value, { maxKeys: 4 }), (data) => {
    storeFile(file, data);
    expect(loadFiles([file])[0].config).toEqual(data);
  });
  fc.assert(property, { ...SEEDED, numRuns: 150 });
});

test.each([
  ['toml', null],
  ['json', Number.NaN],
  ['json', undefined],
  ['json', 2 ** 60],
  ['yaml', () => 1],
  ['yaml', new Date(0)],
  ['yaml', 1n],
  ['toml', '\ud800'],
])('%s cannot hold %s, and the old file stays', (extension, value) => {
  const name = `shop.${extension}`;
  const { at, dir } = jail({ [name]: 'old' });
  expect(failure(() => storeFile(at(name), { a: { b: value } }))).toMatchObject({
    code: 'WRITE',
    key: 'a.b',
    file: at(name),
  });
  expect([fs.readdirSync(dir), fs.readFileSync(at(name), 'utf8')]).toEqual([[name], 'old']);
});

test('other failures have their codes', () => {
  const { at } = jail({ 'd.json/x': '', 'loop.json': { link: 'loop.json' } });
  const circular = {};
  circular.self = circular;
  const calls = [
    ['none/a.json', {}],
    ['d.json', {}],
    ['loop.json', {}],
    ['a.json', []],
    ['a.json', circular],
    ['a.ini', {}],
  ];
  expect(calls.map(([name, data]) => failure(() => storeFile(at(name), data)).code).join()).toBe(
    'WRITE,WRITE,WRITE,WRITE,WRITE,FORMAT',
  );
});

test.runIf(onPosix)('mode, owner and links are kept', () => {
  const { at } = jail({ 'real/a': '{}', 'a.json': { link: 'real/a' }, 'b.json': { link: 'real/b' } });
  fs.chmodSync(at('real/a'), 0o640);
  if (process.getuid() === 0) fs.chownSync(at('real/a'), 1234, 5678);
  const { mode, uid, gid } = fs.statSync(at('real/a'));
  for (const name of ['a', 'b']) {
    storeFile(at(`${name}.json`), { n: 1 });
    expect(JSON.parse(fs.readFileSync(at(`real/${name}`), 'utf8'))).toEqual({ n: 1 });
  }
  expect(fs.statSync(at('real/a'))).toMatchObject({ mode, uid, gid });
});

test.runIf(onPosix)('mode is for a new file alone, and the umask does not narrow it', () => {
  const { at, run } = jail({ 'old.json': '{}', 'link.json': { link: 'target' } });
  fs.chmodSync(at('old.json'), 0o644);
  run(`process.umask(0o027);
    for (const name of ['old', 'private', 'link']) confind.storeFile(name + '.json', {}, { mode: 0o600 });
    confind.storeFile('open.json', {}, { mode: 0o666 });
    confind.storeFile('closed.json', {}, { mode: 0 });
    confind.storeFile('plain.json', {}, { mode: undefined });`);
  const names = ['old.json', 'private.json', 'target', 'open.json', 'closed.json', 'plain.json'];
  expect(names.map((name) => fs.statSync(at(name)).mode & 0o7777)).toEqual([0o644, 0o600, 0o600, 0o666, 0, 0o640]);
});

test.each(['600', -1, 0o10000, 1.5])('the mode %j is refused', (mode) => {
  const { at, dir } = jail();
  expect(failure(() => storeFile(at('a.json'), {}, { mode })).code).toBe('OPTION');
  expect(fs.readdirSync(dir)).toEqual([]);
});

test('a writer that is killed at any moment leaves one whole version', async () => {
  const file = jail().at('shop.json');
  const writer = `const { storeFile } = require(${JSON.stringify(project)});
    for (let n = 0; n < 1e4; n++) {
      storeFile(process.argv[1], { first: n, filler: 'x'.repeat(2e6), last: n });
      if (n === 0) fs.writeSync(1, 'started');
    }`;
  const expectWhole = () => {
    const { first, filler, last } = JSON.parse(fs.readFileSync(file, 'utf8'));
    expect([filler.length, last]).toEqual([2e6, first]);
  };
  for (let round = 0; round < 12; round++) {
    const child = spawn(process.execPath, ['-e', writer, file]);
    await once(child.stdout, 'data');
    for (let looks = 0; looks < round; looks++) await pause(3).then(expectWhole);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expectWhole();
  }
});

test.runIf(onPosix)("Node's permission model needs only to allow the directory", () => {
  const { at, dir, node, preamble } = jail({ 'a.json': '{}' });
  fs.chmodSync(at('a.json'), 0o664);
  if (process.getuid() === 0) fs.chownSync(at('a.json'), 1234, 5678);
  const { mode, uid, gid, ino } = fs.statSync(at('a.json'));
  const code = `${preamble} for (const name of ['a.json', 'b.json']) confind.storeFile(name, { n: 1 })`;
  const storeWith = (allowed) => node([...mayOnlyRead(dir), `--allow-fs-write=${allowed}`, '-e', code]);

  expect(storeWith(at('a.json')).stderr).toContain('must name its directory');
  expect(storeWith(dir).status).toBe(0);
  expect(fs.readdirSync(dir).map((name) => loadFiles([at(name)])[0].config)).toEqual([{ n: 1 }, { n: 1 }]);
  expect(fs.statSync(at('a.json'))).toMatchObject({ mode, uid, gid });
  expect(fs.statSync(at('a.json')).ino).not.toBe(ino);
});

test.each(['json', 'yaml', 'toml'])('what would reorder or break a line is escaped in %s', (extension) => {
  const file = jail().at(`shop.${extension}`);
  const controls = [...'\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u2028\u2029\x85\x9b'];
  const data = Object.fromEntries(controls.map((c) => [`k${c}`, { [c]: [`a${c}`, `\\${c}'`, `a\nb${c}\n`] }]));
  storeFile(file, data);
  expect(fs.readFileSync(file, 'utf8')).toMatch(/^[ -~\n]+$/);
  expect(loadFiles([file])[0].config).toEqual(data);
});
