import { cases, edit, refused, set, unset } from './cases.js';

cases('shop.json', [
  [
    'all else stays',
    '{\n  "a": 1.0,\n\n  "b": 2, // two\n  "c": "\\u00e9"\n}\n',
    set('b', 3),
    '{\n  "a": 1.0,\n\n  "b": 3, // two\n  "c": "\\u00e9"\n}\n',
  ],
  [
    'a comma goes before the comment',
    '{\n\t"a": 1 // one\n}\n',
    set('b.c', [1]),
    '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": [\n\t\t\t1\n\t\t]\n\t}\n}\n',
  ],
  [
    'a comment does not decide the indentation',
    '/*\n      note\n*/\n{\n  "a": {}\n}\n',
    set('a.b', 1),
    '/*\n      note\n*/\n{\n  "a": {\n    "b": 1\n  }\n}\n',
  ],
  ['a trailing comma stays', '{\n  "a": 1,\n}\n', set('b', 2), '{\n  "a": 1,\n  "b": 2,\n}\n'],
  [
    'minified text stays so',
    '{"a":[1,2]}',
    edit((d) => {
      d.a.push(3);
      d.b = { c: 1, d: 2 };
    }),
    '{"a":[1,2,3],"b":{"c":1,"d":2}}',
  ],
  ['one line stays one', '{ "a": 1, "b": 2, "c": 3 }\n', set('d', 4), '{ "a": 1, "b": 2, "c": 3, "d": 4 }\n'],
  ['the first key of a line is removed', '{ "a": 1, "b": 2 }\n', unset('a'), '{ "b": 2 }\n'],
  ['the last key of a line is removed', '{ "a": 1, "b": 2 }\n', unset('b'), '{ "a": 1 }\n'],
  [
    'a removed key leaves the comment above it',
    '{\n  "a": 1, // one\n  // above\n  "b": 2 // own\n}\n',
    unset('b'),
    '{\n  "a": 1 // one\n  // above\n}\n',
  ],
  ['empty brackets close up', '{\n  "a": {\n    "b": 1\n  }\n}\n', unset('a.b'), '{\n  "a": {}\n}\n'],
  ['but not over a comment', '{\n  // above\n  "a": 1\n}\n', unset('a'), '{\n  // above\n}\n'],
  [
    'later items move up with their comments',
    '{"a": [\n  1, // 0\n  1, // 1\n  1 // 2\n]}\n',
    unset('a.1'),
    '{"a": [\n  1, // 0\n  1 // 2\n]}\n',
  ],
  ['a repeated key is removed each time', '{"a": 1, "b": 2, "a": 3}\n', unset('a'), '{"b": 2}\n'],
  [
    'commas that lead their lines go with them',
    '{ "a": 1\n, "b": 2\n, "c": 3\n}\n',
    unset('b'),
    '{ "a": 1\n, "c": 3\n}\n',
  ],
  ['the last of those lines goes too', '{ "a": 1\n, "b": 2\n}\n', unset('b'), '{ "a": 1\n}\n'],
  ['text is never syntax', '{"a": 1}\n', set(['"}\n'], '", "c": "//'), '{"a": 1, "\\"}\\n": "\\", \\"c\\": \\"//"}\n'],
  ['there is no infinity', '{"a": 1}\n', set('a', Infinity), refused('JSON cannot hold a')],
  ['an empty file', '', set('a', 1), '{\n  "a": 1\n}\n'],
  ['a file of comments', '// none\n', set('a', 1), '// none\n{\n  "a": 1\n}\n'],
]);

cases('shop.json5', [
  ['quotes stay', "{a: 'x', b: 0xFF, c: .5}\n", set('a', `it's "y"`), `{a: 'it\\'s "y"', b: 0xFF, c: .5}\n`],
  [
    'new keys are bare if they can be',
    "{\n  a: 'x',\n}\n",
    edit((d) => Object.assign(d, { b: 'y', 'c-d': 1 })),
    "{\n  a: 'x',\n  b: 'y',\n  'c-d': 1,\n}\n",
  ],
]);
