import { type Mapping, mutableCopy } from '../base/tree.js';
import { canonical, type DriverName, parseDsn, severalHosts } from './dsn.js';
import { toEntry } from './entry.js';
import { badField, fieldText } from './fields.js';
import { mysqlFields } from './mysql.js';
import { postgresFields } from './postgres.js';

/** What `pg` and `mysql2` take. A field that was not given is left out. */
export interface ConnectionOptions {
  driver: DriverName;
  host?: string;
  port?: number;
  /** For SQLite, the file. */
  database?: string;
  user?: string;
  password?: string;
  /** For MySQL, the Unix socket. For PostgreSQL, its directory is the `host`. */
  socketPath?: string;
  /** For PostgreSQL, the settings for the session. */
  options?: string;
  /** For PostgreSQL, the name that the server shows for the session. */
  application_name?: string;
  /** For PostgreSQL, from `channel_binding=require`. */
  enableChannelBinding?: boolean;
  /** Set if the DSN or the entry asks for TLS, or forbids it. Its fields differ by driver. */
  // biome-ignore lint/suspicious/noExplicitAny: it must fit the type of either driver, which have none in common
  ssl?: any;
  /** Everything else in the entry and its DSN, as it was given, such as `RaiseError`. No driver acts on it. */
  attributes?: Record<string, unknown>;
}

/** Turns an entry of `credentials()`, or a Catalyst `connect_info` in any of its forms, into a driver's options. */
export function connectionOptions(info: unknown): ConnectionOptions {
  const { dsn, ...beside } = toEntry(info, 'the connection info');
  if (typeof dsn !== 'string') throw badField('dsn', 'is missing; the connection info needs one');
  const { driver, fields } = parseDsn(dsn.trim());

  const all: Mapping = Object.create(null);
  for (const [key, value] of fields) if (value !== '') all[canonical(key)] = value;
  // As in DBI, an empty user or password beside the DSN does not hide the one in it.
  for (const [key, value] of Object.entries(beside)) {
    if (value != null && (value !== '' || !(canonical(key) in all))) all[canonical(key)] = value;
  }

  const { host, port, database, user, password, ...attributes } = all;
  const options: ConnectionOptions = { driver };
  if (host !== undefined) options.host = fieldText(host, 'host').replace(/^\[(.*)\]$/, '$1');
  if (port !== undefined) options.port = toPort(fieldText(port, 'port'));
  if (database !== undefined) options.database = fieldText(database, 'database');
  if (user !== undefined) options.user = fieldText(user, 'user');
  if (password !== undefined) options.password = fieldText(password, 'password');
  if (options.host?.includes(',')) throw severalHosts();
  if (driver === 'postgres') Object.assign(options, postgresFields(options, attributes));
  if (driver === 'mysql') Object.assign(options, mysqlFields(options, attributes));
  if (Object.keys(attributes).length > 0) options.attributes = mutableCopy(attributes);
  return options;
}

function toPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw badField('port', 'must be a number from 0 to 65535');
  return Number(text);
}
