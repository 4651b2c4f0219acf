// What a schema refuses, and which variables that may be about.

import { equal, isContainer, type KeyPath, valueAt } from '../../base/tree.js';
import { type Assignment, assignmentsIn } from '../../env/overrides/assignment.js';
import { allows, describedAt, describeSchema, hasOnlyChoices } from '../../env/overrides/json-schema.js';
import { lettersOf } from '../../env/overrides/keys.js';
import { isTypedByOutput, typesOf } from '../../env/overrides/readings.js';
import { issuePath } from '../../options/verdict.js';
import type { Trial } from './trials.js';

/**
 * The keys at which the schema has an issue, the deepest first, since one further up may only follow from them. An issue
 * inside a variable's value is at that variable's key, and an error that was thrown is at the top.
 */
export function issuesOf({ context, layers, verdict, schemaInput }: Trial): Map<string, KeyPath> {
  const variables = new Set(assignmentsIn(layers).map(({ path }) => idOf(path)));
  const placeOf = (path: KeyPath): KeyPath => {
    const described = path.reduce(describedAt, describeSchema(context.settings.schema));
    // ArkType may refuse the tag of a union, though it is one of the choices, when a key beside it is wrong.
    if (hasOnlyChoices(described) && allows(described, valueAt(schemaInput, path))) return path.slice(0, -1);
    return path.map((_, index) => path.slice(0, index + 1)).findLast((start) => variables.has(idOf(start))) ?? path;
  };
  const paths = verdict ? Array.from(verdict.issues ?? [], issuePath).map(placeOf) : [[]];
  return new Map(paths.sort((a, b) => b.length - a.length).map((path) => [idOf(path), path]));
}

export function hasIssueAt(trial: Trial, path: KeyPath): boolean {
  return issuesOf(trial).has(idOf(path));
}

function idOf(path: KeyPath): string {
  return JSON.stringify(path);
}

/** The variables that are read again for this issue. */
export function suspectsOf(issue: KeyPath, trial: Trial): Assignment[] {
  const variables = assignmentsIn(trial.layers);
  // An error before the schema is no refusal of a reading, unless the schema's output alone suggested that reading.
  if (trial.error) return trial.schemaInput ? variables : variables.filter(isTypedByOutput);
  // A union is refused as a whole. So is the config by a rule between its keys, which says nothing against a known type.
  if (issue.length === 0) return variables.filter((variable) => typesOf(variable).length !== 1);
  const inside = variables.filter(({ path }) => equal(path.slice(0, issue.length), issue));
  return [...new Set([...sourcesOf(issue, trial), ...inside])];
}

/** The variables from which the value at the issue's key may have come. */
export function sourcesOf(issue: KeyPath, { layers, schemaInput }: Trial): Assignment[] {
  const variables = assignmentsIn(layers);
  const own = variables.filter(({ path }) => equal(path, issue));
  if (own.length > 0 || issue.length === 0) return own;
  // A reference, `finalize` or a transform may have taken the value to another key.
  const nameOf = (path: KeyPath): string => lettersOf(path.at(-1) ?? '');
  const refused = asText(valueAt(schemaInput, issue));
  return [
    ...variables.filter(({ path }) => nameOf(path) === nameOf(issue)),
    ...variables.filter(({ text, value }) => refused !== undefined && [text, asText(value)].includes(refused)),
  ];
}

function asText(value: unknown): string | undefined {
  if (Array.isArray(value) && !value.some(isContainer)) return value.map(asText).join();
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
}
