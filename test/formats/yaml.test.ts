import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, jail, read, SEEDED, saying } from '../jail.js';

test.each([
  ['a: 2031-04-05\nb: no\nc: 0640\nd: -007', { a: '2031-04-05', b: 'no', c: '0640', d: '-007' }],
  ['a: 0\nb: 0x10\nc: 0o17\nd: 1e3\ne: ~\nf: True', { a: 0, b: 16, c: 15, d: 1000, e: null, f: true }],
  [
    'a: 9007199254740993\nb: -0x1\nc: 0xFFFFFFFFFFFFFFFF',
    { a: '9007199254740993', b: '-0x1', c: '18446744073709551615' },
  ],
  ['1.10: a\n0x1F: b\nTrue: c\nl: [1.10, {1.0: 1.0}]', { '1.10': 'a', '0x1F': 'b', True: 'c', l: [1.1, { '1.0': 1 }] }],
  ['a: &a {x: 1, y: 1}\nb: {y: 2, <<: *a}', { a: { x: 1, y: 1 }, b: { y: 2, x: 1 } }],
  ['a: {x: 1}\n---\n---\na: {y: 2}', { a: { x: 1, y: 2 } }],
  ['a: 5\u00a0kg\nb: "\u00a0"', { a: '5\u00a0kg', b: '\u00a0' }],
  ['a: [\n  1,\n]\nb:\n  c: {\nd: it\'s,\n  e: "]"  # ]\n  }', { a: [1], b: { c: { d: "it's", e: ']' } } }],
  ["a:\n  - k: &x \"one\ntwo\"\n  - 'it''s\n\nok'", { a: [{ k: 'one two' }, "it's\nok"] }],
  ['t: |\n  it\'s [\n  "open\np: plain\n  "more\nl: [\n]', { t: 'it\'s [\n"open\n', p: 'plain "more', l: [] }],
  ['l:\n  [\n1\n]\n---\n"m": {\n}', { l: [1], m: {} }],
  ['# nothing', {}],
  ['---\n~', {}],
])('reads %j', (text, expected) => {
  expect(read('yaml', text)).toEqual(expected);
});

test.each([
  ['a: SECRET\n\tb: 1', 2, 'a tab is used'],
  ['a: *SECRET', 1, 'quote a value that starts with *'],
  ['a: !SECRET', 1, 'quote a value that starts with !'],
  ['a: 1\nb: !SECRET db', 2, 'tags are not supported, though a loader'],
  ['a: [SECRET,\nb: 2', 1, 'never closed'],
  ['a: 1\nb: "SECRET\nc: 2', 2, 'never closed'],
  ['a: SECRET\na: 2', 2, 'duplicated'],
  ['a:\n\u00a0\u00a0b: SECRET', 2, 'no-break space'],
  ['a:\n  b:\u00a0SECRET', 2, 'no-break space'],
  ['a: 1\u00a0', 1, 'no-break space'],
  ['```yaml\na: SECRET\n```', 1, 'Markdown fence'],
  ['- SECRET\n---\na: 1', undefined, 'the top level is a list'],
])('refuses %j', (text, line, reason) => {
  const error = failure(() => read('yaml', text));
  expect([error.code, error.line, error.message]).toEqual(['PARSE', line, saying(reason)]);
});

test('a message starts with file, line and column', () => {
  const error = failure(() => read('yaml', 'a:\n\tb: 1'));
  expect(error.message).toBe(`${error.file}:2:1: a tab is used for indentation; YAML needs spaces`);
});

test('an error in a line that lacked indentation has its true column', () => {
  expect(failure(() => read('yaml', 'a:\n  b: [\n1, *SECRET\n]'))).toMatchObject({ line: 3, column: 5 });
});

test('flow collections and strings read the same however little they are indented', () => {
  const word = fc.constantFrom('a', "it's", 'x: y', '# no', '[', '}', '"', 'a\\b', '- c', 'two\nlines');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(word, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const { finder, write } = jail();
  const property = fc.property(value, value, word, (first, second, text) => {
    const flat = (data) => JSON.stringify(data, null, 1).replace(/^ +/gm, '');
    write(
      'shop.yaml',
      `a:\n  t: |-\n    ${text.replace('\n', '\n    ')}\n  l:\n  - k: ${flat(first)}\nb: ${flat(second)}\nz: 1`,
    );
    expect(finder().load()).toEqual({ a: { t: text, l: [{ k: first }] }, b: second, z: 1 });
  });
  fc.assert(property, SEEDED);
});

test.each([
  'a: "SECRET\n---\nb: 1"',
  "a: 'SECRET\nmore\n--- # c\nb: it'",
  'a: "SECRET\nmore\n...\n"',
  'a: [SECRET,\nb,\n---\n]',
])('a document ends although %j is open', (text) => {
  expect(failure(() => read('yaml', text))).toMatchObject({ code: 'PARSE', message: saying('document') });
});

const HARMLESS_TAGS = `# {{a}}\nq: "{{a}}"\np: x, {{a}}\ne: <%= a %>\nf:\n  <%= a %>\nt: |\n  {{a}}\n  <% a %>\nm: "x\n  {{a}}"\n`;

test.each([
  'host: {{SECRET}}',
  'host: {{ .Values.SECRET | default "a" }}:80',
  'hosts: [a, {{SECRET}}]',
  '{{SECRET}}: 1',
  '{{- if .SECRET }}\na: 1\n{{- end }}',
  'labels: {{- include "SECRET" . | nindent 2 }}\n  a: 1',
  '{% if SECRET %}\na: 1\n{% endif %}',
  '<% if SECRET %>\na: 1\n<% end %>',
  '<%= SECRET %>\na: 1',
  'a: <%= SECRET ? 1 : 2 %>',
  'a: "<%= ENV["SECRET"] %>"',
])('%j is named as a template, at its line', (text) => {
  const error = failure(() => read('yaml', `${HARMLESS_TAGS}${text}\nz: 1`));
  expect(error).toMatchObject({ code: 'PARSE', line: 12, message: saying('template') });
});

test('template tags that are valid YAML are text, and are not blamed for another fault', () => {
  expect(read('yaml', HARMLESS_TAGS)).toMatchObject({ q: '{{a}}', e: '<%= a %>' });
  const error = failure(() => read('yaml', `${HARMLESS_TAGS}q: "{{a}}"`));
  expect(error).toMatchObject({ line: 12, message: saying('duplicated') });
});

test.each([
  ['a: 1\nkeep:SECRET\nb: 1\n', 2],
  ['a: 1\nkeep:2\n', 2],
  ['keep:2\n\n# c\nb: 1\n', 1],
  ['a: 1\nkeep:2\nmore:3\nb: 1\n', 2],
  ['db:\n  keep:2\n  b: 1\n', 2],
  ['db:\n  b: 1\n  keep:2\nc: 1\n', 3],
  ['# c\nkeep:2\n', 2],
])('%j lacks the space after a colon in line %i', (text, line) => {
  const message = expect.stringContaining('a space must follow the colon');
  expect(failure(() => read('yaml', text))).toMatchObject({ code: 'PARSE', line, message });
});

test('a colon inside a text is not blamed for another fault', () => {
  for (const text of ['a: |\n  keep:2\n@b: 1\n', 'a: 1\nl:\n  - web:80\na: 2\n'])
    expect(failure(() => read('yaml', text)).message).not.toContain('space');
});

test.each(['b: 2', '# c\nb: 2', '# c: d', '\nb: 2'])(
  'a byte-order mark before a later line %j is PARSE there',
  (rest) => {
    const message = expect.stringContaining('byte-order mark');
    expect(failure(() => read('yaml', `a: 1\n\ufeff${rest}\n`))).toMatchObject({ code: 'PARSE', line: 2, message });
  },
);

test('a byte-order mark may stand before a later document', () => {
  expect(read('yaml', 'a: 1\n\ufeff---\nb: 2\n')).toEqual({ a: 1, b: 2 });
});
