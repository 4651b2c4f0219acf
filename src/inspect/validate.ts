// The schema stage. Any Standard Schema will do, so no validator is a dependency.

import util from 'node:util';
import { frozenCopy, mapLeaves, valueAt } from '../base/tree.js';
import type { AwaitedCalls } from '../base/user-code.js';
import type { Graph } from '../expand/graph.js';
import type { Issue, Schema } from '../options/types.js';
import { verdictOf } from '../options/verdict.js';
import { explain, showOrigin } from './explain.js';
import { problemAt, problemsError } from './problems.js';

export function validate(
  schema: Schema<unknown>,
  config: unknown,
  graph: () => Graph,
  awaited?: AwaitedCalls,
): unknown {
  const verdict = verdictOf(schema, config, awaited);
  if (!verdict.issues) return frozenCopy(verdict.value);

  const found = verdict.issues.map((issue) => {
    const path = issuePath(issue);
    const value = valueAt(config, path);
    const origin = path.length > 0 ? explain(graph(), path)[0] : undefined;
    const note = origin ? ` (${showOrigin(origin)})` : value === undefined ? ' (not set)' : '';
    const message = `${path.join('.') || 'the top level'}: ${withoutValues(issue.message, value)}`;
    return { problem: problemAt('schema', message, path, origin), line: message + note, origin };
  });
  const problems = found.map(({ problem }) => problem);
  const lines = found.map(({ line }) => line);
  throw problemsError(
    'the config does not fit its schema',
    problems,
    lines,
    found.find(({ origin }) => origin)?.problem,
  );
}

function issuePath({ path = [] }: Issue): string[] {
  return Array.from(path, (part) => String(typeof part === 'object' ? part.key : part));
}

/** Valibot and ArkType quote what they were given, and so may a message of the caller's own. */
function withoutValues(message: string, value: unknown): string {
  let text = message.replace(/\b(received|was) (?:".*"|-?\d[\w.+-]*)/gis, '$1 …');
  mapLeaves(value, (leaf) => {
    const plain = typeof leaf === 'string' || typeof leaf === 'number' ? String(leaf) : '';
    // A shorter one is no secret, and is more often a bound or a word of the message than a quotation.
    if (plain.length >= 4) text = spellingsOf(plain).reduce(struckOut, text);
  });
  return text;
}

/** As it is, and as JSON, `util.inspect` and URLs escape it. */
function spellingsOf(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [text];
  const json = JSON.stringify(text).slice(1, -1);
  const inspected = util.inspect(text, { maxStringLength: null, breakLength: Number.POSITIVE_INFINITY }).slice(1, -1);
  return [JSON.stringify(json).slice(1, -1), json, inspected, encodeURIComponent(Buffer.from(text).toString()), text];
}

function struckOut(text: string, value: string): string {
  return text.split(value).reduce((before, after) => {
    const insideWord =
      (/\w/.test(before.slice(-1)) && /^\w/.test(value)) || (/^\w/.test(after) && /\w/.test(value.slice(-1)));
    return before + (insideWord ? value : '…') + after;
  });
}
