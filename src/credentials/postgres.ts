// libpq's keys as the fields of `pg`.

import net from 'node:net';
import path from 'node:path';
import { userHome } from '../base/paths.js';
import { isMapping, type Mapping } from '../base/tree.js';
import { look } from '../inputs/disk.js';
import { severalHosts } from './dsn.js';
import { badField, isOn, ownSsl, readFileOf, refuseTlsSettingsIn, refuseUnknownTlsKeys, textOf } from './fields.js';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

/** The keys that name a file: the field of `ssl` that gets its text, its variable, and its usual name. */
const FILES = {
  sslrootcert: ['ca', 'PGSSLROOTCERT', 'root.crt'],
  sslcrl: ['crl', 'PGSSLCRL', 'root.crl'],
  sslcert: ['cert', 'PGSSLCERT', 'postgresql.crt'],
  sslkey: ['key', 'PGSSLKEY', 'postgresql.key'],
} as const;

/** `sslsni` and `sslcompression` are ignored, and do not bear on protection. */
const TLS_KEYS = [
  ...Object.keys(FILES),
  'ssl',
  'sslmode',
  'requiressl',
  'sslpassword',
  'ssl_min_protocol_version',
  'ssl_max_protocol_version',
  'sslsni',
  'sslcompression',
];

export function postgresFields({ host }: { host?: string }, fields: Mapping): Mapping {
  const address = textOf(fields, 'hostaddr');
  const options = textOf(fields, 'options');
  if (address?.includes(',')) throw severalHosts();
  if (fields.gssencmode === 'require')
    throw badField('gssencmode', 'asks for GSSAPI encryption, which pg does not have');
  if (textOf(fields, 'service') && !host && !address) {
    throw badField('service', 'names an entry of pg_service.conf, which is not read; give the host instead');
  }
  if (textOf(fields, 'service')) for (const file of serviceFiles()) refuseTlsSettingsIn(file, 'service');
  refuseUnknownTlsKeys(
    fields,
    (key) => TLS_KEYS.includes(key) || (key === 'sslnegotiation' && fields[key] === 'postgres'),
  );
  // libpq uses no TLS on a Unix socket, and the server offers none there.
  const ssl = (address ?? host)?.startsWith('/') ? undefined : sslOf(fields, host ?? address);
  return {
    ...(address && { host: address }),
    ...(options && { options }),
    ...(textOf(fields, 'application_name') && { application_name: textOf(fields, 'application_name') }),
    ...(ssl !== undefined && { ssl }),
    ...(fields.channel_binding === 'require' && { enableChannelBinding: true }),
  };
}

/** `name` is what the server's certificate must be for. */
function sslOf(fields: Mapping, name: string | undefined): unknown {
  const own = ownSsl(fields);
  const mode = modeOf(fields, own);
  if (mode === undefined || mode === 'allow' || mode === 'prefer') return isMapping(own) ? own : undefined;
  if (mode === 'disable') return isMapping(own) && own;

  const ssl = filesOf(fields);
  if (textOf(fields, 'sslpassword')) ssl.passphrase = textOf(fields, 'sslpassword');
  if (textOf(fields, 'ssl_min_protocol_version')) ssl.minVersion = fields.ssl_min_protocol_version;
  if (textOf(fields, 'ssl_max_protocol_version')) ssl.maxVersion = fields.ssl_max_protocol_version;
  const asked = isMapping(own) ? { ...ssl, ...own } : ssl;
  const isSystem = (textOf(fields, 'sslrootcert') ?? process.env.PGSSLROOTCERT) === 'system';
  if (mode === 'require' && !ssl.ca && !isSystem) return { rejectUnauthorized: isMapping(own), ...asked };
  // Anyone can get a certificate from the public authorities, so without one's own the name must be checked too.
  if (mode !== 'verify-full' && asked.ca)
    return { ...asked, rejectUnauthorized: true, checkServerIdentity: () => undefined };
  return { ...(name && (net.isIP(name) ? { host: name } : { servername: name })), ...asked, rejectUnauthorized: true };
}

function modeOf(fields: Mapping, own: unknown): string | undefined {
  const mode = textOf(fields, 'sslmode') ?? (isOn(fields.requiressl) ? 'require' : impliedMode(fields, own));
  if (mode === 'no-verify') return 'require';
  if (mode !== undefined && !MODES.includes(mode)) throw badField('sslmode', `must be one of ${MODES.join(', ')}`);
  // pg offers channel binding but cannot insist on it. Checking the certificate keeps out the same impostor.
  if (fields.channel_binding === 'require' || fields.sslrootcert === 'system') return 'verify-full';
  if (own === undefined || isMapping(own) || MODES.indexOf(mode ?? '') >= MODES.indexOf('require')) return mode;
  if (own === 'no-verify' || own === 'require') return 'require';
  return isOn(own) ? 'verify-full' : 'disable';
}

/** A key that names a certificate turns TLS on. An `ssl` that is given then hides $PGSSLMODE from pg, so that counts here. */
function impliedMode(fields: Mapping, own: unknown): string | undefined {
  const namesCertificate = Object.keys(FILES).some((key) => textOf(fields, key));
  if (!namesCertificate || (own !== undefined && !isMapping(own))) return undefined;
  return process.env.PGSSLMODE?.startsWith('verify-') ? process.env.PGSSLMODE : 'require';
}

/** As in libpq, a file counts without being named if a variable names it, or if it is in the usual place. */
function filesOf(fields: Mapping): Mapping {
  if (process.env.PGSSLCRLDIR)
    throw badField('sslcrldir', 'of $PGSSLCRLDIR cannot be passed on to the driver; use $PGSSLCRL');
  const ssl: Mapping = {};
  for (const [key, [field, variable, usual]] of Object.entries(FILES)) {
    const named = textOf(fields, key);
    const file = named ?? (process.env[variable] || path.join(ownDirectory(), usual));
    const isNeeded = field !== 'key' || ssl.cert !== undefined;
    if (file !== 'system' && (named || (isNeeded && look(file).kind !== 'missing'))) ssl[field] = readFileOf(file, key);
  }
  return ssl;
}

function ownDirectory(): string {
  const { APPDATA } = process.env;
  return process.platform === 'win32' && APPDATA
    ? path.join(APPDATA, 'postgresql')
    : path.join(userHome(), '.postgresql');
}

/** The system's file is where libpq was built to look. These are the places of the usual packages. */
function serviceFiles(): string[] {
  const { PGSERVICEFILE, PGSYSCONFDIR } = process.env;
  const directories = PGSYSCONFDIR ? [PGSYSCONFDIR] : ['/etc/postgresql-common', '/etc/sysconfig/pgsql', '/etc'];
  const own = path.join(process.platform === 'win32' ? ownDirectory() : userHome(), '.pg_service.conf');
  return [PGSERVICEFILE || own, ...directories.map((directory) => path.join(directory, 'pg_service.conf'))];
}
