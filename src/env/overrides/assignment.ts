// What one variable sets.

import path from 'node:path';
import { ConfigError } from '../../base/errors.js';
import { absolutePath } from '../../base/paths.js';
import { patternsAt } from '../../base/patterns.js';
import { equal, frozenCopy, isMapping, nestUnder } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { originOf, showVariable, textOf } from '../../context/variables.js';
import { guessType } from '../../formats/scalars.js';
import { kindOf } from '../../inputs/record.js';
import { takenIn } from '../../options/gate.js';
import type { Layer } from '../../read/layer.js';
import { readSecret } from '../../read/secret.js';
import { type Fit, pathOfFit, takesNewKeys } from './keys.js';
import type { Match } from './matches.js';
import { type Typed, typedItems, typedValue } from './typing.js';

const lazy = {
  nestedFlags: (): typeof import('./nested-flags.js') => require('./nested-flags.js'),
};

export interface Assignment {
  readonly match: Match;
  readonly text: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

export interface VariableLayer extends Layer {
  readonly assignment: Assignment;
}

export function isVariable(layer: Layer): layer is VariableLayer {
  return 'assignment' in layer;
}

export function assignmentsIn(layers: readonly Layer[]): Assignment[] {
  return layers.filter(isVariable).map(({ assignment }) => assignment);
}

/** `text` is the value's, and so that of the file for a `_FILE` variable. */
export function assignmentOf({ settings }: Context, match: Match, text: string): Assignment {
  const { variable, fromFile } = match;
  const fit = onlyFit(match);
  const key = fit.key.path.join('.');
  if (fit.rest.length > 0) {
    if (takesNewKeys(fit.key)) return { match, text, path: pathOfFit(fit), value: fromFile ? text : guessType(text) };
    throw misfit(
      match,
      fit.key.layers?.type() === 'list'
        ? `names no existing item of the list ${key}; set the whole list instead`
        : `names a key inside ${key}, which is not a mapping`,
    );
  }
  const { path } = fit.key;
  const { markers, opaque } = settings;
  const checked = (typed: Typed): unknown => {
    if ('value' in typed) return typed.value;
    throw misfit(match, `${variable.name === key ? '' : `sets ${key}, and so `}must be ${typed.needs}`);
  };
  const given = variable.flag ? variable.flag.value : text;
  if (typeof given === 'string')
    return { match, text, path, value: checked(typedValue(text, fit.key, { markers, keepsText: fromFile })) };
  let value = given;
  if (Array.isArray(given)) value = checked(typedItems(given, fit.key, { markers }));
  if (isMapping(given)) value = lazy.nestedFlags().fittedTo(fit.key, given, opaque);
  return { match, text, path, value: takenIn(value, { markers, opaque: patternsAt(opaque, path) }) };
}

export function onlyFit(match: Match): Fit {
  const { variable, fits } = match;
  if (fits.length === 1) return fits[0] as Fit;
  const remedy = variable.flag ? 'spell it as the key is spelt' : 'put __ between the levels, or rename a key';
  throw misfit(match, `fits ${fits.map(({ key }) => key.path.join('.')).join(' and ')}; ${remedy}`);
}

function misfit({ variable, fits }: Match, reason: string): ConfigError {
  const position = { ...originOf(variable), key: fits[0]?.key.path.join('.') };
  return new ConfigError(variable.flag ? 'INVALID' : 'ENV', `${showVariable(variable)} ${reason}`, position);
}

export function textOfMatch(context: Context, { variable, fromFile, fits }: Match): string {
  if (!fromFile) return textOf(variable);
  const bases = [context.settings.cwd, ...(variable.file ? [path.dirname(variable.file)] : [])];
  const file = bases
    .map((base) => absolutePath(base, textOf(variable)))
    .find((each) => kindOf(context.inputs, each) !== 'missing');
  if (file) return readSecret(context, file);
  // It may hold the secret itself by mistake, so it is not quoted.
  const position = { ...originOf(variable), key: pathOfFit(fits[0] as Fit).join('.') };
  throw new ConfigError('NOT_FOUND', `$${variable.name} names a file that does not exist`, position);
}

export function layerOf(assignment: Assignment): VariableLayer {
  const { match, path, value } = assignment;
  const data = frozenCopy(nestUnder(path, value));
  const { variable, fromFile } = match;
  const mayAddItem = variable.flag?.isSetting;
  return { origin: originOf(variable), data, isSecret: fromFile, literal: true, mayAddItem, assignment };
}

/** Two variables for one key, or for a value and a key inside it: no order between them would be right. */
export function refuseRivals(assignments: readonly Assignment[]): void {
  const byPath = new Map(assignments.map((assignment) => [assignment.path.join('\0'), assignment]));
  for (const { match, path, value } of assignments) {
    for (let length = 1; length <= path.length; length++) {
      const rival = byPath.get(path.slice(0, length).join('\0'));
      const agrees =
        length === path.length
          ? equal(rival?.value, value) && rival?.match.fromFile === match.fromFile
          : typeof rival?.value === 'object';
      if (!rival || agrees) continue;
      const key = rival.path.join('.');
      const reason = `$${match.variable.name} and $${rival.match.variable.name} both set ${key}; unset one of them`;
      throw new ConfigError('ENV', reason, { ...originOf(match.variable), key });
    }
  }
}
