// Random documents of each format, with comments and in mixed styles.

/** A line belongs to the entry at `path`. A `loose` one, a comment or a blank line, lies inside that entry. */
export interface Line {
  text: string;
  path: string[];
  loose?: boolean;
}

export const isContainer = (value) => typeof value === 'object' && value !== null;
export const isMapping = (value) => isContainer(value) && !Array.isArray(value);
const isFilled = (value) => isContainer(value) && Object.keys(value).length > 0;

/** Each key, value and comment has a number of its own, so no two lines are alike. */
export function createDice(seed: number) {
  let [state, count] = [seed, 0];
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const pick = (choices) => choices[below(choices.length)];
  const some = (least, make) => Array.from({ length: least + below(3) }, make);
  const word = (letter) => `${letter}${++count}`;
  const scalar = () => (below(3) ? word('v') : ++count);
  const mapping = (make) => Object.fromEntries(some(1, () => [word('k'), make()]));
  const tree = (depth, leaf = scalar) => {
    const inner = () => tree(depth - 1, leaf);
    const kinds = [leaf, leaf, () => mapping(inner), () => some(1, inner), () => some(1, () => mapping(inner))];
    return depth > 0 ? pick(kinds)() : leaf();
  };
  const after = (sign) => (below(4) ? '' : ` ${sign} ${word('c')}`);
  const above = (sign, indent, path): Line[] =>
    below(4) ? [] : [{ text: pick(['', `${indent}${sign} ${word('c')}`]), path, loose: true }];
  const quoted = (value, quotes) => {
    const quote = typeof value === 'string' ? pick(quotes) : '';
    return quote + value + quote;
  };
  return { below, pick, some, word, scalar, mapping, tree, after, above, quoted };
}

function inline(dice, value, quotes, entry): string {
  if (!isContainer(value)) return dice.quoted(value, quotes);
  const texts = Object.entries(value).map(
    ([key, item]) => (Array.isArray(value) ? '' : entry(key)) + inline(dice, item, quotes, entry),
  );
  return Array.isArray(value) ? `[${texts.join(', ')}]` : `{ ${texts.join(', ')} }`;
}

export function yamlLines(dice, holder, path = [], indent = ''): Line[] {
  return Object.entries(holder).flatMap(([key, value]) => {
    const isItem = Array.isArray(holder);
    const lead = indent + (isItem ? '-' : `${key}:`);
    const own = [...path, key];
    const line = (text) => ({ text, path: own });
    const before = dice.above('#', indent, path);
    if (typeof value === 'string' && !dice.below(6))
      return [...before, line(`${lead} ${dice.pick('|>')}-${dice.after('#')}`), line(`${indent}   ${value}`)];
    if (!isFilled(value) || !dice.below(4))
      return [
        ...before,
        line(`${lead} ${inline(dice, value, ['', '', '"', "'"], (name) => `${name}: `)}${dice.after('#')}`),
      ];
    const step = isItem ? '  ' : dice.pick(['  ', '    ', Array.isArray(value) ? '' : ' ']);
    const [first, ...rest] = yamlLines(dice, value, own, indent + step);
    if (isItem && !first.loose && dice.below(4))
      return [...before, { ...first, text: `${lead} ${first.text.trimStart()}` }, ...rest];
    return [...before, line(lead + dice.after('#')), first, ...rest];
  });
}

export function jsonLines(dice, value, path = [], indent = '', lead = '', comma = ''): Line[] {
  const keyText = (key) => `${dice.quoted(key, ['"', '"', "'", ''])}: `;
  const line = (text) => ({ text: indent + text + dice.after('//'), path });
  if (!isFilled(value) || !dice.below(5)) return [line(lead + inline(dice, value, ['"', "'"], keyText) + comma)];
  const isList = Array.isArray(value);
  const inside = Object.entries(value).flatMap(([key, item], index, { length }) => [
    ...dice.above('//', `${indent}  `, path),
    ...jsonLines(
      dice,
      item,
      [...path, key],
      `${indent}  `,
      isList ? '' : keyText(key),
      index < length - 1 ? ',' : dice.pick(['', ',']),
    ),
  ]);
  return [line(lead + (isList ? '[' : '{')), ...inside, line((isList ? ']' : '}') + comma)];
}

export function tomlLines(dice, table, path = [], name = ''): Line[] {
  const text = (value) => inline(dice, value, ['"', "'", '"""'], (key) => `${key} = `);
  const pairLines = (key, value, own): Line[] => {
    if (isMapping(value) && dice.below(2))
      return Object.entries(value).flatMap(([inner, item]) => pairLines(`${key}.${inner}`, item, [...own, inner]));
    if (!Array.isArray(value) || dice.below(2))
      return [{ text: key + dice.pick([' = ', '=']) + text(value) + dice.after('#'), path: own }];
    const items = value.map((item, index) => ({
      text: `  ${text(item)},${dice.after('#')}`,
      path: [...own, `${index}`],
    }));
    return [{ text: `${key} = [`, path: own }, ...items, { text: ']', path: own }];
  };
  const section = (header, value, own, inner): Line[] => {
    const mayBeImplied = !header.startsWith('[[') && dice.below(2);
    const lines = tomlLines(dice, value, own, `${inner}.`);
    const isImplied = mayBeImplied && lines.find(({ loose }) => !loose).text.startsWith('[');
    return isImplied ? lines : [{ text: header + dice.after('#'), path: own }, ...lines];
  };
  const [pairs, sections] = [[], []];
  for (const [key, value] of Object.entries(table)) {
    const [own, inner] = [[...path, key], name + key];
    if (!(Array.isArray(value) ? value.every(isMapping) : isMapping(value)) || !dice.below(3))
      pairs.push(...dice.above('#', '', path), ...pairLines(key, value, own));
    else if (isMapping(value)) sections.push(...dice.above('#', '', path), ...section(`[${inner}]`, value, own, inner));
    else sections.push(...value.flatMap((item, index) => section(`[[${inner}]]`, item, [...own, `${index}`], inner)));
  }
  return [...pairs, ...sections];
}

export function iniLines(dice, section, path = []): Line[] {
  const pair = (key, value, own) => ({
    text:
      key +
      dice.pick([' = ', '=']) +
      dice.quoted(value, ['', '', '"']) +
      (typeof value === 'number' ? dice.after(';') : ''),
    path: own,
  });
  const entries = Object.entries(section).sort(([, a], [, b]) => Number(isMapping(a)) - Number(isMapping(b)));
  return entries.flatMap(([key, value]) => {
    const own = [...path, key];
    const before = dice.above(dice.pick(';#'), '', path);
    if (isMapping(value)) return [...before, { text: `[${key}]`, path: own }, ...iniLines(dice, value, own)];
    if (!Array.isArray(value)) return [...before, pair(key, value, own)];
    return [...before, ...value.map((item, index) => pair(`${key}[]`, item, [...own, `${index}`]))];
  });
}

export function confLines(dice, block, path = [], indent = ''): Line[] {
  const entry = (key, value, own): Line[] => {
    const line = (text) => ({ text: indent + text, path: own });
    if (Array.isArray(value)) return value.flatMap((item, index) => entry(key, item, [...own, `${index}`]));
    if (isMapping(value))
      return [line(`<${key}>${dice.after('#')}`), ...confLines(dice, value, own, `${indent}  `), line(`</${key}>`)];
    if (typeof value === 'string' && !dice.below(8))
      return [line(`${key} <<EOT${dice.after('#')}`), line(value), line('EOT')];
    return [line(key + dice.pick([' ', ' = ', '=', '\t']) + dice.quoted(value, ['', '"']) + dice.after('#'))];
  };
  return Object.entries(block).flatMap(([key, value]) => [
    ...dice.above('#', indent, path),
    ...entry(key, value, [...path, key]),
  ]);
}
