import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jail, SEEDED } from '../../jail.js';
import { cases, edit, set } from './cases.js';

const reverse = edit(({ l }) => l.reverse());

cases('shop.yaml', [
  [
    'items move with their comments',
    'l:\n  - a # 1\n  # on b\n  - "b" # 2\n',
    reverse,
    'l:\n  # on b\n  - "b" # 2\n  - a # 1\n',
  ],
  [
    'mappings move whole',
    'l:\n- a: 1.0 # x\n  b: 2\n- c: |\n    text\n',
    reverse,
    'l:\n- c: |\n    text\n- a: 1.0 # x\n  b: 2\n',
  ],
  ['on one line, the comment is that of the list', 'l: [1.0, "b"] # x', reverse, 'l: ["b", 1.0] # x'],
  [
    'items may come and go too',
    'l:\n- c # 3\n- x\n- a # 1\n',
    set('l', ['a', 'b', 'c', 'd']),
    'l:\n- a # 1\n- b\n- c # 3\n- d\n',
  ],
  ['a copy of an item is no move', 'l:\n- a # 1\n- b # 2\n', set('l.0', 'b'), 'l:\n- b # 1\n- b # 2\n'],
  ['an anchor stays before its alias', 'l:\n- &x a\n- b\nm: *x\n', reverse, 'l:\n- b\n- &x a\nm: *x\n'],
  [
    'a list inside an item',
    'm:\n- l:\n  - a # 1\n  - b\n',
    edit(({ m }) => m[0].l.reverse()),
    'm:\n- l:\n  - b\n  - a # 1\n',
  ],
]);
cases('shop.json', [
  ['commas stay', '{"l": [\r\n  1, // a\r\n  2 /* b */\r\n]}', reverse, '{"l": [\r\n  2, /* b */\r\n  1 // a\r\n]}'],
]);
cases('shop.toml', [
  ['items move with their comments', 'l = [\n  1, # a\n  2, # b\n]\n', reverse, 'l = [\n  2, # b\n  1, # a\n]\n'],
  [
    'tables move with theirs',
    '# a\n[[l]]\nn = 1\n[l.x]\ny = 1\n\n[[l]]\nn = 2 # b\n',
    reverse,
    '[[l]]\nn = 2 # b\n\n# a\n[[l]]\nn = 1\n[l.x]\ny = 1\n',
  ],
]);
cases('shop.ini', [['items move with their comments', 'l[] = a ; 1\nl[] = b\n', reverse, 'l[] = b\nl[] = a ; 1\n']]);
cases('shop.conf', [['items move with their comments', 'l a # 1\nm 0\nl b\n', reverse, 'l b\nm 0\nl a # 1\n']]);

test('however a list is shuffled and changed, each item that stays keeps its comment', async () => {
  const { finder, write, at } = jail();
  const words = fc.shuffledSubarray([...'abcdefg'], { minLength: 1 });
  const property = fc.asyncProperty(words, words, async (before, after) => {
    write('shop.yaml', `l:\n${before.map((word) => `  - ${word} # on ${word}\n`).join('')}`);
    const shop = finder();
    await shop.set('l', after);
    const lines = fs.readFileSync(at('shop.yaml'), 'utf8').split('\n');
    expect(shop.load().l).toEqual(after);
    expect(lines).toEqual(
      expect.arrayContaining(after.filter((word) => before.includes(word)).map((word) => `  - ${word} # on ${word}`)),
    );
  });
  await fc.assert(property, { ...SEEDED, numRuns: 100 });
});
