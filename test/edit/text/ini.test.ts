import { cases, edit, refused, set, unset } from './cases.js';

cases('shop.ini', [
  ['all else stays', '; top\n[a]\nb   = 1 ; one\n\nc=1.0\n', set('a.b', 2), '; top\n[a]\nb   = 2 ; one\n\nc=1.0\n'],
  ['a no-break space stays', 'a\u00a0=\u00a01\n', set('a', 2), 'a\u00a0=\u00a02\n'],
  ['quotes stay', "a = 'x'\n", set('a', 'y'), "a = 'y'\n"],
  ['a text that looks like a number gets quotes', 'a = x\n', set('a', '1'), 'a = "1"\n'],
  ['a text with a comment sign gets quotes', 'a = x\n', set('a', 'y;z'), 'a = "y;z"\n'],
  ['an empty value is filled', 'a =\nb\n', edit((d) => Object.assign(d, { a: 1, b: 2 })), 'a = 1\nb = 2\n'],
  ['an emptied value leaves no space', 'a = x\n', set('a', ''), 'a =\n'],
  ['a new key ends its section', '[a]\n\tb=1\n\n; c\n[c]\n', set('a.d', 2), '[a]\n\tb=1\n\td=2\n\n; c\n[c]\n'],
  ['a new section has the sign of the file', '[a]\nb: 1\n', set('c.d', 2), '[a]\nb: 1\n\n[c]\nd: 2\n'],
  [
    'a subsection is written as git writes it',
    '[core]\n\tbare = false\n',
    set('remote.origin.url', 'x'),
    '[core]\n\tbare = false\n\n[remote "origin"]\n\turl = x\n',
  ],
  ['unless the file does without quotes', '[a b]\nc = 1\n', set('a.d.c', 2), '[a b]\nc = 1\n\n[a d]\nc = 2\n'],
  ['a key of the top level comes first', '[a]\nb = 1\n', set('c', 1), 'c = 1\n\n[a]\nb = 1\n'],
  ['a repeated key is changed where it counts', 'a = 1\na = 2\n', set('a', 3), 'a = 1\na = 3\n'],
  ['a repeated key is removed each time', '; a\na = 1\nb = 1\na = 2 ; own\n', unset('a'), '; a\nb = 1\n'],
  ['a section without keys keeps its header', '[a]\nb = 1\n', unset('a.b'), '[a]\n'],
  ['a list gains an item', 'a[] = 1\nb = 1\n', set('a.1', 2), 'a[] = 1\na[] = 2\nb = 1\n'],
  ['later items move up with their comments', 'a[] = 1 ; 0\na[] = 1 ; 1\n', unset('a.0'), 'a[] = 1 ; 1\n'],
  [
    'a value of several lines keeps its shape',
    '[a]\nb =\n  x\n  y\nc = 1\n',
    set('a.b', 'x\nz>=2'),
    '[a]\nb =\n  x\n  z>=2\nc = 1\n',
  ],
  ['triple quotes stay', 'a = """x"""\n', set('a', 'y\nb = 1'), 'a = """y\nb = 1"""\n'],
  [
    'a line end is refused in a file that has no such value',
    'a = x\n',
    set('a', 'y\nadmin'),
    refused('INI cannot hold a'),
  ],
  ['a line that would be a key is refused', 'a = x\n  y\n', set('a', 'y\nadmin = 1'), refused('INI cannot hold a')],
  ...['[b]', 'b = 1\nc', 'b;c', 'b=c', '#b', '!include b', ''].map((key) => [
    `the key ${JSON.stringify(key)} is refused`,
    'a = 1\n',
    set([key], 1),
    refused('such a name'),
  ]),
  ['a section with a bracket is refused', 'a = 1\n', set(['b] [c', 'd'], 1), refused('such a name')],
  ['there is no third level', 'a = 1\n', set('b.c.d.e', 1), refused('INI cannot hold b.c.d')],
  ['an empty file', '', edit((d) => Object.assign(d, { a: { b: 1 }, c: 2 })), 'c = 2\n\n[a]\nb = 1\n'],
  ['a file of comments', '; none\n', set('a', 1), '; none\na = 1\n'],
]);

cases('shop.ini', [
  ['a boolean keeps a comment without its space', 'a = false ;why\n', set('a', true), 'a = true ;why\n'],
  ['a text gives it the space', 'a = false ;why\n', set('a', 'maybe'), 'a = maybe ; why\n'],
  ['so does a number before #', 'a = false #why\n', set('a', 5), 'a = 5 # why\n'],
  ['and a key alone', 'a = 1 ;why\n', set('a', null), 'a ; why\n'],
  ['an empty comment goes', 'a = 1 ;\n', set('a', 'x'), 'a = x\n'],
  ['a text that looks like one is quoted', 'a = x;y\n', set('a', 'false ;why'), 'a = "false ;why"\n'],
]);
