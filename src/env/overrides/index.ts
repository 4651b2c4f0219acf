// Environment overrides. Each variable becomes a layer.

import { plainName } from '../../base/environment.js';
import { ConfigError } from '../../base/errors.js';
import { absolutePath } from '../../base/paths.js';
import { equal, frozenCopy, nestUnder } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { originOfVariable, variableOf } from '../../context/variables.js';
import type { Graph } from '../../expand/graph.js';
import { rootOf } from '../../expand/graph.js';
import { expandingGraph } from '../../expand/index.js';
import { guessType } from '../../formats/scalars.js';
import { variableNames } from '../../inputs/lookups.js';
import { kindOf } from '../../inputs/record.js';
import { readSecret } from '../../read/content.js';
import type { Layer } from '../../read/layer.js';
import { describedModel, describeSchema } from './json-schema.js';
import type { Fit, KnownKey } from './keys.js';
import { bestFits, fitOfPath, modelOf } from './keys.js';
import { isUnsure, typeLike } from './typing.js';

interface Setting {
  readonly variable: string;
  readonly path: string[];
  readonly value: unknown;
  readonly fromFile: boolean;
}

/** What the variables are placed in: the config without them. */
interface ConfigSoFar {
  readonly context: Context;
  readonly graph: Graph;
  readonly top: KnownKey;
}

const FILE = '_FILE';

/** The layers, with one more for each variable. Only `overrides` stays above those. */
export function withVariables(context: Context, layers: readonly Layer[], directories: readonly string[]): Layer[] {
  const { overrides, directives, schema } = context.settings;
  const including = (variables: Layer[]): Layer[] =>
    layers.toSpliced(overrides ? layers.length - 1 : layers.length, 0, ...variables);
  const placeAll = (known: Layer[], tentative: boolean): Layer[] => {
    const graph = expandingGraph(context, including(known), directories);
    const soFar = { context, graph, top: { path: [], node: rootOf(layers), described: describeSchema(schema) } };
    return [mappedVariables(soFar), prefixedVariables(soFar)].flatMap((placers) =>
      toLayers(context, placers, tentative),
    );
  };
  // A variable may choose the file in `include: ${stage}.yaml`, whose keys the other variables must then find.
  return including(placeAll(directives ? placeAll([], true) : [], false));
}

/** A `tentative` call leaves out the variables that it cannot place. */
function toLayers(context: Context, placers: (() => Setting | undefined)[], tentative: boolean): Layer[] {
  const found = placers.flatMap((place) => {
    try {
      return place() ?? [];
    } catch (error) {
      if (tentative && error instanceof ConfigError) return [];
      throw error;
    }
  });
  if (!tentative) refuseRivals(found);
  return found
    .sort((a, b) => a.path.length - b.path.length)
    .map(({ variable, path, value }) => ({
      origin: originOfVariable(context, variable),
      data: frozenCopy(nestUnder(path, value)),
    }));
}

function mappedVariables(soFar: ConfigSoFar): (() => Setting | undefined)[] {
  const { map = new Map<string, string[]>(), files } = soFar.context.settings.variables ?? {};
  return [...map].flatMap(([variable, path]) => {
    const fit = (): Fit => fitOfPath(soFar.graph, soFar.top, path);
    const forms = files && !map.has(variable + FILE) ? [variable, variable + FILE] : [variable];
    return forms.map((name) => () => settingOf(soFar, name, fit, name !== variable));
  });
}

function prefixedVariables(soFar: ConfigSoFar): (() => Setting | undefined)[] {
  const { context, graph, top } = soFar;
  const { variables, prefixes, profile } = context.settings;
  if (variables?.prefix === undefined) return [];
  const { prefix, map, files } = variables;
  const reservedSuffixes = ['CONFIG', 'CONFIG_LOCAL_SUFFIX', ...(profile ? ['CONFIG_PROFILE'] : [])];
  const mapped = [...map.keys()].flatMap((name) => (files ? [name, name + FILE] : name));
  const reserved = [...mapped, ...prefixes.flatMap((name) => reservedSuffixes.map((suffix) => `${name}_${suffix}`))];
  const inFiles = [...(context.pass.dotenv?.keys() ?? [])].filter((name) => name.startsWith(prefix));

  return [...new Set([...variableNames(context.inputs, prefix), ...inFiles])].map((variable) => () => {
    const name = variable.slice(prefix.length).replace(/^_+/, '').toUpperCase();
    if (name === '' || reserved.some((each) => plainName(each) === plainName(variable))) return undefined;
    const fromFile = files && name.endsWith(FILE) && !bestFits(graph, top, name).some(isKnownKey);
    const fit = (): Fit => {
      const best = bestFits(graph, top, fromFile ? name.slice(0, -FILE.length).replace(/_$/, '') : name);
      if (best.length === 1) return best[0] as Fit;
      const keys = best.map(({ path }) => path.join('.'));
      throw misfit(
        context,
        variable,
        `fits ${keys.join(' and ')}; put __ between the levels, or rename a key`,
        keys[0],
      );
    };
    return settingOf(soFar, variable, fit, fromFile);
  });
}

function isKnownKey({ rest, node, isFree }: Fit): boolean {
  return rest === '' && (node !== undefined || !isFree);
}

function settingOf(
  { context, graph }: ConfigSoFar,
  variable: string,
  findFit: () => Fit,
  fromFile: boolean,
): Setting | undefined {
  const given = variableOf(context, variable);
  if (given === undefined || (fromFile && given === '')) return undefined;
  const { path, node, described, rest } = findFit();
  const key = path.join('.');
  const fail = (reason: string): Error => misfit(context, variable, reason, key);
  const text = fromFile ? textOfFile(context, variable, given, key) : given;
  // Nothing is gained by guessing the type of a secret.
  const guess = (): unknown => (fromFile ? text : guessType(text));

  const model = modelOf(graph, node);
  if (rest !== '') {
    if (model.type === 'list') throw fail(`names no existing item of the list ${key}; set the whole list instead`);
    if (model.type !== 'mapping' && model.type !== 'none')
      throw fail(`names a key inside ${key}, which is not a mapping`);
    return { variable, path: [...path, ...rest.toLowerCase().split('__').filter(Boolean)], value: guess(), fromFile };
  }
  const declared = isUnsure(model) ? describedModel(described) : model;
  const typed = typeLike(declared.type === 'none' ? model : declared, text, !!context.settings.markers);
  if ('needs' in typed && (!isUnsure(model) || model.type === 'list'))
    throw fail(`sets ${key}, and so must be ${typed.needs}`);
  // Where only the schema knows the type, the schema reports a misfit, with its other problems.
  const isGuess = declared.type === 'none' && model.type !== 'guessed boolean' && model.type !== 'list';
  return { variable, path, value: 'needs' in typed ? text : isGuess ? guess() : typed.value, fromFile };
}

function textOfFile(context: Context, variable: string, given: string, key: string): string {
  const file = absolutePath(context.settings.cwd, given);
  if (kindOf(context.inputs, file) !== 'missing') return readSecret(context, file);
  // It may hold the secret itself by mistake, so it is not quoted.
  throw new ConfigError('NOT_FOUND', `$${variable} names a file that does not exist`, {
    ...originOfVariable(context, variable),
    key,
  });
}

function misfit(context: Context, variable: string, reason: string, key: string | undefined): ConfigError {
  return new ConfigError('ENV', `$${variable} ${reason}`, { ...originOfVariable(context, variable), key });
}

/** Two variables for one key, or for a value and a key inside it: no order between them would be right. */
function refuseRivals(found: readonly Setting[]): void {
  const byPath = new Map(found.map((setting) => [setting.path.join('\0'), setting]));
  for (const { variable, path, value, fromFile } of found) {
    for (let length = 1; length <= path.length; length++) {
      const rival = byPath.get(path.slice(0, length).join('\0'));
      const agrees =
        length === path.length
          ? equal(rival?.value, value) && rival?.fromFile === fromFile
          : typeof rival?.value === 'object';
      if (!rival || agrees) continue;
      const key = rival.path.join('.');
      throw new ConfigError('ENV', `$${variable} and $${rival.variable} both set ${key}; unset one of them`, { key });
    }
  }
}
