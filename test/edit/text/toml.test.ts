import { cases, edit, refused, set, unset } from './cases.js';

cases('shop.toml', [
  [
    'all else stays',
    '# top\na = 1.0\nb  = 2 # two\n\nc = 1979-05-27\nd = 0xFF\n',
    set('b', 3),
    '# top\na = 1.0\nb  = 3 # two\n\nc = 1979-05-27\nd = 0xFF\n',
  ],
  ['a float stays one', 'a = 1.5\n', set('a', 2), 'a = 2.0\n'],
  ['a date stays one', 'a = 1979-05-27\n', set('a', '2020-01-02'), 'a = 2020-01-02\n'],
  [
    'a moment stays one',
    'a = 1979-05-27T07:32:00Z\n',
    set('a', '2020-01-02T03:04:05.000Z'),
    'a = 2020-01-02T03:04:05.000Z\n',
  ],
  ['an impossible date is text', 'a = 1979-05-27\n', set('a', '2020-02-30'), 'a = "2020-02-30"\n'],
  ['literal quotes stay', "a = 'x'\n", set('a', 'C:\\y'), "a = 'C:\\y'\n"],
  ['quotes that cannot hold the text give way', "a = 'x'\n", set('a', "it's"), `a = "it's"\n`],
  ['triple quotes stay', 'a = """\nx\n"""\n', set('a', 'y\n"""\n'), 'a = """\ny\n\\"\\"\\"\n"""\n'],
  ['text is never syntax', 'a = 1\n', set(['b]\n[c'], '\n[d] # e'), 'a = 1\n"b]\\n[c" = "\\n[d] # e"\n'],
  ['a new key ends its table', "[a]\n  b='x'\n\n# c\n[c]\n", set('a.d', 'y'), "[a]\n  b='x'\n  d='y'\n\n# c\n[c]\n"],
  ['a key of the top level comes first', '# a\n[a]\nb = 1\n', set('c', 1), 'c = 1\n\n# a\n[a]\nb = 1\n'],
  ['a new table follows its kin', '[a.b]\nc = 1\n\n[z]\n', set('a.d.e', 1), '[a.b]\nc = 1\n\n[a.d]\ne = 1\n\n[z]\n'],
  ['an implied table gets a header', '[a.b]\nc = 1\n', set('a.d', 1), '[a.b]\nc = 1\n\n[a]\nd = 1\n'],
  ['dotted keys stay dotted', 'a.b = 1\nz = 1\n', set('a.c.d', 2), 'a.b = 1\na.c.d = 2\nz = 1\n'],
  [
    'inline tables stay inline',
    '[a]\nb = { c = 1 }\n',
    edit((d) => {
      d.a.b.d = 2;
      d.a.e = { f: 3 };
    }),
    '[a]\nb = { c = 1, d = 2 }\ne = { f = 3 }\n',
  ],
  ['dotted keys in an inline table', 'a = { b.c = 1, d = 1.0 }\n', set('a.b.c', 2), 'a = { b.c = 2, d = 1.0 }\n'],
  ['a list of lines gets a line', 'a = [\n    1, # one\n]\n', set('a.1', 2), 'a = [\n    1, # one\n    2,\n]\n'],
  ['so does one that has only a comment', 'a = [\n  # none\n]\n', set('a.0', 1), 'a = [\n  # none\n  1\n]\n'],
  [
    'a removed table leaves the comment above it',
    '# a\n[a]\nb = 1\n[a.c]\nd = 1\n# z\n[z]\n',
    unset('a'),
    '# a\n# z\n[z]\n',
  ],
  ['a table without keys keeps its header', '[a]\nb = 1\n', unset('a.b'), '[a]\n'],
  ['a dotted table without keys stays in place', 'a.b = 1\nz = 1\n', unset('a.b'), 'a = {}\nz = 1\n'],
  ['an implied table without keys gets a header', '[z]\n\n[a.b]\nc = 1\n', unset('a.b'), '[z]\n\n[a]\n'],
  [
    'a table is added to its array',
    '[[a]]\nb = 1\n[a.c]\n\n[z]\n',
    set('a.1', { b: 2 }),
    '[[a]]\nb = 1\n[a.c]\n\n[[a]]\nb = 2\n\n[z]\n',
  ],
  [
    'later tables move up with their comments',
    '[[a]]\nb = 1 # 0\n# above\n[[a]]\nb = 1 # 1\n',
    unset('a.0'),
    '# above\n[[a]]\nb = 1 # 1\n',
  ],
  ['there is no null', 'a = 1\n', set('a', null), refused('TOML cannot hold a')],
  ['an empty file', '', edit((d) => Object.assign(d, { a: { b: 1 }, c: 2 })), 'c = 2\n\n[a]\nb = 1\n'],
  ['a file of comments', '# none\n', set('a.b', 1), '# none\n\n[a]\nb = 1\n'],
]);
