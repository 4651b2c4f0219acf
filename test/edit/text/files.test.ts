import { cases, edit, refused, set, unset } from './cases.js';

/** A text of each format, that text with `a` changed and `b` added, and that one without `b`. */
const TEXTS = {
  yaml: ['# é\na: 1\n', '# é\na: 2\nb: ü\n', '# é\na: 2\n'],
  json: ['// é\n{\n "a": 1\n}\n', '// é\n{\n "a": 2,\n "b": "ü"\n}\n', '// é\n{\n "a": 2\n}\n'],
  toml: ['# é\na = 1\n', '# é\na = 2\nb = "ü"\n', '# é\na = 2\n'],
  ini: ['# é\na = 1\n', '# é\na = 2\nb = ü\n', '# é\na = 2\n'],
  conf: ['# é\na 1\n', '# é\na 2\nb ü\n', '# é\na 2\n'],
};

const windows = { encoding: 'windows-1252' };
const MANNERS = [
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['no last line end', (text) => text.trimEnd()],
  ['CRLF without a last line end', (text) => text.trimEnd().replaceAll('\n', '\r\n')],
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['windows-1252', (text) => Buffer.from(text, 'latin1'), windows],
];

for (const [format, [before, grown, shrunk]] of Object.entries(TEXTS)) {
  cases(
    `shop.${format}`,
    MANNERS.flatMap(([name, saved, options]) => [
      [
        `keys are set with ${name}`,
        saved(before),
        edit((data) => Object.assign(data, { a: 2, b: 'ü' })),
        saved(grown),
        options,
      ],
      [`a key is removed with ${name}`, saved(grown), unset('b'), saved(shrunk), options],
    ]),
  );
}

cases('shop.yaml', [
  ['mixed line ends stay', 'a: 1\r\nb: 1\nc: 1\r\n', set('b', 2), 'a: 1\r\nb: 2\nc: 1\r\n'],
  ['windows-1252 has a euro sign', Buffer.from('a: x\n'), set('a', '€'), Buffer.from('a: \x80\n', 'latin1'), windows],
  ['a code page refuses what it lacks', Buffer.from('a: x\n'), set('a', '日'), refused('save it as UTF-8'), windows],
]);

const rc = { rc: true };
cases('package.json', [
  [
    'only its key is changed',
    '{\n  "v": 1.0,\n  "shop": { "a": 1 }\n}\n',
    set('b', 2),
    '{\n  "v": 1.0,\n  "shop": { "a": 1, "b": 2 }\n}\n',
    rc,
  ],
  ['its key stays a mapping', '{\n  "shop": {\n    "a": 1\n  }\n}\n', unset('a'), '{\n  "shop": {}\n}\n', rc],
]);

cases('.shoprc', [
  ['JSON stays JSON', '{ "a": 1 }\n', set('b', 'x'), '{ "a": 1, "b": "x" }\n', rc],
  ['YAML stays YAML', 'a: 1\n', set('b', 'x'), 'a: 1\nb: x\n', rc],
  ['TOML stays TOML', 'a = "y"\n', set('b', 'x'), 'a = "y"\nb = "x"\n', rc],
  ['INI stays INI', 'a=y\n', set('b', 'x'), 'a=y\nb=x\n', rc],
  ['an empty one is YAML', '', set('a', 1), 'a: 1\n', rc],
  ['so is one of comments', '# none\n', set('a', 1), '# none\na: 1\n', rc],
]);
