import { ConfigError, loadFiles } from 'confind';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jail, SEEDED } from '../jail.js';

const COMMON = [
  'a',
  'b',
  '1',
  '0',
  ' ',
  '\n',
  '\n',
  '"',
  "'",
  '\\',
  '#',
  '=',
  '__proto__',
  'é',
  '\u00a0',
  '\u2028',
  '😀',
];
const TOKENS = {
  conf: [
    '<a>',
    '</a>',
    '<a b>',
    '<a/>',
    '<',
    '>',
    '<<',
    '<<include ',
    '>>',
    '/*',
    '*/',
    '[',
    ']',
    '$a',
    '${',
    '*',
    '{',
  ],
  ini: ['[', ']', '[a]', '[a b]', '[_]', ';', ' ; ', 'a=1'],
  pl: [
    '{',
    '}',
    '{a=>',
    '[',
    ']',
    '(',
    ')',
    '=>',
    ',',
    'q',
    'qw',
    '<<a',
    '**',
    '-',
    '.',
    '/',
    '%',
    '0x',
    '_',
    '1e999',
    '\\x{',
    'undef',
  ],
  xml: [
    '<a>',
    '</a>',
    '<a name="a"/>',
    '<anon>',
    '</anon>',
    '&a;',
    '<!DOCTYPE a [<!ENTITY a "&a;">]>',
    '<![CDATA[',
    ']]>',
  ],
  json: ['{', '}', '[', ']', ':', ',', '//', '/*', '*/', 'null', '-', '0x', '9007199254740993'],
};

test.each(Object.keys(TOKENS))('any %s gives data or a ConfigError of our own making', (extension) => {
  const { write, at } = jail();
  const file = `shop.${extension}`;
  const soup = fc
    .array(fc.constantFrom(...COMMON, ...TOKENS[extension]), { maxLength: 25 })
    .map((parts) => parts.join(''));
  const property = fc.property(
    fc.oneof({ weight: 9, arbitrary: soup }, fc.uint8Array()),
    fc.boolean(),
    (content, on) => {
      write(file, content);
      try {
        const conf = { interpolateVars: on, mergeDuplicateBlocks: on };
        expect(Object.getPrototypeOf(loadFiles([at(file)], { driver: { conf } })[0].config)).toBe(Object.prototype);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        // A cause would be a parser's crash that was merely wrapped.
        expect([error.file, error.cause]).toEqual([at(file), undefined]);
      }
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

const entries = (mapping, write) =>
  Object.entries(mapping)
    .map(([key, value]) => write(key, value))
    .join('');
const isSection = (value) => typeof value === 'object';
const scalar = (quote) => (value) => (typeof value === 'string' ? quote(value) : String(value));

const conf = (tree) =>
  entries(tree, (key, value) =>
    isSection(value)
      ? `<${key}>\n${conf(value)}</${key}>\n`
      : `${key} ${scalar((text) => `"${text.replace(/[\\"#$]/g, '\\$&')}"`)(value)}\n`,
  );
const xml = (tree) =>
  entries(
    tree,
    (key, value) =>
      `<${key}>${isSection(value) ? xml(value) : scalar((text) => `<![CDATA[${text}]]>`)(value)}</${key}>`,
  );
const perl = (tree) =>
  `{${entries(tree, (key, value) => `${key} => ${isSection(value) ? perl(value) : scalar((text) => `'${text.replace(/[\\']/g, '\\$&')}'`)(value)},\n`)}}`;
const yaml = (tree, indent = '') =>
  entries(
    tree,
    (key, value) =>
      `${indent}${key}: ${isSection(value) ? `\n${yaml(value, `${indent}  `)}` : `${JSON.stringify(value)}\n`}`,
  );
const sections = (joiner, quote) =>
  function write(tree, path = []) {
    const values = entries(tree, (key, value) => (isSection(value) ? '' : `${key} = ${scalar(quote)(value)}\n`));
    const inner = entries(tree, (key, value) => (isSection(value) ? write(value, [...path, key]) : ''));
    return (path.length > 0 ? `[${path.join(joiner)}]\n` : '') + values + inner;
  };

const WRITERS = {
  json: JSON.stringify,
  yaml,
  toml: sections('.', JSON.stringify),
  ini: sections(' ', (text) => `'${text}'`),
  conf,
  xml: (tree) => `<config>${xml(tree)}</config>`,
  pl: perl,
};

test('one tree, written in each format, reads back the same', () => {
  const { write, at } = jail();
  const text = fc
    .string({ unit: fc.constantFrom(...'ab05 "\\#;=$@<&/.é😀'), minLength: 1 })
    .filter((value) => value.trim() !== '');
  // Perl has no booleans.
  const leaf = fc.oneof(
    text,
    fc.constantFrom('007', 'true', '12'),
    fc.integer(),
    fc.integer().map((n) => n / 8),
  );
  const level = (value) => fc.dictionary(fc.constantFrom('a', 'b', 'max_idle', 'Db'), value, { minKeys: 1 });
  const tree = level(fc.oneof(leaf, level(fc.oneof(leaf, level(leaf)))));
  const property = fc.property(tree, (data) => {
    for (const [extension, writer] of Object.entries(WRITERS)) {
      write(`shop.${extension}`, writer(data));
      expect(loadFiles([at(`shop.${extension}`)])[0].config, extension).toEqual(data);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 150 });
});
