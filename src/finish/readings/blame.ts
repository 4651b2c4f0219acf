// Which variables may be the cause of what a schema refuses.

import { isContainer, valueAt } from '../../base/tree.js';
import type { Context } from '../../context/context.js';
import type { Assignment } from '../../env/overrides/assignment.js';
import { allows, describedAt, describeSchema, hasOnlyChoices } from '../../env/overrides/json-schema.js';
import { lettersOf } from '../../env/overrides/keys.js';
import { issuePath } from '../../options/verdict.js';
import type { Trial } from './trials.js';

/** One issue of the schema. What is thrown has no path, and so is a fault at the top. */
export interface Fault {
  readonly path: readonly string[];
  readonly value?: unknown;
  /** The id of the nearest key, at or above the path, that a variable sets. */
  readonly owner?: string;
}

/** A variable is suspected of a fault if the fault's mark is one of its own. */
export interface Blame {
  marksOf(variable: Assignment): string[];
  markOf(fault: Fault): string | undefined;
  /** How many suspects of one fault may be read anew at once. */
  readonly mostChanges: number;
  /** It looks for a variable of another key, and so leaves out the faults that have an owner. */
  readonly looksElsewhere?: true;
}

export const BY_KEY: Blame = { marksOf: ({ path }) => [idOf(path)], markOf: ({ owner }) => owner, mostChanges: 1 };

/** From the surest to the least sure. */
export const BLAMES: readonly Blame[] = [
  BY_KEY,
  // A union of objects is refused as a whole, until all of its keys are right.
  { marksOf: ({ path }) => idsDownTo(path).slice(0, -1), markOf: ({ path }) => idOf(path), mostChanges: Infinity },
  // A reference, `finalize` or a transform may have taken the value to another key.
  {
    marksOf: ({ path }) => [lettersOf(path.at(-1) ?? '')],
    markOf: ({ path }) => lettersOf(path.at(-1) ?? ''),
    mostChanges: 1,
    looksElsewhere: true,
  },
  {
    marksOf: ({ text, value }) => [...new Set([text, markOfValue(value) ?? text])],
    markOf: ({ value }) => markOfValue(value),
    mostChanges: 1,
    looksElsewhere: true,
  },
  { marksOf: () => [''], markOf: () => '', mostChanges: 1, looksElsewhere: true },
];

/** Gives the faults of a trial in which these variables are set. */
export function faultFinder({ settings }: Context, variables: readonly Assignment[]): (trial: Trial) => Fault[] {
  const keys = new Set(variables.map(({ path }) => idOf(path)));
  const faultAt = (path: readonly string[], input: unknown): Fault => {
    const value = valueAt(input, path);
    const described = path.reduce(describedAt, describeSchema(settings.schema));
    // ArkType may refuse the tag of a union, though it is one of the choices, when a key beside it is wrong.
    if (path.length > 0 && hasOnlyChoices(described) && allows(described, value)) return { path: path.slice(0, -1) };
    return { path, value, owner: idsDownTo(path).findLast((id) => keys.has(id)) };
  };
  return (trial) =>
    'error' in trial
      ? [{ path: [] }]
      : Array.from(trial.verdict.issues ?? [], (issue) => faultAt(issuePath(issue), trial.schemaInput));
}

export function idOf(path: readonly string[]): string {
  return JSON.stringify(path);
}

/** The ids of the top, of each key on the way, and of the path itself. */
function idsDownTo(path: readonly string[]): string[] {
  return Array.from({ length: path.length + 1 }, (_, length) => idOf(path.slice(0, length)));
}

function markOfValue(value: unknown): string | undefined {
  if (Array.isArray(value) && !value.some(isContainer)) return value.map(markOfValue).join();
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
}
