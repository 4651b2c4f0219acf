// The keys of DBD::mysql, DBD::MariaDB and MySQL's URLs as the fields of `mysql2`.

import net from 'node:net';
import path from 'node:path';
import { absolutePath, workingDirectory } from '../base/paths.js';
import { isMapping, type Mapping } from '../base/tree.js';
import { createInputs, listNames } from '../inputs/record.js';
import {
  badField,
  isOn,
  ownSsl,
  readFileOf,
  readPems,
  refuseTlsSettingsIn,
  refuseUnknownTlsKeys,
  textOf,
} from './fields.js';

const MODES = ['disabled', 'preferred', 'required', 'verify_ca', 'verify_identity'];

const CERTIFICATE_KEYS = [
  'ssl_ca',
  'ssl_ca_file',
  'ssl_ca_path',
  'ssl_cert',
  'ssl_client_cert',
  'ssl_key',
  'ssl_client_key',
];
const TLS_KEYS = [
  ...CERTIFICATE_KEYS,
  'ssl',
  'mysql_ssl',
  'ssl_mode',
  'sslMode',
  'sslmode',
  'sslaccept',
  'ssl_cipher',
  'ssl_optional',
  'ssl_verify_server_cert',
];

export function mysqlFields({ host }: { host?: string }, given: Mapping): Mapping {
  const plainName = (key: string): string =>
    key
      .replace(/^(?:mysql|mariadb)_(?!ssl$)/, '')
      .replace(/^mariadb_/, 'mysql_')
      .replaceAll('-', '_');
  const fields = Object.fromEntries(Object.entries(given).map(([key, value]) => [plainName(key), value]));
  // MySQL's client takes the socket only for localhost. mysql2 would take it for any host.
  const socket = textOf(fields, 'socket') ?? textOf(fields, 'socketPath');
  const socketPath = host?.startsWith('/') ? host : (host ?? 'localhost') === 'localhost' ? socket : undefined;
  if (!host && !socketPath && (fields.read_default_file || fields.read_default_group)) {
    throw badField(
      'mysql_read_default_file',
      'leaves the server to an option file, which is not read; give the host too',
    );
  }
  const optionFile = textOf(fields, 'read_default_file');
  if (optionFile) refuseTlsSettingsIn(optionFile, 'mysql_read_default_file');
  refuseUnknownTlsKeys(given, (key) => TLS_KEYS.includes(plainName(key)));
  const ssl = sslOf(fields, host ?? 'localhost');
  return { ...(socketPath && { socketPath }), ...(ssl !== undefined && { ssl }) };
}

function sslOf(fields: Mapping, host: string): unknown {
  const own = ownSsl(fields);
  const mode = modeOf(fields);
  // Any other text is the name of one of mysql2's profiles, such as Amazon RDS.
  const isProfile = typeof own === 'string' && isOn(own) && !/^(?:1|true|yes|on)$/i.test(own);
  if (mode === undefined || mode === 'preferred' || mode === 'disabled') {
    if (isMapping(own) || isProfile) return own;
    if (isOn(own)) return { rejectUnauthorized: true, ...(!net.isIP(host) && { verifyIdentity: true }) };
    return mode === 'disabled' || own !== undefined ? false : undefined;
  }
  if (isProfile) throw badField('ssl', 'names a profile, beside other keys that ask for TLS; keep one or the other');

  const ssl = readPems(fields, {
    ca: fields.ssl_ca ? 'ssl_ca' : 'ssl_ca_file',
    cert: fields.ssl_cert ? 'ssl_cert' : 'ssl_client_cert',
    key: fields.ssl_key ? 'ssl_key' : 'ssl_client_key',
  });
  if (textOf(fields, 'ssl_ca_path')) ssl.ca = [ssl.ca ?? [], ...authoritiesIn(String(fields.ssl_ca_path))].flat();
  if (textOf(fields, 'ssl_cipher')) ssl.ciphers = fields.ssl_cipher;
  const asked = isMapping(own) ? { ...ssl, ...own } : ssl;
  const asksForName = !isMapping(own) && isOn(own) && !net.isIP(host);
  if (mode === 'required' && !ssl.ca && !asksForName) return { rejectUnauthorized: isOn(own), ...asked };
  // Anyone can get a certificate from the public authorities, so without one's own the name must be checked too.
  const verifyIdentity = mode === 'verify_identity' || asksForName || !asked.ca;
  if (verifyIdentity && net.isIP(host)) {
    throw badField('host', 'is an address, and mysql2 can check a certificate only against a name; give the name');
  }
  return { ...asked, rejectUnauthorized: true, ...(verifyIdentity && { verifyIdentity }) };
}

function modeOf(fields: Mapping): string | undefined {
  const key = ['ssl_mode', 'sslMode', 'sslmode'].find((each) => textOf(fields, each));
  const mode = key && String(fields[key]).toLowerCase().replace('-', '_');
  if (mode && !MODES.includes(mode)) throw badField(String(key), `must be one of ${MODES.join(', ').toUpperCase()}`);
  if (mode) return mode;
  if (fields.sslaccept === 'strict') return 'verify_identity';
  if (fields.mysql_ssl !== undefined && !isOn(fields.mysql_ssl)) return 'disabled';
  // A key that names a certificate turns TLS on, and so does one that asks to check it.
  const isAsked =
    isOn(fields.mysql_ssl) ||
    isOn(fields.ssl_verify_server_cert) ||
    CERTIFICATE_KEYS.some((key) => textOf(fields, key));
  if (!isAsked) return undefined;
  if (isOn(fields.ssl_verify_server_cert)) return 'verify_identity';
  return isOn(fields.ssl_optional) ? 'preferred' : 'required';
}

function authoritiesIn(directory: string): string[] {
  const inputs = createInputs(undefined);
  const absolute = absolutePath(workingDirectory(), directory);
  const names = listNames(inputs, absolute, (name) => /\.(?:pem|crt|\d+)$/.test(name));
  if (names.length === 0) throw badField('mysql_ssl_ca_path', 'has no certificates');
  return names.map((name) => readFileOf(path.join(absolute, name), 'mysql_ssl_ca_path'));
}
