// Which variables are overrides, and the keys that each of them fits.

import { plainName } from '../../base/environment.js';
import { unlessRefused } from '../../base/errors.js';
import { MAX_DEPTH, tooDeep } from '../../base/limits.js';
import type { Context, Variable } from '../../context/context.js';
import { originOf, variableNamed } from '../../context/variables.js';
import { type Inputs, observe } from '../../inputs/record.js';
import type { VariableSettings } from '../../options/nested.js';
import type { Settings } from '../../options/settings.js';
import { bestFits, type Fit, fitOfPath, isWhole, type KnownKey } from './keys.js';

export interface Match {
  readonly variable: Variable;
  /** Its key, if `map` gives it. */
  readonly mapped?: readonly string[];
  /** Its text names a file, which has the value. */
  readonly fromFile: boolean;
  /** The keys that fit it best. More than one is an error. */
  readonly fits: readonly Fit[];
  /** Set if its key was learned from the schema's output: how it fits without that, and what the output has there. */
  readonly learned?: { readonly plain: Match; readonly output: unknown };
  /** Set if such a key was given up for one that the schema renames: the readings that it had there. */
  readonly respelt?: readonly unknown[];
}

const lazy = {
  flags: (): typeof import('./flags.js') => require('./flags.js'),
};

const FILE = '_FILE';

/** In every tier, those that a higher one hides included. A `trial` leaves out those whose keys are behind an error. */
export function matchVariables(context: Context, top: KnownKey, trial = false): Match[] {
  const { envOverrides, flags } = context.settings;
  const unmatched = [
    ...(envOverrides ? overridingVariables(context, envOverrides) : []),
    ...(flags ? lazy.flags().flagVariables(flags).map(withoutFits) : []),
  ];
  const against = (match: Match): Match => matchAgainst(top, match, context.settings);
  return trial ? unmatched.flatMap((match) => unlessRefused(() => against(match)) ?? []) : unmatched.map(against);
}

function withoutFits(variable: Variable): Match {
  return { variable, fromFile: false, fits: [] };
}

function overridingVariables(context: Context, settings: VariableSettings): Match[] {
  const { map, files } = settings;
  const mapped = [...map].flatMap(([name, path]) => {
    const names = files && !map.has(name + FILE) ? [name, name + FILE] : [name];
    return names.flatMap((each) =>
      inEachTier(context, each).map((variable) => ({ variable, mapped: path, fromFile: each !== name, fits: [] })),
    );
  });
  const prefixed = prefixedNames(context, settings).flatMap((name) => inEachTier(context, name));
  return [...mapped, ...prefixed.map(withoutFits)];
}

export function matchAgainst(top: KnownKey, match: Match, settings: Settings): Match {
  const { variable, mapped } = match;
  if (mapped && mapped.length > MAX_DEPTH) throw tooDeep(originOf(variable));
  if (mapped) return { ...match, fits: [fitOfPath(top, mapped)] };
  if (variable.flag) return { ...match, fits: lazy.flags().fitsOfFlag(top, variable.flag, settings) };
  const { prefix = '', files } = settings.envOverrides as VariableSettings;
  const name = withoutPrefix(variable.name, prefix);
  if (name.split('__').filter(Boolean).length > MAX_DEPTH + 1) throw tooDeep(originOf(variable));
  const fits = bestFits(top, name);
  if (!files || !name.toUpperCase().endsWith(FILE) || fits.some(isWhole)) return { variable, fromFile: false, fits };
  return { variable, fromFile: true, fits: bestFits(top, name.slice(0, -FILE.length).replace(/_$/, '')) };
}

/** Whether the layers or the schema have its key. */
export function isKnown({ fits }: Match): boolean {
  return fits.every(({ key, rest }) => rest.length === 0 && (key.layers !== undefined || key.schema.forms.length > 0));
}

function prefixedNames(context: Context, { prefix, map, files }: VariableSettings): string[] {
  if (prefix === undefined) return [];
  const { prefixes, profile } = context.settings;
  const suffixes = ['CONFIG', 'CONFIG_LOCAL_SUFFIX', ...(profile ? ['CONFIG_PROFILE'] : [])];
  const mapped = [...map.keys()].flatMap((name) => (files ? [name, name + FILE] : name));
  const taken = new Set(
    [...mapped, ...prefixes.flatMap((name) => suffixes.map((suffix) => `${name}_${suffix}`))].map(plainName),
  );
  const inFiles = [...(context.dotenv?.variables.keys() ?? [])].filter((name) => name.startsWith(prefix));
  const names: string[] = [];
  for (const name of [...variableNames(context.inputs, prefix), ...inFiles]) {
    if (!taken.has(plainName(name)) && withoutPrefix(name, prefix) !== '') names.push(name);
    taken.add(plainName(name));
  }
  return names;
}

function variableNames(inputs: Inputs, prefix: string): string[] {
  const look = (): string =>
    Object.keys(inputs.env ?? process.env)
      .filter((name) => plainName(name).startsWith(prefix))
      .sort()
      .join('=');
  return String(observe(inputs, `${prefix}=`, look))
    .split('=')
    .filter(Boolean);
}

function withoutPrefix(name: string, prefix: string): string {
  return name.slice(prefix.length).replace(/^_+/, '');
}

/** Of several lines in one file, the last counts. */
function inEachTier(context: Context, name: string): Variable[] {
  const variables: Variable[] = [];
  for (let variable = variableNamed(context, name); variable; variable = variable.below) {
    if (variable.tier !== variables.at(-1)?.tier) variables.push(variable);
  }
  return variables;
}
