import { ConfigError, type Position } from '../base/errors.js';
import { isMapping, type Mapping } from '../base/tree.js';

/** Any form of Catalyst's `connect_info` as one mapping. */
export function toEntry(info: unknown, what: string, position: Position = {}): Mapping {
  const parts: unknown[] = Array.isArray(info) ? info : [info];
  const firstMapping = parts.findIndex(isMapping);
  const positional = firstMapping < 0 ? parts : parts.slice(0, firstMapping);
  const rest = parts.slice(positional.length).filter((part) => part != null);
  if (info == null || positional.slice(3).some((part) => part != null) || !rest.every(isMapping)) {
    const forms = 'a DSN, a { dsn, user, password } mapping or a [dsn, user, password, {…}] list';
    throw new ConfigError('INVALID', `${what} must be ${forms}`, position);
  }
  const named = ['dsn', 'user', 'password']
    .map((key, index) => [key, positional[index]])
    .filter(([, value]) => value != null);
  return Object.fromEntries([...named, ...rest.flatMap(Object.entries)]);
}
