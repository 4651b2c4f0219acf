import { cases, edit, refused, set, unset } from './cases.js';

cases('shop.conf', [
  ['all else stays', '# top\na   1 # one\n\nb = 1.0 /* c */\n', set('a', 2), '# top\na   2 # one\n\nb = 1.0 /* c */\n'],
  ['a no-break space stays', 'a\u00a0=\u00a01\n', set('a', 2), 'a\u00a0=\u00a02\n'],
  ['quotes stay', 'a "x"\n', set('a', 'y'), 'a "y"\n'],
  ['a comment sign is escaped', 'a x\n', set('a', 'y # z'), 'a y \\# z\n'],
  [
    'an empty value is filled',
    'a =\nb\nc = 1\n',
    edit((d) => Object.assign(d, { a: 1, b: 2 })),
    'a = 1\nb = 2\nc = 1\n',
  ],
  ['lines go into a here-document', 'a x\n', set('a', 'END\n\n<b>'), 'a <<END_\n    END\n\n    <b>\n    END_\n'],
  [
    'the comment stays with the key of a here-document',
    'a x # why\n',
    set('a', 'y\nz'),
    'a <<END # why\n    y\n    z\n    END\n',
  ],
  ['and with the value that takes its place', 'a <<END # why\n  y\n  END\n', set('a', 'x'), 'a x # why\n'],
  [
    'a new key ends its block',
    '<a>\n  b = 1\n</a>\n',
    set('a.c.d', 2),
    '<a>\n  b = 1\n  <c>\n    d = 2\n  </c>\n</a>\n',
  ],
  [
    'a comment does not decide the sign',
    '; a note\n<a>\n  b=1\n</a>\n',
    set('c', 2),
    '; a note\n<a>\n  b=1\n</a>\nc=2\n',
  ],
  [
    'a named block follows its kin',
    '<a x>\n  b 1\n</a>\nz 1\n',
    set('a.y.b', 2),
    '<a x>\n  b 1\n</a>\n<a y>\n  b 2\n</a>\nz 1\n',
  ],
  ['a removed block leaves the comment above it', '# a\n<a>\n  b 1\n</a>\nz 1\n', unset('a'), '# a\nz 1\n'],
  ['a block keeps the comment of the value before it', 'a 1 # why\n', set('a', { b: 1 }), '<a> # why\n    b 1\n</a>\n'],
  ['a value keeps the comment of the block before it', '<a> # why\n</a>\n', set('a', 1), 'a 1 # why\n'],
  ['a block without keys stays', '<a>\n  b 1\n</a>\n', unset('a.b'), '<a>\n</a>\n'],
  ['later items move up with their comments', 'a 1 # 0\na 1 # 1\na 1 # 2\n', unset('a.0'), 'a 1 # 1\na 1 # 2\n'],
  ['a list of one stays a list', 'a x\na "y" # why\n', unset('a.0'), 'a "[ y ]" # why\n'],
  ['a list of two needs no brackets', 'a [ x ]\n', set('a.1', 'y'), 'a x\na y\n'],
  ['a list of one block cannot be written', '<a>\n</a>\n<a>\n</a>\n', unset('a.0'), refused('CONF cannot hold a')],
  ...['<b', 'b 1\nc', 'b#c', '<<include x>>'].map((key) => [
    `the key ${JSON.stringify(key)} is refused`,
    'a 1\n',
    set([key], 1),
    refused('such a name'),
  ]),
  ['a variable stays one', 'a 1\nb $a\n', set('a', 2), 'a 2\nb $a\n', { driver: { conf: { interpolateVars: true } } }],
  ['sections are edited as INI', '[a]\nb = 1 # one\nskip\n', set('a.c', 2), '[a]\nb = 1 # one\nskip\nc = 2\n'],
  ['an empty file', '', set('a.b', 1), '<a>\n    b 1\n</a>\n'],
  ['a file of comments', '# none\n', set('a', 1), '# none\na 1\n'],
]);

const including = '<<include base.inc>>\nc 1\n';
cases(
  'shop.conf',
  [
    ['an include stays', including, set('d', 2), `${including}d 2\n`],
    ['an included key cannot be changed', including, set('a', 2), refused('base.inc')],
    ['an included key cannot be removed', including, unset('a'), refused('base.inc')],
    ['an included block cannot gain a key', including, set('b.e', 2), refused('base.inc')],
  ],
  { 'base.inc': 'a 1\n<b>\n  c 1\n</b>\n' },
);
