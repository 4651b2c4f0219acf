// Reading the fields of an entry.

import { ConfigError, messageOf } from '../base/errors.js';
import { fs } from '../base/fs.js';
import { absolutePath, workingDirectory } from '../base/paths.js';
import { isMapping, type Mapping, mutableCopy } from '../base/tree.js';
import { look } from '../inputs/disk.js';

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
export function readFileOf(file: string, key: string): string {
  try {
    return fs.readFileSync(absolutePath(workingDirectory(), file), 'utf8');
  } catch (cause) {
    throw new ConfigError('UNREADABLE', `the file of ${key} cannot be read: ${messageOf(cause)}`, { key }, { cause });
  }
}

/** For each of the driver's fields that a key names a file for: that file's text. */
export function readPems(fields: Mapping, keys: Record<string, string>): Mapping {
  const named = Object.entries(keys).filter(([, key]) => textOf(fields, key));
  return Object.fromEntries(named.map(([field, key]) => [field, readFileOf(String(fields[key]), key)]));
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

/** To ignore such a key could leave a connection less protected than was meant. */
export function refuseUnknownTlsKeys(fields: Mapping, isKnown: (key: string) => boolean): void {
  const key = Object.keys(fields).find((each) => /ssl|tls/i.test(each) && !isKnown(each) && isOn(fields[each]));
  if (key)
    throw badField(
      key,
      'is about TLS, and cannot be passed on to the driver; remove it, or use a key that the manual lists',
    );
}

/** The native client would take settings from this file. It is not read here, so it must have none about TLS. */
export function refuseTlsSettingsIn(given: string, key: string): void {
  const file = absolutePath(workingDirectory(), given);
  if (
    look(file).kind !== 'file' ||
    !/^[ \t]*[\w-]*(?:ssl|tls|channel_binding|gssencmode)/im.test(readFileOf(file, key))
  )
    return;
  throw badField(
    key,
    `leaves settings about TLS to ${file}, which is not read; give them in the DSN, and remove the ${key}`,
  );
}
