import { expect, test } from 'vitest';
import { failure, load, read, saying } from '../jail.js';

test.each([
  [String.raw`'a\'\\\n'`, "a'\\\\n"],
  [String.raw`"\t\x41\101\x{263A}\$\@ a@"`, '\tAA☺$@ a@'],
  ['[q{a{b}}, qq <c>, qw/d e/, (), (1, 2),, undef]', ['a{b}', 'c', 'd', 'e', 1, 2, null]],
  ['[0x1f, 0b11, 0755, 1_000, .5, 1e3, -0]', [31, 3, 493, 1000, 0.5, 1000, 0]],
  ['[2 ** 3 ** 2, -2 ** 2, 2 - 3 - 4, -7 % 3, (1 + 2) * 3, 1 / 4, "5" + 1]', [512, -4, -5, 2, 9, 0.25, 6]],
  ['[9007199254740993, 2 ** 62 + 1]', ['9007199254740993', '4611686018427387905']],
  ["'v' . 1.50 . '/' . 1 / 3 . '/' . 1e-7", 'v1.5/0.333333333333333/1e-07'],
  ["{ q => 1, -x => 2, A::B => 3, 1.0 => 4, 'y', 5, q => 6 }", { q: 6, '-x': 2, 'A::B': 3, 1: 4, y: 5 }],
  ["[<<A, <<~'B', 1\nx\\t\nA\n  $y\n  B\n]", ['x\t\n', '$y\n', 1]],
])('reads %s', (text, value) => {
  expect(read('pl', `{ value => ${text} }`)).toEqual({ value });
});

test('pragmas, POD, return and __END__ surround the data', () => {
  const text =
    "#!/usr/bin/perl\nuse strict; use warnings FATAL => 'all';\n\n=pod\n\n{\n\n=cut\nreturn +{ a => 1 };\n__END__\n}";
  expect(read('perl', text)).toEqual({ a: 1 });
});

test.each([
  ['a => $SECRET', 'never run'],
  ['a => `SECRET`', 'never run'],
  ['a => sub { 1 }', 'never run'],
  ['a => "me@SECRET.org"', 'variable'],
  ["a => 'SECRET' b => 1", 'expected a comma'],
  ["a => 'SECRET", 'never closed'],
  ['a => 1 / 0', 'operator'],
  ['a => 1.2.3', 'not a number'],
  ['a => 089', 'not a number'],
  ["a => { 'SECRET' }", 'key without a value'],
])('refuses %s', (text, reason) => {
  expect(failure(() => read('pl', `{\n${text}\n}`))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});

test('a Perl program beside the config is passed over, but only with #!', () => {
  const program = 'use Shop;\nShop->run;';
  expect(load({ 'shop.pl': `#!/usr/bin/perl\n${program}`, 'shop.yml': 'a: 1' })).toEqual({ a: 1 });
  expect(failure(() => read('pl', program)).code).toBe('PARSE');
});
