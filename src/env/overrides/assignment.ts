// What one variable sets.

import path from 'node:path';
import { ConfigError } from '../../base/errors.js';
import { absolutePath } from '../../base/paths.js';
import { equal, frozenCopy, nestUnder } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import { originOf, textOf } from '../../context/variables.js';
import { guessType } from '../../formats/scalars.js';
import { kindOf } from '../../inputs/record.js';
import type { Layer } from '../../read/layer.js';
import { readSecret } from '../../read/secret.js';
import { type Fit, pathOfFit, takesNewKeys } from './keys.js';
import type { Match } from './matches.js';
import { typedValue } from './typing.js';

export interface Assignment {
  readonly match: Match;
  readonly text: string;
  readonly path: readonly string[];
  readonly value: unknown;
  /** Its key was chosen because it changes the schema's output, although that has no such key. */
  readonly isRespelt?: true;
}

export interface VariableLayer extends Layer {
  readonly assignment: Assignment;
}

export function isVariable(layer: Layer): layer is VariableLayer {
  return 'assignment' in layer;
}

/** `text` is the value's, and so that of the file for a `_FILE` variable. */
export function assignmentOf({ settings }: Context, match: Match, text: string): Assignment {
  const { variable, fromFile, fits } = match;
  const keys = fits.map(({ key }) => key.path.join('.'));
  const fail = (reason: string): Error =>
    new ConfigError('ENV', `$${variable.name} ${reason}`, { ...originOf(variable), key: keys[0] });
  if (fits.length > 1) throw fail(`fits ${keys.join(' and ')}; put __ between the levels, or rename a key`);

  const fit = fits[0] as Fit;
  if (fit.rest.length > 0) {
    if (takesNewKeys(fit.key)) return { match, text, path: pathOfFit(fit), value: fromFile ? text : guessType(text) };
    throw fail(
      fit.key.layers?.type() === 'list'
        ? `names no existing item of the list ${keys[0]}; set the whole list instead`
        : `names a key inside ${keys[0]}, which is not a mapping`,
    );
  }
  const typed = typedValue(text, fit.key, { markers: settings.markers, keepsText: fromFile });
  if ('needs' in typed) throw fail(`sets ${keys[0]}, and so must be ${typed.needs}`);
  return { match, text, path: fit.key.path, value: typed.value };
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
  return { origin: originOf(match.variable), data, isSecret: match.fromFile, assignment };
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
