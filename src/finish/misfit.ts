// The error for a config that its schema refuses.

import { type ConfigError, withHints } from '../base/errors.js';
import { isMapping, mapLeaves, valueAt } from '../base/tree.js';
import { explain, graphOf, showOrigin } from '../inspect/explain.js';
import type { Origins } from '../inspect/loaded.js';
import { problemAt, problemsError } from '../inspect/problems.js';
import type { Issue } from '../options/types.js';
import { issuePath } from '../options/verdict.js';
import { secretsOf } from '../secrets/find.js';
import { maskKeysIn } from '../secrets/forms.js';
import { secretHider, spellingsOf } from '../secrets/messages.js';

const lazy = {
  hints: (): typeof import('../inspect/hints/index.js') => require('../inspect/hints/index.js'),
};

export function misfitError(issues: readonly Issue[], config: unknown, origins: Origins): ConfigError {
  const withoutSecrets = secretHider(secretsOf(origins.context));
  const found = issues.map((issue) => {
    const path = issuePath(issue);
    const value = valueAt(config, path);
    const origin = path.length > 0 ? explain(graphOf(origins), path)[0] : undefined;
    // The error itself starts with the file of a lone issue.
    const source =
      origin && (issues.length > 1 || !origin.file ? showOrigin(origin) : origin.variable && `$${origin.variable}`);
    const note = source ? ` (${source})` : !origin && value === undefined ? ' (not set)' : '';
    const advice = typeof value === 'string' && /boolean/.test(issue.message) ? '; write true or false' : '';
    const reason = withoutSecrets(withoutValues(issue.message, value));
    const keys = [...path, ...(isMapping(value) ? Object.keys(value) : [])];
    const message = maskKeysIn(`${path.join('.') || 'the top level'}: ${reason}${advice}`, keys);
    return { problem: problemAt('schema', message, path, origin), line: message + note, origin, path, value, reason };
  });
  const problems = found.map(({ problem }) => problem);
  const lines = found.map(({ line }) => line);
  const error = problemsError('the config is not valid', problems, lines, found.find(({ origin }) => origin)?.problem);
  const lacking = found.filter(({ path, value }) => path.length > 0 && value == null);
  return lacking.length > 0 ? withHints(error, () => lazy.hints().whyLacking(lacking, config, origins)) : error;
}

/** How Zod 3, Valibot, ArkType, Effect, Yup and Joi quote what they were given. */
const QUOTATION = /\b(received|was:?|actual|(?:with|the) value) (?:".*"|'.*'|`.*`|-?\d[\w.+-]*)/gis;

/** A message of the caller's own may quote the value in any way. */
function withoutValues(message: string, value: unknown): string {
  let text = message.replace(QUOTATION, '$1 …');
  mapLeaves(value, (leaf) => {
    const plain = typeof leaf === 'string' || typeof leaf === 'number' ? String(leaf) : '';
    // A shorter one is no secret, and is more often a bound or a word of the message than a quotation.
    if (plain.length >= 4) text = spellingsOf(plain).reduce(struckOut, text);
  });
  return text;
}

function struckOut(text: string, value: string): string {
  return text.split(value).reduce((before, after) => {
    const insideWord =
      (/\w/.test(before.slice(-1)) && /^\w/.test(value)) || (/^\w/.test(after) && /\w/.test(value.slice(-1)));
    return before + (insideWord ? value : '…') + after;
  });
}
