// The schema stage. Any Standard Schema will do, so no validator is a dependency.

import { ConfigError } from '../base/errors.js';
import { frozenCopy, mapLeaves, mutableCopy, valueAt } from '../base/tree.js';
import { callUser, refusePromise } from '../base/user-code.js';
import type { Explanation } from '../options/results.js';
import type { Issue, Schema, Verdict } from '../options/types.js';
import { showOrigin } from './explain.js';

export function validate(
  schema: Schema<unknown>,
  config: unknown,
  explain: (path: string[]) => Explanation[],
): unknown {
  const { verdict } = callUser('INVALID', 'the schema', {}, () => ({
    verdict: refusePromise(
      schema['~standard'].validate(mutableCopy(config)),
      'OPTION',
      'the schema',
      {},
    ) as Verdict<unknown>,
  }));
  if (!verdict.issues) return frozenCopy(verdict.value);

  const problems = verdict.issues.map((issue) => {
    const path = pathOf(issue);
    const value = valueAt(config, path);
    const origin = path.length > 0 ? explain(path)[0] : undefined;
    const key = path.join('.');
    const note = origin ? ` (${showOrigin(origin)})` : value === undefined ? ' (not set)' : '';
    return { ...origin, key, text: `${key || 'the top level'}: ${withoutValues(issue.message, value)}${note}` };
  });
  const list = problems.map(({ text }) => `\n  ${text}`).join('');
  const { file, line, key } = problems.find((problem) => problem.source) ?? problems[0] ?? {};
  throw new ConfigError('INVALID', `the config does not fit its schema:${list}`, { file, line, key: key || undefined });
}

function pathOf({ path = [] }: Issue): string[] {
  return Array.from(path, (part) => String(typeof part === 'object' ? part.key : part));
}

/** Valibot and ArkType quote what they were given, and so may a message of the caller's own. */
function withoutValues(message: string, value: unknown): string {
  let text = message.replace(/\b(received|was) (?:".*"|-?\d[\w.+-]*)/gis, '$1 …');
  mapLeaves(value, (leaf) => {
    const shown = typeof leaf === 'string' || typeof leaf === 'number' ? String(leaf) : '';
    // A shorter one is no secret, and is more often a bound or a word of the message than a quotation.
    if (shown.length < 4 || !text.includes(shown)) return;
    text = text.split(shown).reduce((before, after) => {
      const insideWord = /\w/.test(before.slice(-1)) || /^\w/.test(after);
      return before + (insideWord ? shown : '…') + after;
    });
  });
  return text;
}
