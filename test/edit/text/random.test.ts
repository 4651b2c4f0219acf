import fs from 'node:fs';
import toml from '@iarna/toml';
import ini from 'ini';
import json5 from 'json5';
import { expect, test } from 'vitest';
import yaml from 'yaml';
import { jail, SEEDED } from '../../jail.js';
import {
  confLines,
  createDice,
  iniLines,
  isContainer,
  isMapping,
  jsonLines,
  type Line,
  tomlLines,
  yamlLines,
} from './documents.js';

const RUNS = 200;
const AWKWARD = [
  ' a',
  'a # b',
  'a;b',
  'a: b',
  'a = b',
  "it's",
  'say "a" ',
  '[a]',
  '{a}, b',
  '- a',
  '<a>',
  'C:\\a',
  '*a',
  'é日',
  '//',
];
const LINES = ['a\nb = 1\n[c]\n</d>\ne: ', 'a\n\n# b'];

const tree = (dice, depth, leaf) =>
  dice.below(12) || depth < 2 || !leaf ? dice.tree(depth, leaf) : dice.pick([{}, []]);
const pairOrList = (dice, leaf) => (dice.below(4) ? leaf() : dice.some(3, leaf));
const confValue = (dice, depth, leaf = dice.scalar) =>
  depth > 0 && !dice.below(3) ? dice.mapping(() => confValue(dice, depth - 1, leaf)) : pairOrList(dice, leaf);

/** `value` makes one that the format can hold, `depth` levels above its deepest. `read` is another project's parser. */
const FORMATS = {
  yaml: { lines: yamlLines, value: tree, read: (text) => yaml.parse(text), texts: [...AWKWARD, ...LINES, 'a\r\t\0'] },
  json5: { lines: jsonLines, value: tree, read: json5.parse, texts: [...AWKWARD, ...LINES, 'a\u2028'] },
  toml: {
    lines: tomlLines,
    value: tree,
    // That reader refuses CRLF after a comment.
    read: (text) => toml.parse(text.replaceAll('\r\n', '\n')),
    texts: [...AWKWARD, ...LINES, `'''"""`, 'a\r\t\0'],
  },
  ini: {
    lines: iniLines,
    value: (dice, depth, leaf = dice.scalar) =>
      depth === 3 && dice.below(2) ? dice.mapping(() => pairOrList(dice, leaf)) : pairOrList(dice, leaf),
    // That reader has no numbers and no comment after quotes, and takes what is in double quotes for JSON.
    read: (text) => JSON.parse(JSON.stringify(ini.parse(text.replace(/ ; c\d+/g, ''))).replace(/"(\d+)"/g, '$1')),
    texts: AWKWARD.filter((text) => !/["\\]/.test(text)),
    hasFlatLists: true,
  },
  conf: { lines: confLines, value: confValue, texts: [...AWKWARD, ...LINES], hasFlatLists: true },
};

function containersOf(value, path = []) {
  if (!isContainer(value)) return [];
  return [[value, path], ...Object.entries(value).flatMap(([key, item]) => containersOf(item, [...path, key]))];
}

/** Changes up to three mappings or lists of the data, and gives the paths that the changed entries had. */
function changeAtRandom(dice, format, data): string[][] {
  const leaf = () => (dice.below(2) ? dice.scalar() : dice.word(dice.pick(format.texts)));
  const containers = containersOf(data);
  return [...new Set(dice.some(1, () => dice.pick(containers)))].map(([holder, path]) => {
    const isList = Array.isArray(holder);
    const make = () => (isList && format.hasFlatLists ? leaf() : format.value(dice, 3 - path.length, leaf));
    // An array of tables that gains anything else has to be written anew.
    const value = isList && holder.every(isMapping) ? dice.mapping(make) : make();
    const key = dice.pick(Object.keys(holder));
    const action = dice.pick(['set', 'add', 'remove']);
    if (action === 'set') holder[key] = value;
    else if (action === 'remove' && isList) holder.splice(key, 1);
    else if (action === 'remove') delete holder[key];
    else if (isList) holder.splice(dice.below(holder.length + 1), 0, value);
    else holder[dice.word(format.hasFlatLists ? 'k' : dice.pick(['k', 'k', ...format.texts]))] = value;
    return [...path, action === 'add' ? 'new' : key];
  });
}

/** The lines of entries that were left alone, and that are not in the text in their old order. */
function movedLines(lines: Line[], changed: string[][], text: string): string[] {
  const leadsTo = (a, b) => a.every((key, index) => key === b[index]);
  const isLeftAlone = ({ path, loose }) =>
    !changed.some((each) => leadsTo(each, path) || (!loose && leadsTo(path, each)));
  // A neighbour may gain or lose a comma, or the dash of the item that it is in.
  const bare = (line) =>
    line.replace(/^[- ]*-(?= |$)/, (dashes) => ' '.repeat(dashes.length)).replace(/,(?= [#/]|$)/, '');
  const now = text.split(/\r?\n/).map(bare);
  let next = 0;
  return lines
    .filter(isLeftAlone)
    .filter(({ text }) => !/^[- ]*-$/.test(text))
    .map(({ text }) => bare(text))
    .filter((line) => {
      const found = now.indexOf(line, next);
      if (found >= 0) next = found + 1;
      return found < 0;
    });
}

test.each(Object.entries(FORMATS))(
  'random edits of %s give the data and move nothing else',
  async (extension, format) => {
    const dice = createDice(SEEDED.seed);
    const { at, write, finder } = jail();
    const name = `shop.${extension}`;
    const refusals = [];
    for (let run = 0; run < RUNS; run++) {
      const data = dice.mapping(() => format.value(dice, 3));
      const lines = format.lines(dice, data);
      const lineEnd = dice.pick(['\n', '\n', '\r\n']);
      const before = lines.map(({ text }) => text).join(lineEnd) + dice.pick([lineEnd, lineEnd, '']);
      write(name, before);
      expect(finder({ macros: false }).load(), before).toEqual(data);

      const changed = changeAtRandom(dice, format, data);
      const replaceAll = (old) => {
        for (const key of Object.keys(old)) delete old[key];
        Object.assign(old, data);
      };
      const error = await finder({ macros: false })
        .edit(replaceAll)
        .then(
          () => undefined,
          (reason) => reason,
        );
      const after = fs.readFileSync(at(name), 'utf8');
      const story = `${before}\n→ ${JSON.stringify(data)} →\n${error?.message ?? after}\n`;
      if (error) {
        expect([error.code, after], story).toEqual(['WRITE', before]);
        refusals.push(story);
        continue;
      }
      expect(finder({ macros: false }).load(), story).toEqual(data);
      if (format.read) expect(JSON.parse(JSON.stringify(format.read(after))), story).toEqual(data);
      expect(movedLines(lines, changed, after), story).toEqual([]);
    }
    expect(refusals.length, refusals.slice(0, 3).join('\n')).toBeLessThanOrEqual(RUNS / 100);
  },
);
