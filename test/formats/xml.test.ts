import { expect, test } from 'vitest';
import { failure, read, saying } from '../jail.js';

test.each([
  ['<c n="1"><a>x<!-- c -->&lt;</a><b><![CDATA[5]]></b><e/><z>007</z></c>', { n: 1, a: 'x<', b: '5', e: {}, z: '007' }],
  ['<c><p>1</p><p u="s">2</p></c>', { p: [1, { u: 's', content: 2 }] }],
  ['<c><u id="1" r="a"/><u><key>k</key></u></c>', { u: { 1: { r: 'a' }, k: {} } }],
  [
    '<c><x name="n" v="1"><y name="m"/></x><view v="1"/></c>',
    { x: { n: { v: 1, y: { name: 'm' } } }, view: [{ v: 1 }] },
  ],
  ['<c><l><anon>1</anon><anon>2</anon></l></c>', { l: [[1, 2]] }],
  ['<!DOCTYPE c [<!ENTITY r "/srv"><!ENTITY l "&r;/log">]><c><p>&l;</p></c>', { p: '/srv/log' }],
  ['<?xml version="1.0"?>\n<!-- nothing -->\n', {}],
  ['<c on="True"><u name="TRUE"/><u name="b"/></c>', { on: true, u: { TRUE: {}, b: {} } }],
])('reads %s', (text, expected) => {
  expect(read('xml', text)).toEqual(expected);
});

test.each([
  ['<c>\n<a>x&SECRET;</a></c>', "entity isn't defined"],
  ['<c>\n<a>x<SECRET</a></c>', 'unclosed start tag'],
  ['<!DOCTYPE c [<!ENTITY e SYSTEM "shop.xml">]>\n<c><a>&e;</a></c>', "entity isn't defined"],
])('refuses %j', (text, reason) => {
  expect(failure(() => read('xml', text))).toMatchObject({ code: 'PARSE', line: 2, message: saying(reason) });
});

test('an entity whose own text is broken is PARSE', () => {
  const text = '<!DOCTYPE c [<!ENTITY e "&SECRET;">]><c><a>&e;</a></c>';
  expect(failure(() => read('xml', text))).toMatchObject({ code: 'PARSE', message: saying('broken or external') });
});
