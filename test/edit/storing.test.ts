import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { jail, mayOnlyRead, onPosix, saying } from '../jail.js';

const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;
const OPEN = "const finder = new confind.ConfigFinder({ name: 'shop', env: {} });";
const REPORT = '.then(({ changed }) => console.log(changed), (error) => console.log(error.code, error.message));';

function place(files = { 'shop.yaml': 'a: 1\n' }) {
  const made = jail(files);
  return {
    ...made,
    text: (name = 'shop.yaml') => fs.readFileSync(made.at(name), 'utf8'),
    mode: (name) => fs.statSync(made.at(name)).mode & 0o7777,
    names: () => fs.readdirSync(made.dir, { recursive: true }).sort(),
  };
}

describe('an editor that saves meanwhile', () => {
  test.each([
    ['in place', 'a: 1\n', (file) => fs.writeFileSync(file, 'a: 2\n'), 'a: 2\nb: 3\n'],
    ['a new file', undefined, (file) => fs.writeFileSync(file, 'a: 2\n'), 'a: 2\nb: 3\n'],
    ['over a file that needed no change', 'b: 3\n', (file) => fs.writeFileSync(file, 'b: 4\n'), 'b: 3\n'],
    ['by removing the file', 'a: 1\n', (file) => fs.rmSync(file), 'b: 3\n'],
  ])('%s makes the edit start again', async (_, old, save, expected) => {
    const { at, finder, text, names } = place(old ? { 'shop.yaml': old } : {});
    let calls = 0;
    const { changed } = await finder().edit((data) => {
      if (++calls === 1) save(at('shop.yaml'));
      data.b = 3;
    });
    expect([calls, changed, text(), names()]).toEqual([2, ['b'], expected, ['shop.yaml']]);
  });

  test('is not blamed for a save that was half done', async () => {
    const { finder, text, write } = place({ 'shop.yaml': 'a: 1\n' });
    const validate = (value) => (value.needed ? { value } : { issues: [{ message: 'required', path: ['needed'] }] });
    await finder({ schema: { '~standard': { version: 1, vendor: 'test', validate } } }).edit((data) => {
      if (!data.needed) write('shop.yaml', 'a: 1\nneeded: true\n');
      data.a = 2;
    });
    expect(text()).toBe('a: 2\nneeded: true\n');
  });

  test.runIf(onPosix)('and replaces the link leaves the old target as it is', async () => {
    const { at, finder, text, write } = place({ target: 'a: 1\n', 'shop.yaml': { link: 'target' } });
    await finder().edit((data) => {
      fs.rmSync(at('shop.yaml'));
      write('shop.yaml', 'a: 1\n');
      data.a = 2;
    });
    expect([text(), text('target')]).toEqual(['a: 2\n', 'a: 1\n']);
  });
});

describe('a save in progress is not taken for an empty config', () => {
  test('if the file has just been emptied', async () => {
    const { at, finder, text } = place();
    fs.truncateSync(at('shop.yaml'));
    const editing = finder().set('c', 3);
    await pause(100);
    fs.appendFileSync(at('shop.yaml'), 'b: 2\n');
    await editing;
    expect(text()).toBe('b: 2\nc: 3\n');
  });

  test.each(['yaml', 'toml'])('if the .%s file of the last load is gone', async (extension) => {
    const name = `shop.${extension}`;
    const line = (key, value) => `${key}${extension === 'yaml' ? ':' : ' ='} ${value}\n`;
    const { at, finder, text, names } = place({ [name]: line('a', 1) });
    const shop = finder();
    shop.load();
    fs.renameSync(at(name), at('old'));
    const editing = shop.set('c', 3);
    await pause(100);
    fs.renameSync(at('old'), at(name));
    await editing;
    expect([text(name), names()]).toEqual([line('a', 1) + line('c', 3), [name]]);
  });

  test('but a file that stays empty is edited', async () => {
    const { finder, text } = place({ 'shop.yaml': '' });
    await finder().set('c', 3);
    expect(text()).toBe('c: 3\n');
  });
});

describe('an edit that fails', () => {
  test("gives its function's own error, and frees the file", async () => {
    const { finder, text, names } = place();
    const error = new Error('no');
    const throwing = (data) => {
      data.a = 2;
      throw error;
    };
    for (const change of [throwing, async (data) => throwing(data)]) {
      await expect(finder().edit(change)).rejects.toBe(error);
      expect([text(), names()]).toEqual(['a: 1\n', ['shop.yaml']]);
    }
    await finder().set('a', 3);
    expect(text()).toBe('a: 3\n');
  });

  test.runIf(onPosix).each([0, 1])('for want of room, after %i blocks, leaves the old file', (blocks) => {
    const { dir, preamble, text, names } = place();
    const code = `${preamble}${OPEN} finder.set('a', 'x'.repeat(5000))${REPORT}`;
    const args = ['-c', `ulimit -f ${blocks} && exec "$@"`, 'sh', process.execPath, '-e', code];
    // The limit would cut a report of coverage short too.
    const { stdout } = spawnSync('sh', args, {
      cwd: dir,
      encoding: 'utf8',
      env: { ...process.env, NODE_V8_COVERAGE: '' },
    });
    expect(stdout).toMatch(/^WRITE .*shop\.yaml.*EFBIG/);
    expect([text(), names()]).toEqual(['a: 1\n', ['shop.yaml']]);
  });

  test('on a file without a write bit is WRITE, even for root, unless it changes nothing', async () => {
    const { at, finder, text, names } = place();
    fs.chmodSync(at('shop.yaml'), 0o444);
    await expect(finder().set('a', 2)).rejects.toMatchObject({ code: 'WRITE', message: saying('read-only') });
    expect((await finder().set('a', 1)).changed).toEqual([]);
    expect([text(), names()]).toEqual(['a: 1\n', ['shop.yaml']]);
  });

  test('or changes nothing leaves no file or directory, and removes none', async () => {
    const { at, finder, names } = place({});
    fs.mkdirSync(at('empty'));
    const deep = finder({ path: 'empty/new/deep' });
    await deep.unset('a');
    await deep.edit(() => {});
    await expect(deep.set('a', () => {})).rejects.toMatchObject({ code: 'WRITE' });
    await expect(deep.edit(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(names()).toEqual(['empty']);
  });
});

describe.runIf(onPosix)('a user who is not root', () => {
  /** The package may lie where only root can read, so an edit elsewhere loads its code first. */
  const asUser = ({ run }, code) =>
    run(`${OPEN} new confind.ConfigFinder({ name: 'shop', path: ${JSON.stringify(place().dir)} }).set('a', 2).then(() => {
      if (process.getuid() === 0) { process.setgid(${NOBODY}); process.setuid(${NOBODY}); }
      ${code}
    })`);

  test('gets WRITE in a read-only directory, unless nothing changes', () => {
    const here = place();
    fs.chmodSync(here.at('shop.yaml'), 0o666);
    fs.chmodSync(here.dir, 0o555);
    try {
      expect(asUser(here, `finder.set('a', 2)${REPORT}`)).toMatch(/^WRITE .*shop\.yaml.*EACCES/);
      expect(asUser(here, `finder.set('a', 2)${REPORT}`)).toMatch(/directory is not writable.*mount the directory/);
      expect(asUser(here, `finder.set('a', 1)${REPORT}`)).toBe('[]');
    } finally {
      fs.chmodSync(here.dir, 0o700);
    }
    expect([here.text(), here.names()]).toEqual(['a: 1\n', ['shop.yaml']]);
  });

  test.runIf(isRoot)('takes over the lock that a process of root left', () => {
    const here = place();
    for (const name of here.names().concat('')) fs.chownSync(here.at(name), NOBODY, NOBODY);
    here.run(`${OPEN} process.umask(0o077); finder.edit(() => process.exit())`);
    expect(here.names()).toHaveLength(2);
    expect(asUser(here, `finder.set('a', 2)${REPORT}`)).toBe("[ 'a' ]");
    expect([here.text(), here.names()]).toEqual(['a: 2\n', ['shop.yaml']]);
  });

  test.runIf(isRoot)('passes over the mark of a dead process that may not be removed', () => {
    const here = place();
    fs.chmodSync(here.dir, 0o1777);
    fs.chownSync(here.at('shop.yaml'), NOBODY, NOBODY);
    here.run(`${OPEN} finder.edit(() => process.exit())`);
    expect(asUser(here, `finder.set('a', 2)${REPORT}`)).toBe("[ 'a' ]");
    expect([here.text(), here.names().length]).toEqual(['a: 2\n', 2]);
  });

  test.runIf(isRoot)("does not become the owner of another's file", () => {
    const here = place();
    fs.chmodSync(here.dir, 0o777);
    fs.chmodSync(here.at('shop.yaml'), 0o666);
    expect(asUser(here, `finder.set('a', 2)${REPORT}`)).toBe("[ 'a' ]");
    expect([here.text(), here.names(), fs.statSync(here.at('shop.yaml')).uid]).toEqual(['a: 2\n', ['shop.yaml'], 0]);
  });

  test.runIf(isRoot)('owns what root makes in their place', async () => {
    const { at, finder, mode } = place({ 'home/x': '' });
    fs.chownSync(at('home'), NOBODY, NOBODY);
    await finder({ places: ['user'], env: { HOME: at('home') } }).set('a', 1, { in: 'user' });
    const made = ['home/.config', 'home/.config/shop', 'home/.config/shop/config.yaml'];
    for (const name of made) expect(fs.statSync(at(name))).toMatchObject({ uid: NOBODY, gid: NOBODY });
    expect(made.map(mode)).toEqual([0o700, 0o700, 0o600]);
  });
});

describe.runIf(onPosix)('what a file keeps', () => {
  test('its mode and owner', async () => {
    const { at, finder, text } = place();
    if (isRoot) fs.chownSync(at('shop.yaml'), 1234, 5678);
    fs.chmodSync(at('shop.yaml'), 0o2664);
    const { mode, uid, gid } = fs.statSync(at('shop.yaml'));
    await finder().set('password', 'SECRET');
    expect(text()).toBe('a: 1\npassword: SECRET\n');
    expect(fs.statSync(at('shop.yaml'))).toMatchObject({ mode, uid, gid });
  });

  test.each([
    ['a file', { 'real/a': 'a: 1\n' }],
    ['another link', { 'real/a': { link: 'b' }, 'real/b': 'a: 1\n' }],
    ['nothing', { 'real/other': '' }],
    ['a missing directory', {}],
  ])('a link that leads to %s', async (_, files) => {
    const { at, finder, text, names } = place({ ...files, 'shop.yaml': { link: 'real/a' } });
    const shop = finder();
    expect((await shop.set('a', 2)).file).toBe(at('shop.yaml'));
    expect([fs.readlinkSync(at('shop.yaml')), text('real/a'), shop.load()]).toEqual(['real/a', 'a: 2\n', { a: 2 }]);
    expect(names()).toEqual([...new Set([...Object.keys(files), 'real', 'real/a', 'shop.yaml'])].sort());
  });

  test('the order of its edits, if it is made under a linked directory', async () => {
    const { finder, text } = place({ 'real/other': '', linked: { link: 'real' } });
    const shop = finder({ path: 'linked' });
    const [first, ...rest] = [1, 2, 3, 4, 5].map((n) => shop.set('a', n));
    await first;
    await Promise.all([...rest, shop.set('a', 6)]);
    expect(text('real/shop.yaml')).toBe('a: 6\n');
  });
});

test.runIf(onPosix)("a new file is private if it is the user's or holds a secret", () => {
  const { dir, mode, run } = place({});
  run(`process.umask(0o022);
    const open = (options) => new confind.ConfigFinder({ name: 'shop', env: { HOME: ${JSON.stringify(dir)} }, ...options });
    open({ path: 'plain' }).set('a', 1);
    open({ path: 'secret' }).set('password', 'SECRET');
    open({ places: ['user'] }).set('a', 1, { in: 'user' });`);
  const names = ['plain', 'plain/shop.yaml', 'secret/shop.yaml', '.config/shop', '.config/shop/config.yaml'];
  expect(names.map(mode)).toEqual([0o755, 0o644, 0o600, 0o700, 0o600]);
});

test('a file with the longest name can be edited', async () => {
  const name = `${'x'.repeat(250)}.yaml`;
  const { finder, text } = place({ [name]: 'a: 1\n' });
  await finder({ file: name }).set('a', 2);
  expect(text(name)).toBe('a: 2\n');
});

test('a load during an edit takes no notice of the lock', async () => {
  const { finder } = place();
  const shop = finder({ strict: true, rc: true, sources: ['*'] });
  await finder().edit(() => expect([shop.load(), shop.check()]).toEqual([{ a: 1 }, []]));
});

test.runIf(onPosix)("Node's permission model needs only to allow the directory", () => {
  const { at, dir, node, preamble, text, names, mode } = place();
  fs.chmodSync(at('shop.yaml'), 0o640);
  const edit = (flags, call) => node([...mayOnlyRead(dir), ...flags, '-e', preamble + OPEN + call + REPORT]).stdout;
  const refusal = /^WRITE .*must name its directory/;

  expect(edit([], "finder.set('a', 1)")).toBe('[]\n');
  expect(edit([], "finder.set('a', 2)")).toMatch(refusal);
  expect(edit([`--allow-fs-write=${at('shop.yaml')}`], "finder.set('a', 2)")).toMatch(refusal);
  for (const where of ['main', 'local'])
    expect(edit([`--allow-fs-write=${dir}`], `finder.set('a', 2, { in: '${where}' })`)).toBe("[ 'a' ]\n");
  expect([text(), mode('shop.yaml'), names()]).toEqual(['a: 2\n', 0o640, ['shop.yaml', 'shop_local.yaml']]);
});
