// Keeps secrets out of errors. Our own words quote no value, but two kinds of text in a message are not ours: a name
// that was made of references, and what a function of the user's threw.

import util from 'node:util';
import { type ConfigError, messageOf } from '../base/errors.js';
import type { Mapping } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { copyMasker, SHORTEST } from './copies.js';
import { secretsOf } from './find.js';
import { maskForms } from './forms.js';

/** Changes the error in place. Its cause stays as it is. */
export function hideSecrets(context: Context, error: ConfigError): void {
  const secrets = secretsOf(context);
  const maskAny = copyMasker(secrets, 1);
  const replace = (from: string, to: string): void => {
    const fields = error as unknown as Mapping;
    for (const field of ['message', 'stack']) fields[field] = String(fields[field]).replaceAll(from, () => to);
    if (error.file?.includes(from)) fields.file = error.file.replaceAll(from, () => to);
  };

  if (error.cause !== undefined) {
    const thrown = messageOf(error.cause);
    // Of a script's message, only the first line is passed on.
    for (const text of [thrown, String(thrown.split('\n')[0]).trim()])
      if (text) replace(text, secretHider(secrets)(text));
  }
  // A path goes before the name that is a part of it.
  const names = [...context.notes.writtenNames].sort(([a], [b]) => b.length - a.length);
  for (const [made, written] of names) {
    if (error.message.includes(made) && maskForms(maskAny(made)) !== made) replace(made, written);
  }
}

/** For a message that others wrote. A short secret is more often a bound or a word of it than a quotation. */
export function secretHider(secrets: Iterable<string>): (message: string) => string {
  const spellings = [...secrets].filter((secret) => secret.length >= SHORTEST).flatMap(spellingsOf);
  const maskCopies = copyMasker(new Set(spellings), SHORTEST);
  return (message) => maskForms(maskCopies(message));
}

/** As it is, and as JSON, `util.inspect` and URLs escape it. */
export function spellingsOf(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [text];
  const json = JSON.stringify(text).slice(1, -1);
  const inspected = util.inspect(text, { maxStringLength: null, breakLength: Number.POSITIVE_INFINITY }).slice(1, -1);
  return [JSON.stringify(json).slice(1, -1), json, inspected, encodeURIComponent(Buffer.from(text).toString()), text];
}
