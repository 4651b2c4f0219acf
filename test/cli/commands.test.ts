import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { jail, project, saying, until } from '../jail.js';

const main = path.join(project, 'dist/cli/main.js');
const SHOP = {
  'shop.yml': 'db:\n  host: h\n  password: SECRET\n  port: 1',
  'shop_local.json': '{"db":{"host":"localhost"}}',
};

function shell(files = SHOP) {
  const tools = jail(files);
  const confind = (line, env) =>
    tools.node([main, ...line.split(' ').filter(Boolean)], { env: { ...process.env, ...env } });
  return { ...tools, confind };
}

describe('show', () => {
  test('masks secrets and says so, unless asked to reveal', () => {
    const { confind } = shell();
    const masked = confind('show shop');
    expect(JSON.parse(masked.stdout)).toEqual({ db: { host: 'localhost', password: '********', port: 1 } });
    expect(masked.stderr).toContain('--reveal');
    expect(confind('show shop --reveal --output toml')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: saying('password = "SECRET"'),
    });
  });

  test('finds secrets by key and by form, and leaves the rest', () => {
    const hidden = {
      dbPass: 'SECRET',
      API_KEY: 12345,
      secrets: { list: ['SECRET'] },
      accessToken: 'SECRET',
      auth: 'u:SECRET',
      urls: ['redis://:SECRET@h', 'pg://u:a@b/SECRET@h/d', 'https://h/?a=1&token=SECRET', 'u:SECRET@tcp(h)/d'],
      dsn: "dbi:Pg:host=h;password='a SECRET';port=1",
      connect_info: ['name', 'user', 'SECRET'],
      other: ['dbi:Pg:', 'user', 'SECRET'],
    };
    const shown = {
      author: 'a',
      keyboard: 'k',
      bypass: 'b',
      tokenizer: 't',
      usePassword: true,
      url: 'http://h:80/a',
      l: [1, 2, 3],
    };
    const { stdout } = shell({ 'shop.json': JSON.stringify({ hidden, shown }) }).confind('show shop');
    expect(stdout).not.toMatch(/SECRET|12345/);
    expect(JSON.parse(stdout)).toMatchObject({ shown, hidden: { dsn: 'dbi:Pg:host=h;password=********;port=1' } });
  });

  test('masks by origin, in tokens of URLs, and wherever a secret was copied', () => {
    const text = `tls: __file(pem)__\ncert: x__file(pin)__\npassword: &p SECRET2\nalias: *p\ncmd: mysql -p\${password} -v\npw: 42\nuses: pin \${pw}
urls: ["https://SECRET3@h/a.git", "https://h/?sv=1&sig=SECRET4", "https://h/?key=SECRET5", "Name=a;AccountKey=SECRET6==;x=1"]
env: [{name: DB_PASSWORD, value: SECRET7}, {name: MODE, value: live}]\nplain: [42, room 42, "ssh://git@h/a", "https://h:8443,https://i/@a"]`;
    const { stdout } = shell({ 'shop.yml': text, pem: 'SECRET1\n', pin: '77' }).confind('show shop --interpolate');
    expect(stdout).not.toContain('SECRET');
    expect(JSON.parse(stdout)).toMatchObject({
      cert: 'x********',
      cmd: 'mysql -p******** -v',
      uses: 'pin ********',
      env: [{ name: 'DB_PASSWORD' }, { value: 'live' }],
      plain: [42, 'room 42', 'ssh://git@h/a', 'https://h:8443,https://i/@a'],
    });
  });

  test('says when --format was probably meant to be -o', () => {
    const { confind } = shell();
    expect(confind('show shop --format yaml').stderr).toContain('use -o yaml');
    expect(confind('show --file shop.yml --format yaml --reveal').stderr).toBe('');
  });

  test('converts a .conf without loss', () => {
    const conf =
      'root __path_to(x)__\npin 007\nn "5"\nsay no\nbare\npassword 1.10\nid 9007199254740993\nsql <<E\na\n  b\nE\n<a b>\nl [ 1 ]\n</a>';
    const { confind, write, finder } = shell({ 'shop.conf': conf });
    write('new/shop.yaml', confind('show shop --output yaml --no-macros --reveal').stdout);
    expect(finder({ path: 'new', macros: false }).load()).toStrictEqual(finder({ macros: false }).load());
    expect(confind('show shop --output toml')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: saying('TOML cannot hold bare'),
    });
  });

  test('shows what only a script can hold as text, and says so', () => {
    const { stdout, stderr } = shell({ 'shop.cjs': 'module.exports = { f() {}, d: new Date(0), n: 1 / 0 }' }).confind(
      'show shop',
    );
    expect([JSON.parse(stdout), stderr]).toEqual([
      { f: '[Function]', d: '1970-01-01T00:00:00.000Z', n: 'Infinity' },
      saying('as text'),
    ]);
  });

  test('is quiet when its reader goes away', async () => {
    const { child, output } = shell({ 'shop.json': JSON.stringify({ a: 'x'.repeat(2e6) }) }).start([
      main,
      'show',
      'shop',
    ]);
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), output.stderr]).toEqual([[0, null], '']);
  });
});

test('get prints a string bare and the rest as JSON, and finds keys with dots', () => {
  const { confind } = shell({ ...SHOP, 'x.ini': '[eu.example.org]\nn = 1' });
  expect(confind('get shop db.password').stdout).toBe('SECRET\n');
  expect(confind('get --file x.ini eu.example.org').stdout).toBe('{\n  "n": 1\n}\n');
});

test('flags reach their options', () => {
  const { confind } = shell({
    'a/Shop.conf': 'max_idle yes\nn 1\ns ${n}',
    'a/Shop_local.yml': '[',
    'a/Shop.json': '[',
    'a/x.yml': 'x: 1',
  });
  const flags =
    '--path b --path a --exact-name --no-local --extensions conf,yml --driver conf.autoTrue --key-case camel --interpolate';
  const { stdout } = confind(`show Shop ${flags} --source x.yml --env-prefix APP`, { APP_N: '7' });
  expect(JSON.parse(stdout)).toEqual({ maxIdle: true, n: 7, s: '7', x: 1 });
});

test('flags reach profiles, places, .env files and the other conventions', () => {
  const { confind, at } = shell({
    'me/shop/config.cfg': 'user = 1\ngone = 1',
    'shop_eu.yml': 'gone: __unset__\nModel: {DB: 1}',
    'a.env': 'PORT=80\nSHOP_PW_FILE=pw',
    pw: 'SECRET',
  });
  const flags =
    '--places user --loader .cfg=ini --markers --fold-components --dotenv-file a.env --env-map PORT=port --env-files';
  const env = { XDG_CONFIG_HOME: at('me'), NODE_ENV: 'eu' };
  const expected = { user: 1, 'Model::DB': 1, port: 80 };
  expect(JSON.parse(confind(`show shop ${flags} --profile us,eu`, env).stdout)).toEqual({
    ...expected,
    pw: '********',
  });
  expect(JSON.parse(confind(`show shop ${flags} --node-env --no-env-prefix`, env).stdout)).toEqual(expected);
});

test("on a terminal, files shows each file's role", () => {
  const { node, at } = shell({
    ...SHOP,
    'me/shop/config.yml': '',
    'shop_eu.yml': '',
    'x.yml': '',
    'tty.cjs': 'process.stdout.isTTY = true',
  });
  const args = ['-r', './tty.cjs', main, ...'files shop --places user --profile eu --source x.yml'.split(' ')];
  const { stdout } = node(args, { env: { ...process.env, XDG_CONFIG_HOME: at('me') } });
  expect(stdout.match(/^ +\w+/gm).join('')).toBe('  user  main  source  profile  local');
});

test('explain is an aligned table, winner first', () => {
  const { confind, at } = shell();
  const [local, main] = [at('shop_local.json:1'), at('shop.yml:2')];
  expect(confind('explain shop db.host --env-overrides', { SHOP_DB_HOST: 'e' }).stdout.split('\n')).toEqual([
    'db.host = "e"',
    `  wins    ${'$SHOP_DB_HOST'.padEnd(local.length)}  "e"`,
    `  hidden  ${local}  "localhost"`,
    `  hidden  ${main.padEnd(local.length)}  "h"`,
    '',
  ]);
  for (const key of ['db', 'db.password']) expect(confind(`explain shop ${key}`).stdout).not.toContain('SECRET');
});

test('files lists what is merged, and on stderr what was passed over or nearly found', () => {
  const misses = ['Shop.toml', 'shop.local.yml', 'shop.cfg', 'shop.yml.txt', 'shop_locl.yml'];
  const names = ['shop.yml', 'shop.js', 'shopping.yml', ...misses];
  const { confind, at } = shell(Object.fromEntries(names.map((name) => [name, '['])));
  const { status, stdout, stderr } = confind('files shop');
  expect([status, stdout]).toEqual([0, `${at('shop.yml')}\n`]);
  expect(stderr).toContain(`passed over ${at('shop.js')}`);
  expect([...stderr.matchAll(/near miss (.*?): /g)].map(([, file]) => file)).toEqual(misses.sort().map(at));
  fs.rmSync(at('shop.yml'));
  expect(confind('files shop')).toMatchObject({ status: 1, stderr: saying('near miss') });
});

test('check applies a schema from a module', () => {
  const schema = (type) => `import { z } from 'zod'; export default z.object({ db: z.object({ port: z.${type}() }) })`;
  const zod = { link: path.join(project, 'node_modules/zod') };
  const { confind } = shell({
    ...SHOP,
    'good.ts': schema('number'),
    'bad.mjs': schema('string'),
    'node_modules/zod': zod,
  });
  expect(confind('check shop --schema good.ts')).toMatchObject({ status: 0, stdout: saying('ok') });
  expect(confind('check shop --schema bad.mjs')).toMatchObject({ status: 1, stderr: saying('shop.yml:4') });
});

test('check prints problems, and fails for them only with --strict', () => {
  const { confind } = shell({ ...SHOP, 'shop_local.yml': 'db:\n  prot: 2' });
  const stderr = saying('shop_local.yml:2: unknown key db.prot; did you mean db.port?');
  expect([confind('check shop'), confind('check shop --strict')]).toMatchObject([
    { status: 0, stderr },
    { status: 1, stderr },
  ]);
});

test('watch says when an error is over, though the config is as it was', async () => {
  const { start, write } = shell();
  const { output } = start([main, 'watch', 'shop']);
  await until(() => expect(output.stderr).toContain('watching'));
  write('shop_local.json', '{');
  await until(() => expect(output.stderr).toContain('shop_local.json:1'));
  write('shop_local.json', SHOP['shop_local.json']);
  await until(() => expect(output.stderr).toContain('the error is over'));
});

test('watch prints a line for each change, and goes on after a bad edit', async () => {
  const { start, write } = shell();
  const { output } = start([main, 'watch', 'shop']);
  await until(() => expect(output.stderr).toContain('watching'));
  write('shop_local.json', '{');
  await until(() => expect(output.stderr).toContain('shop_local.json:1'));
  write('shop_local.json', '{"db":{"host":"localhost","port":2,"password":"SECRET2"}}');
  await until(() => expect(output.stdout).toMatch(/^\S+ db.password: "\*+" → "\*+"\n\S+ db.port: 1 → 2\n$/));
});

test('control characters reach the terminal only through get', () => {
  const odd = '\x1b[2J\x9b\x7f\r';
  const { confind } = shell({
    'shop.json': JSON.stringify({ a: { [odd]: odd }, b: odd }),
    'bad.json': JSON.stringify({ [odd]: '__ENV(NOPE)__' }),
  });
  for (const line of [
    'show shop',
    'show shop --output yaml',
    'show shop --output toml',
    'explain shop a',
    'check bad',
  ]) {
    const { stdout, stderr } = confind(line);
    expect(stdout + stderr).toContain('[2J');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
  expect(confind('get shop b').stdout).toBe(`${odd}\n`);
});

test.each([
  ['--help', 0, 'Commands'],
  ['--version', 0, JSON.parse(fs.readFileSync(path.join(project, 'package.json'))).version],
  ['show other', 1, 'no config file was found'],
  ['get shop nope', 1, 'nope is not set'],
  ['get shop db.prot', 1, 'did you mean db.port?'],
  ['show shop.yml', 1, 'use --file shop.yml'],
  ['show shop -o yaml', 0, 'host: localhost'],
  ['show shop -x', 2, 'unknown flag -x\n'],
  ['', 2, 'no command'],
  ['shwo shop', 2, 'did you mean show?'],
  ['get shop', 2, 'NAME KEY'],
  ['show shop --no-locl', 2, 'did you mean --no-local?'],
  ['show shop --output xml', 2, 'unknown output'],
  ['show shop --driver conf', 2, 'is not like conf.autoTrue'],
  ['show shop --env-map PORT', 2, 'a pair such as PORT=port'],
  ['show shop --path', 2, 'argument missing'],
  ['files shop --output yaml', 2, 'goes with show'],
  ['show shop --arrays both', 2, 'arrays'],
  ['check shop --schema none.js', 2, 'cannot be loaded'],
])('confind %s exits %i', (line, status, text) => {
  const result = shell().confind(line);
  expect([result.status, status === 0 ? result.stdout : result.stderr]).toEqual([status, saying(text)]);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('set and unset print the file, warn of what hides the key, and never print the value', () => {
  const { confind, at } = shell({ 'shop.yaml': 'maxIdle: 1 # near\nold: 1\n', 'shop_local.json': '{"password":"a"}' });
  const file = `${at('shop.yaml')}\n`;
  fs.chmodSync(at('shop.yaml'), 0o600);
  const respelt = 'confind: the key that changed is maxIdle\n';
  expect(confind('set shop max-idle -- -2')).toMatchObject({ status: 0, stdout: file, stderr: respelt });
  expect(confind('set shop password SECRET')).toMatchObject({
    stdout: file,
    stderr: `confind: password is overridden by ${at('shop_local.json')}\n`,
  });
  expect(confind('unset shop password --in local').stdout).toBe(`${at('shop_local.json')}\n`);
  expect(confind('unset --file shop.yaml old')).toMatchObject({ status: 0, stderr: '' });
  expect(confind('unset shop old')).toMatchObject({ status: 0, stderr: saying('does not set old') });
  expect(fs.readFileSync(at('shop.yaml'), 'utf8')).toBe('maxIdle: -2 # near\npassword: SECRET\n');
});

test.runIf(process.platform !== 'win32')('set warns of a secret in a file that others may read', () => {
  const { confind, at } = shell({ 'shop.yaml': 'port: 1\n' });
  fs.chmodSync(at('shop.yaml'), 0o644);
  const warning = 'confind: password looks like a secret, and other users may read this file; chmod o-r stops that\n';
  expect(confind('set shop password SECRET')).toMatchObject({ status: 0, stderr: warning });
  expect(confind('set shop port 2').stderr).toBe('');
  expect(confind('set shop password __ENV(HOME,x)__').stderr).toBe('');
});

test.each([
  ['set shop port SECRET', 1],
  ['set shop port=SECRET', 2],
  ['set shop password --SECRET', 2],
  ['set shop port 2 --in user', 2],
  ['set shop port 2 --in there', 2],
  ['show shop --in local', 2],
])('%s exits %i, and changes nothing', (line, status) => {
  const { confind, at } = shell({ 'shop.yaml': 'port: 1\n' });
  expect(confind(line)).toMatchObject({ status, stdout: '', stderr: expect.not.stringContaining('SECRET') });
  expect(fs.readFileSync(at('shop.yaml'), 'utf8')).toBe('port: 1\n');
});

test("set --from changes the program's file, as its schema allows", () => {
  const options =
    "import { z } from 'zod'; export default { name: 'shop', path: 'etc', schema: z.object({ pin: z.string().min(3) }) }";
  const { confind, at } = shell({
    'options.mjs': options,
    'node_modules/zod': { link: path.join(project, 'node_modules/zod') },
  });
  expect(['12', '123'].map((pin) => confind(`set pin ${pin} --from options.mjs`).status)).toEqual([1, 0]);
  expect(fs.readFileSync(at('etc/shop.yaml'), 'utf8')).toBe("pin: '123'\n");
});
