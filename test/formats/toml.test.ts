import { expect, test } from 'vitest';
import { failure, read, saying } from '../jail.js';

test('dates and big integers are text', () => {
  const text = `day = 2032-02-29\nat = 2031-04-05T06:07:08+02:00\nfine = 2031-04-05 06:07:08.123456Z
    id = 9007199254740993\nnote = "2031-02-30" # 2031-02-30\n[[t]]\nn = 1`;
  expect(read('toml', text)).toStrictEqual({
    day: '2032-02-29',
    at: '2031-04-05T06:07:08.000+02:00',
    fine: '2031-04-05T06:07:08.123456Z',
    id: '9007199254740993',
    note: '2031-02-30',
    t: [{ n: 1 }],
  });
});

test.each([
  ['a = "SECRET"\nb = SECRET', 'invalid value'],
  ['a = 1\nb = 2031-02-30', 'invalid date'],
  ['a = 1\nb\u00a0= "SECRET"', 'no-break space'],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('toml', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});
