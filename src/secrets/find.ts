// What is secret, for `masked()`, the command and errors alike: by the name of its key, by a pattern of `secrets`, and
// by where it came from. It is a guard against accidents, and no promise.

import { patternsInside } from '../base/patterns.js';
import { isMapping, mapLeaves } from '../base/tree.js';
import type { Context, SecretSource } from '../context/context.js';
import { textOf } from '../context/variables.js';
import { isText } from '../options/rule.js';
import type { Settings } from '../options/settings.js';
import { pieceFinder, SHORTEST } from './copies.js';
import { secretVariableName } from './names.js';
import { isNumberText, type KeyTrail, mapBySecrecy, type Secrecy } from './trail.js';

const lazy = {
  placing: (): typeof import('../read/placing.js') => require('../read/placing.js'),
};

/** The texts of secrets. `weak` has those that only a weak name makes one. */
export interface Secrets {
  readonly strong: ReadonlySet<string>;
  readonly weak: ReadonlySet<string>;
}

/** Those that a load has seen so far, and those in `more`. */
export function findSecrets(context: Context, ...more: unknown[]): Secrets {
  const { settings, notes } = context;
  const secrets = { strong: new Set<string>(), weak: new Set<string>() };
  const note = (leaf: unknown, _: unknown, secrecy: Secrecy): void => {
    if (secrecy && (isText(leaf) || typeof leaf === 'number'))
      secrets[secrecy === 'weak' ? 'weak' : 'strong'].add(String(leaf));
  };
  for (const variable of notes.usedVariables)
    note(textOf(variable), [], secrecyOfVariable(variable.name, textOf(variable), settings));
  const top = topTrail(context);
  for (const source of [...notes.secretSources, ...more.map((data) => ({ data }))])
    mapBySecrecy(source.data, trailOfSource(top, source, settings), note);
  return secrets;
}

/** The texts that an error hides: each secret, weak or not, and each piece that `finalize` may have made of one. */
export function secretsOf(context: Context): Set<string> {
  const { strong, weak } = findSecrets(context);
  const secrets = new Set([...strong, ...weak]);
  if (!context.settings.finalize) return secrets;
  const isPiece = pieceFinder(secrets, SHORTEST);
  for (const { data } of context.notes.secretSources)
    mapLeaves(
      data,
      (leaf) => (isText(leaf) || typeof leaf === 'number') && isPiece(`${leaf}`) && secrets.add(`${leaf}`),
    );
  return secrets;
}

/** The trail at the top level of the config. */
export function topTrail({ settings, notes }: Context): KeyTrail {
  const numbers = new Set([...notes.usedVariables].map(textOf).filter(isNumberText));
  return { path: [], secrecy: false, patterns: settings.secrets, exempt: settings.notSecrets, numbers };
}

/** A pattern with `!` names a key of the config, which a file may spell in another way, or have at another depth. */
function trailOfSource(top: KeyTrail, source: SecretSource, settings: Settings): KeyTrail {
  const trail = { ...top, secrecy: secrecyOfSource(source, settings) };
  const { placing } = source;
  if (!placing || top.exempt.length === 0) return trail;
  const { keys, convertKey } = lazy.placing().placingOf(settings, placing);
  return { ...trail, exempt: keys.reduce(patternsInside, top.exempt), convertKey };
}

/** Why all of it is secret, if it is. */
export function secrecyOfSource({ isSecret, origin, data }: SecretSource, settings: Settings): Secrecy {
  if (isSecret) return 'named';
  const name = origin?.variable ?? origin?.flag;
  return name !== undefined && secrecyOfVariable(name, onlyValueOf(data), settings);
}

export function secrecyOfVariable(variable: string, value: unknown, settings: Settings): Secrecy {
  const name = secretVariableName(variable, settings);
  if (!name || (name.isMeasure && (typeof value === 'number' || isNumberText(value)))) return false;
  return name.isWeak ? 'weak' : 'named';
}

/** The layer of a variable has its value under one key on each level. */
function onlyValueOf(data: unknown): unknown {
  const values = isMapping(data) ? Object.values(data) : [];
  return values.length === 1 ? onlyValueOf(values[0]) : data;
}
