// The key, variable or flag that was meant to set a key which is missing.

import { nearestWord, squeeze } from '../../base/suggest.js';
import { isMapping, type KeyPath, valueAt } from '../../base/tree.js';
import { wordsOf } from '../../base/words.js';
import { originOf, showVariable } from '../../context/variables.js';
import { type Assignment, assignmentsIn } from '../../env/overrides/assignment.js';
import {
  type Described,
  describedAt,
  describedKeys,
  describeSchema,
  tellsKeys,
} from '../../env/overrides/json-schema.js';
import { maskKey } from '../../secrets/forms.js';
import { isSlipFor } from '../check/typos.js';
import { explain, graphOf, showOrigin } from '../explain.js';
import type { Origins } from '../loaded.js';

export function typosFor(missing: KeyPath, config: unknown, origins: Origins): string[] {
  const top = describeSchema(origins.context.settings.schema);
  const variables = [...variableTypos(missing, top, origins)];
  return variables.length > 0 ? variables : [...keyTypos(missing, config, top, origins)];
}

/** A key that the JSON Schema lacks is known to be wrong, so any that is near will do. Without one, only an evident slip. */
function isTypo(written: string, meant: string, top: Described): boolean {
  return isSlipFor(written, meant) || (tellsKeys(top) && nearestWord(written, [meant]) !== undefined);
}

/** Whether the JSON Schema or `defaults` has the key. */
function isDeclared(path: KeyPath, top: Described, { context }: Origins): boolean {
  const beside = describedKeys(path.slice(0, -1).reduce(describedAt, top));
  return beside.includes(String(path.at(-1))) || valueAt(context.settings.defaults, path) !== undefined;
}

/** The typo may be in the key itself, or in a section above it. */
function* keyTypos(missing: KeyPath, config: unknown, top: Described, origins: Origins): Generator<string> {
  for (const [depth, meant] of missing.entries()) {
    const [above, below] = [missing.slice(0, depth), missing.slice(depth + 1)];
    const holder = valueAt(config, above);
    for (const key of isMapping(holder) ? Object.keys(holder) : []) {
      const path = [...above, key];
      const lacksSpace = key.startsWith(`${meant}:`) && valueAt(holder, [key]) === null;
      const isMisspelt = key !== meant && isTypo(key, meant, top) && valueAt(holder, [key, ...below]) !== undefined;
      const [origin] =
        (lacksSpace || isMisspelt) && !isDeclared(path, top, origins) ? explain(graphOf(origins), path) : [];
      if (origin && lacksSpace) yield `${showOrigin(origin)} lacks the space after ${meant}:`;
      else if (origin) yield `${showOrigin(origin)} has ${maskKey(key)}; did you mean ${meant}?`;
    }
  }
}

/** A misspelt name has lost its levels too, as `db_pasword` has. So where a section is missing, its keys are tried. */
function* variableTypos(missing: KeyPath, top: Described, origins: Origins): Generator<string> {
  const inner = describedKeys(missing.reduce(describedAt, top)).map((key) => [...missing, key]);
  for (const assignment of assignmentsIn(origins.layers)) {
    const { path, match } = assignment;
    if (match.mapped || match.variable.flag?.isSetting || isDeclared(path, top, origins)) continue;
    const written = squeeze(path.join(''));
    const meant = [missing, ...inner].find((each) => {
      const section = squeeze(each.slice(0, -1).join(''));
      if (written.startsWith(section)) return isTypo(written.slice(section.length), String(each.at(-1)), top);
      return isSlipFor(written, squeeze(each.join('')));
    });
    const right = meant && nameFor(meant, assignment, origins);
    const given = showOrigin({ ...originOf(match.variable), value: undefined });
    if (right && right !== showVariable(match.variable)) yield `${given} is set; did you mean ${right}?`;
  }
}

function nameFor(path: KeyPath, { match }: Assignment, { context }: Origins): string {
  if (match.variable.flag) return `--${path.join('.')}`;
  const name = path.map((key) => wordsOf(key).toUpperCase()).join('__');
  return `$${context.settings.envOverrides?.prefix}${name}${match.fromFile ? '_FILE' : ''}`;
}
