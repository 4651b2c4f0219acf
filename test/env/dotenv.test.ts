import { parse } from 'dotenv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, jail, load, SEEDED, saying } from '../jail.js';

const on = { dotenv: true, envOverrides: true };

test('later files win, the real environment wins over all, and it alone chooses the profile', () => {
  const names = ['.env', '.env.eu', '.env.local', '.env.eu.local'];
  const keys = ['A', 'B', 'C', 'D', 'E'];
  const files = Object.fromEntries(
    names.map((name, n) => [
      `app/${name}`,
      keys
        .slice(n)
        .map((key) => `SHOP_${key}=${name}`)
        .join('\n'),
    ]),
  );
  files['app/.env'] += '\nSHOP_CONFIG_PROFILE=us';
  const config = load(files, { ...on, path: 'app', profile: 'eu', env: { SHOP_E: 'real' } });
  expect(config).toEqual({ a: '.env', b: '.env.eu', c: '.env.local', d: '.env.eu.local', e: 'real' });
});

test('they feed every variable, are explained and reloaded, and leave process.env alone', () => {
  const { finder, at, write } = jail({
    '.env': '\nSHOP_CONFIG=other.yml\nCLERK=a\nSHOP_N=1',
    'other.yml': 'm: __ENV(CLERK)__\nr: ${ENV.CLERK}',
  });
  const shop = finder({ ...on, interpolate: true, required: true });
  expect(shop.load()).toEqual({ m: 'a', r: 'a', n: 1 });
  expect(shop.explain('n')).toEqual([{ source: 'env', value: 1, variable: 'SHOP_N', file: at('.env'), line: 4 }]);
  write('.env.local', 'CLERK=b');
  expect([shop.reload().m, process.env.CLERK]).toEqual(['b', undefined]);
  write('.env.local', '');
  expect(shop.reload().m).toBe('a');
});

test('a list names the files, and they are found from the parent that is home', () => {
  const files = {
    '.git': '',
    'shop.yml': '',
    'a.env': Buffer.from('\ufeffSHOP_A=ö\r\n', 'utf16le'),
    '.env': 'SHOP_B=1',
    'sub/.env/x': '',
  };
  const options = { ...on, path: 'sub', places: ['parents'], env: { HOME: '/none' } };
  expect(load(files, { ...options, dotenv: ['a.env', 'none.env'] })).toEqual({ a: 'ö' });
  expect(load(files, options)).toEqual({ b: 1 });
  expect(load(files, { ...on, path: 'sub' })).toEqual({});
});

test.each([
  ['A=1\nSECRET', 'PARSE'],
  ['A="open\nSECRET line', 'PARSE'],
  ['A=1\nSHOP_PORT=SECRET', 'ENV'],
])('%j is %s, with its line', (text, code) => {
  const { finder, at } = jail({ '.env': text, 'shop.yml': 'port: 1' });
  expect(failure(() => finder(on).load())).toMatchObject({ code, file: at('.env'), line: 2 });
});

test('values are read as the dotenv package reads them', () => {
  const text = (...pieces) =>
    fc.array(fc.constantFrom('a', ' ', '=', '$B', '\\n', 'ö', ...pieces), { maxLength: 5 }).map((all) => all.join(''));
  const quoted = (quote, ...others) =>
    text('#', '\n', `\\${quote}x`, ...others).map((inside) => quote + inside + quote);
  const value = fc.oneof(text("x'", 'x"', '#'), quoted('"', "'"), quoted("'", '"'), quoted('`', '"'));
  const line = fc.tuple(
    fc.constantFrom('', 'export ', '  ', '# c\n\n'),
    fc.constantFrom('=', ' = '),
    value,
    fc.constantFrom('', ' ', ' # c'),
  );
  const { finder, write } = jail({ 'shop.yml': 'V0: __ENV(V0)__\nV1: __ENV(V1)__' });
  const property = fc.property(fc.tuple(line, line), (lines) => {
    const file = lines
      .map(([before, equals, written, after], n) => `${before}V${n}${equals}${written}${after}`)
      .join('\n');
    write('.env', file);
    expect(finder({ dotenv: true }).load()).toEqual(parse(file));
  });
  fc.assert(property, SEEDED);
});

const expanded = (text) =>
  load({ '.env': `A=1\nE=\ndb-host=h\nSHOP_X=<${text}>` }, { dotenv: { expand: true }, envOverrides: true }).x;

test.each([
  ['${A-x} ${E-x} ${U-x}', '1  x'],
  ['${A:-x} ${E:-x} ${U:-x}', '1 x x'],
  ['${A+x} ${E+x} ${U+x}', 'x x '],
  ['${A:+x} ${E:+x} ${U:+x}', 'x  '],
  ['${A?x} ${E?x} ${A:?x}', '1  1'],
  ['${U-${A}} ${A:+-p ${A}} ${A-${U}} ${U+${U}}', '1 -p 1 1 '],
  ['${U-a-b} ${U-a+b?} ${U-${U:-x}} ${A+a:-b}', 'a-b a+b? x a:-b'],
  ['${db-host} ${db-host:-x} ${db-host+x} ${db-port:-x} ${db-port}', 'h h x x port'],
])("a shell's forms: %s", (text, expected) => {
  expect(expanded(text)).toBe(`<${expected}>`);
});

test.each([
  ['${U?ask the admin}', '$U, which is not set; ask the admin'],
  ['${E:?}', '$E, which is empty; set it'],
  ['${E:?ask the admin}', '$E, which is empty; ask the admin'],
])('%s is an error, with its message', (text, message) => {
  expect(failure(() => expanded(text))).toMatchObject({ code: 'ENV', line: 4, message: saying(message) });
});

test('what looks like such a message in a password is not shown', () => {
  const attempt = () => load({ '.env': 'SHOP_PASSWORD=${ab?SECRET}' }, { ...on, dotenv: { expand: true } });
  expect(failure(attempt).code).toBe('ENV');
});
