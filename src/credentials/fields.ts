// Reading the fields of an entry.

import fs from 'node:fs';
import { ConfigError, messageOf } from '../base/errors.js';
import { absolutePath, workingDirectory } from '../base/paths.js';
import type { Mapping } from '../base/tree.js';
import { isMapping, mutableCopy } from '../base/tree.js';

export function fieldText(value: unknown, key: string): string {
  // XML reads <password/> as an empty mapping.
  if (isMapping(value) && Object.keys(value).length === 0) return '';
  if (typeof value === 'object' || typeof value === 'function') throw badField(key, 'must be text');
  return String(value);
}

export function badField(key: string, reason: string): ConfigError {
  return new ConfigError('INVALID', `the ${key} ${reason}`, { key });
}

/** A field's text, or undefined if it is not given or empty. */
export function textOf(fields: Mapping, key: string): string | undefined {
  return fields[key] === undefined ? undefined : fieldText(fields[key], key) || undefined;
}

export function isOn(value: unknown): boolean {
  return isMapping(value) || (value !== undefined && !/^(?:0|false|no|off|)$/i.test(String(value)));
}

/** The drivers take a certificate or a key itself, where a DSN names its file. */
export function readPem(file: string, key: string): string {
  try {
    return fs.readFileSync(absolutePath(workingDirectory(), file), 'utf8');
  } catch (cause) {
    throw new ConfigError('UNREADABLE', `the file of ${key} cannot be read: ${messageOf(cause)}`, { key }, { cause });
  }
}

/** For each of the driver's fields that a key names a file for: that file's text. */
export function readPems(fields: Mapping, keys: Record<string, string>): Mapping {
  const named = Object.entries(keys).filter(([, key]) => textOf(fields, key));
  return Object.fromEntries(named.map(([field, key]) => [field, readPem(String(fields[key]), key)]));
}

/** An entry's own `ssl`, which a URL can give only as text. */
export function ownSsl({ ssl }: Mapping): unknown {
  if (typeof ssl !== 'string' || !ssl.startsWith('{')) return mutableCopy(ssl);
  try {
    return JSON.parse(ssl);
  } catch {
    throw badField('ssl', 'is not valid JSON');
  }
}
