import { expect, test } from 'vitest';
import { failure, jail, read, saying } from '../jail.js';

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
  ['a = "SECRET"\nb = SECRET', 'invalid value; text needs quotes'],
  ['a = 1\nb = 2031-02-30', 'invalid date'],
  ['a = 1\nb\u00a0= "SECRET"', 'no-break space'],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('toml', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});

test('each key has its line', () => {
  // Each line ends in the keys that it should be given for.
  const text = String.raw`
    text = """                             #> text
    [fake] \"""
    n = 0 """""
    raw = '''\'''                          #> raw
    a . "b\tc" . 'd\' = "]#\""         #> a | a/b${'\t'}c/d\ | a/b${'\t'}c
    a.e = 2031-04-05 06:07:08              #> a/e
    "" = ''                                #>
    list = [                               #> list
      1, # ]
      [ "x",                               #> list/1 | list/1/0
        { k.l = true, m = [] } ],          #> list/1/1 | list/1/1/k/l | list/1/1/m
    ]
    __proto__.x = [{ y = 1 }]
    [t.u]                                  #> t/u
    [ t ]                                  #> t
    n = 1                                  #> t/n
    [[s]]                                  #> s | s/0
    [[s.p]]                                #> s/0/p/0
    [[s]]                                  #> s/1
    [[ s.p ]]                              #> s/1/p | s/1/p/0
    [[s.p]]                                #> s/1/p/1
    [s.p."x.y"]                            #> s/1/p/1/x.y
    n = 2                                  #> s/1/p/1/x.y/n`;
  const finder = jail({ 'shop.toml': text }).finder();
  for (const [index, line] of text.split('\n').entries()) {
    for (const key of line.split('#>')[1]?.split('|') ?? []) {
      expect([key, finder.explain(key.trim().split('/'))[0].line]).toEqual([key, index + 1]);
    }
  }
});

test('an error about a value has its line', () => {
  const error = failure(() => read('toml', '[db]\n\nurl = "${none}"', { interpolate: true }));
  expect(error).toMatchObject({ code: 'REFERENCE', line: 3 });
});
