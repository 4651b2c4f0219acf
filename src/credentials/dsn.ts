// Database URLs and the DSNs of Perl's DBI. A DSN may hold a password, so no error quotes one.
import { ConfigError } from '../base/errors.js';

export type DriverName = 'postgres' | 'mysql' | 'sqlite';

interface Dsn {
  readonly driver: DriverName;
  /** In order. A later one of the same name wins. */
  readonly fields: readonly (readonly [name: string, value: string])[];
}

const DRIVERS: readonly (readonly [RegExp, DriverName])[] = [
  [/^(?:pg|pgpp|postgres|postgresql)$/i, 'postgres'],
  [/^(?:mysql2?|mariadb)$/i, 'mysql'],
  [/^sqlite3?$/i, 'sqlite'],
];

export function parseDsn(dsn: string): Dsn {
  const dbi = /^dbi:(\w+)(?:\(([^)]*)\))?(?::(.*))?$/is.exec(dsn);
  const name = dbi?.[1] ?? /^(\w+):/.exec(dsn)?.[1] ?? '';
  const driver = DRIVERS.find(([pattern]) => pattern.test(name))?.[1];
  if (!driver) throw invalid('must be a dbi: DSN or a URL for PostgreSQL, MySQL or SQLite');
  if (!dbi) return { driver, fields: driver === 'sqlite' ? sqliteUrl(dsn) : serverUrl(dsn) };

  const [, , attributes = '', rest = ''] = dbi;
  const given = attributes
    .split(',')
    .filter((pair) => pair.trim() !== '')
    .map((pair) => splitPair(pair.replace('=>', '=')));
  return { driver, fields: [...given, ...{ postgres, mysql, sqlite }[driver](rest.trim())] };
}

/** libpq's `key=value` pairs, between semicolons or spaces. Values may be quoted. */
function postgres(text: string): Dsn['fields'] {
  if (/^postgres(?:ql)?:\/\//.test(text)) return serverUrl(text);
  const pair = /[\s;]*(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|"([^"]*)"|([^\s;]*))[\s;]*/gy;
  const matches = [...text.matchAll(pair)];
  if (matches.map(([all]) => all).join('') !== text) throw invalid('must be key=value pairs, as in dbi:Pg:dbname=shop');
  return matches.map(([, key = '', single, double, bare = '']) => [
    key,
    single?.replace(/\\(.)/g, '$1') ?? double ?? bare,
  ]);
}

/** Parts without a key are the database, the host and the port, in that order. */
function mysql(text: string): Dsn['fields'] {
  const fields: (readonly [string, string])[] = [];
  const positions = ['database', 'host', 'port'];
  for (const part of text
    .replace(/^([^=;:@]*)@/, '$1:')
    .split(';')
    .filter(Boolean)) {
    // A colon parts fields too, but not in a path, a password or an IPv6 address.
    const isAddress = !part.includes('=') || /^\s*(?:database|dbname|db|host|hostname|port)\s*=|^[^=]*:/.test(part);
    const parting = isAddress ? /:(?![^[]*\])/ : /^\s*pass\w*\s*=/i.test(part) ? undefined : /:(?=\w+=)/;
    for (const item of parting ? part.split(parting) : [part]) {
      const [key, value] = item.includes('=') ? splitPair(item) : [positions[0], item.trim()];
      if (key === undefined) throw invalid('has more parts than database:host:port');
      const taken = positions.indexOf(canonical(key));
      if (taken >= 0) positions.splice(taken, 1);
      fields.push([key, value]);
    }
  }
  return fields;
}

function sqlite(text: string): Dsn['fields'] {
  if (!text.includes('=')) return [['database', text]];
  return text
    .split(';')
    .filter(Boolean)
    .flatMap((part) => {
      const [key, value] = part.includes('=') ? splitPair(part) : ['database', part];
      return key === 'uri' ? sqliteUrl(value) : [[key, value] as const];
    });
}

/** `sqlite:shop.db`, `sqlite:///var/shop.db` or `sqlite::memory:`. */
function sqliteUrl(url: string): Dsn['fields'] {
  const [, file = '', query] = /^\w+:(?:\/\/(?:localhost(?=\/))?)?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  return [['database', decoded(file)], ...new URLSearchParams(query)];
}

function serverUrl(text: string): Dsn['fields'] {
  if (/^\w+:\/\/(?:[^/]*@)?[^/@?]*,[^/@?]*(?:[/?]|$)/.test(text)) throw severalHosts();
  // `postgres://user@/shop` means the local socket, but is no URL to the WHATWG parser.
  const hostless = text.replace(/^(\w+:\/\/[^/]*@)(?=\/)/, '$1-');
  const url = /^\w+:\/\//.test(text) ? URL.parse(hostless) : null;
  // In `user:12/ab@host`, the parser takes the start of the password for a port.
  const isCut = /^\w+:\/\/[^/?@]*:\d*[/?][^=]*@/.test(text);
  if (!url || url.hash || isCut)
    throw invalid('is not a valid URL; percent-encode any / ? # @ in the user and the password');
  const { username: user, password, hostname, port, pathname } = url;
  const parts = { user, password, host: hostless === text ? hostname : '', port, database: pathname.slice(1) };
  return [...Object.entries(parts).map(([key, value]) => [key, decoded(value)] as const), ...url.searchParams];
}

/** Each driver's other names for a field. */
export function canonical(key: string): string {
  if (key === 'dbname' || key === 'db') return 'database';
  if (key === 'hostname') return 'host';
  if (key === 'username' || key === 'Username') return 'user';
  return key === 'pass' || key === 'Password' ? 'password' : key;
}

function splitPair(pair: string): [string, string] {
  const [key = '', ...value] = pair.split('=');
  return [key.trim(), value.join('=').trim()];
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid('has a % that starts no escape; write %25 for a percent sign');
  }
}

export function severalHosts(): ConfigError {
  return invalid('names several hosts, and the drivers take one; keep one, or connect through a proxy');
}

function invalid(reason: string): ConfigError {
  return new ConfigError('INVALID', `the DSN ${reason}`, { key: 'dsn' });
}
