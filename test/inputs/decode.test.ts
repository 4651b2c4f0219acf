import { describe, expect, test } from 'vitest';
import { failure, load, read, saying } from '../jail.js';

const SAMPLES = {
  yaml: '# note\nplace:\n  town: Malmö\n  zip: 211\n',
  json: '{\n  "place": { "town": "Malmö", "zip": 211 }\n}\n',
  toml: '[place]\ntown = "Malmö"\nzip = 211\n',
  ini: '[place]\ntown = Malmö\nzip = 211\n',
  conf: '<place>\n  town Malmö\n  zip 211\n</place>\n',
  xml: '<c>\n  <place town="Malmö"><zip>211</zip></place>\n</c>\n',
  pl: "{\n  place => { town => 'Malmö', zip => 211 },\n}\n",
};
const expected = { place: { town: 'Malmö', zip: 211 } };
const utf16 = (text) => Buffer.from(text, 'utf16le');

const SAVES = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'trailing spaces': (text) => text.replaceAll('\n', ' \t\n'),
  'no final newline': (text) => text.trimEnd(),
};

describe.each(Object.entries(SAMPLES))('%s', (extension, text) => {
  test.each(Object.keys(SAVES))('reads the same with %s', (way) => {
    expect(read(extension.toUpperCase(), SAVES[way](text))).toEqual(expected);
  });

  test('a code page is an error with its line, until it is named', () => {
    const bytes = Buffer.from(text, 'latin1');
    const line = text.split('\n').findIndex((each) => each.includes('ö')) + 1;
    expect(failure(() => read(extension, bytes))).toMatchObject({
      code: 'ENCODING',
      line,
      message: saying('encoding option'),
    });
    expect(read(extension, bytes, { encoding: 'windows-1252' })).toEqual(expected);
  });

  test('UTF-16 without a mark is named as the cause', () => {
    expect(failure(() => read(extension, utf16(text.replace('ö', 'o')))).message).toContain('UTF-16');
  });

  test('no-break spaces give the same result, or are named as the cause', () => {
    const pasted = text.replaceAll(' ', '\u00a0');
    if (['yaml', 'toml', 'xml'].includes(extension))
      expect(failure(() => read(extension, pasted)).message).toContain('no-break');
    else expect(read(extension, pasted)).toEqual(expected);
  });

  test('a Markdown fence is named as the cause', () => {
    expect(failure(() => read(extension, `\`\`\`${extension}\n${text}\`\`\`\n`))).toMatchObject({
      line: 1,
      message: saying('fence'),
    });
  });

  test('an empty file is an empty mapping', () => {
    expect(read(extension, ' \n')).toEqual({});
  });
});

test('windows-1252 keeps € and curly quotes, and a mark wins over the option', () => {
  const files = { 'shop.ini': Buffer.from([0x61, 0x3d, 0x80, 0x93]), 'shop_local.ini': '\ufeffb=ö' };
  expect(load(files, { encoding: 'windows-1252' })).toEqual({ a: '€“', b: 'ö' });
});

test('a real U+FFFD is text, and a cut-off character is not', () => {
  expect(read('ini', 'a=\ufffd')).toEqual({ a: '\ufffd' });
  expect(failure(() => read('ini', Buffer.from('\na=ö').subarray(0, -1)))).toMatchObject({
    code: 'ENCODING',
    line: 2,
    column: 3,
  });
});

test("XML's declared encoding is honoured", () => {
  const declaring = (label) => Buffer.from(`<?xml version="1.0" encoding="${label}"?>${SAMPLES.xml}`, 'latin1');
  expect(read('xml', declaring('ISO-8859-1'))).toEqual(expected);
  expect(failure(() => read('xml', declaring('EBCDIC'))).code).toBe('ENCODING');
});
