import { ConfigError } from '../base/errors.js';
import { isMapping, type Mapping, mutableCopy } from '../base/tree.js';
import { canonical, type DriverName, parseDsn } from './dsn.js';
import { toEntry } from './entry.js';

/** What `pg` and `mysql2` take. A field that was not given is left out. */
export interface ConnectionOptions {
  driver: DriverName;
  host?: string;
  port?: number;
  /** For SQLite, the file. */
  database?: string;
  user?: string;
  password?: string;
  /** Everything else in the entry and its DSN, such as `sslmode` or `RaiseError`. No driver acts on it by itself. */
  attributes?: Record<string, unknown>;
}

/** Turns an entry of `credentials()`, or a Catalyst `connect_info` in any of its forms, into a driver's options. */
export function connectionOptions(info: unknown): ConnectionOptions {
  const { dsn, ...beside } = toEntry(info, 'the connection info');
  if (typeof dsn !== 'string') throw invalid('dsn', 'is missing; the connection info needs one');
  const { driver, fields } = parseDsn(dsn.trim());

  const all: Mapping = Object.create(null);
  for (const [key, value] of fields) if (value !== '') all[canonical(key)] = value;
  // As in DBI, an empty user or password beside the DSN does not hide the one in it.
  for (const [key, value] of Object.entries(beside)) {
    if (value != null && (value !== '' || !(canonical(key) in all))) all[canonical(key)] = value;
  }

  const { host, port, database, user, password, ...attributes } = all;
  const options: ConnectionOptions = { driver };
  if (host !== undefined) options.host = toText(host, 'host').replace(/^\[(.*)\]$/, '$1');
  if (port !== undefined) options.port = toPort(toText(port, 'port'));
  if (database !== undefined) options.database = toText(database, 'database');
  if (user !== undefined) options.user = toText(user, 'user');
  if (password !== undefined) options.password = toText(password, 'password');
  if (Object.keys(attributes).length > 0) options.attributes = mutableCopy(attributes);
  return options;
}

function toText(value: unknown, key: string): string {
  // XML reads <password/> as an empty mapping.
  if (isMapping(value) && Object.keys(value).length === 0) return '';
  if (typeof value === 'object' || typeof value === 'function') throw invalid(key, 'must be text');
  return String(value);
}

function toPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw invalid('port', 'must be a number from 0 to 65535');
  return Number(text);
}

function invalid(key: string, reason: string): ConfigError {
  return new ConfigError('INVALID', `the ${key} ${reason}`, { key });
}
