// libpq's keys as the fields of `pg`.

import net from 'node:net';
import path from 'node:path';
import { userHome } from '../base/paths.js';
import type { Mapping } from '../base/tree.js';
import { isMapping } from '../base/tree.js';
import { look } from '../inputs/disk.js';
import { severalHosts } from './dsn.js';
import { badField, isOn, ownSsl, readPem, readPems, textOf } from './fields.js';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

export function postgresFields({ host }: { host?: string }, fields: Mapping): Mapping {
  const address = textOf(fields, 'hostaddr');
  const options = textOf(fields, 'options');
  if (address?.includes(',')) throw severalHosts();
  if (fields.gssencmode === 'require')
    throw badField('gssencmode', 'asks for GSSAPI encryption, which pg does not have');
  if (textOf(fields, 'service') && !host && !address) {
    throw badField('service', 'names an entry of pg_service.conf, which is not read; give the host instead');
  }
  // libpq uses no TLS on a Unix socket, and the server offers none there.
  const ssl = (address ?? host)?.startsWith('/') ? undefined : sslOf(fields, host ?? address);
  return {
    ...(address && { host: address }),
    ...(options && { options }),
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

  const ssl: Mapping = { ...rootOf(fields), ...readPems(fields, { cert: 'sslcert', key: 'sslkey', crl: 'sslcrl' }) };
  if (textOf(fields, 'sslpassword')) ssl.passphrase = textOf(fields, 'sslpassword');
  if (textOf(fields, 'ssl_min_protocol_version')) ssl.minVersion = fields.ssl_min_protocol_version;
  const asked = isMapping(own) ? { ...ssl, ...own } : ssl;
  if (mode === 'require' && !ssl.ca) return { rejectUnauthorized: isMapping(own), ...asked };
  // Anyone can get a certificate from the public authorities, so without one's own the name must be checked too.
  if (mode !== 'verify-full' && asked.ca)
    return { ...asked, rejectUnauthorized: true, checkServerIdentity: () => undefined };
  return { ...(name && (net.isIP(name) ? { host: name } : { servername: name })), ...asked, rejectUnauthorized: true };
}

function modeOf(fields: Mapping, own: unknown): string | undefined {
  const mode = textOf(fields, 'sslmode') ?? (isOn(fields.requiressl) ? 'require' : undefined);
  if (mode === 'no-verify') return 'require';
  if (mode !== undefined && !MODES.includes(mode)) throw badField('sslmode', `must be one of ${MODES.join(', ')}`);
  // pg offers channel binding but cannot insist on it. Checking the certificate keeps out the same impostor.
  if (fields.channel_binding === 'require' || fields.sslrootcert === 'system') return 'verify-full';
  if (own === undefined || isMapping(own) || MODES.indexOf(mode ?? '') >= MODES.indexOf('require')) return mode;
  if (own === 'no-verify' || own === 'require') return 'require';
  return isOn(own) ? 'verify-full' : 'disable';
}

/** As in libpq, a root certificate in the usual place counts without being named. */
function rootOf(fields: Mapping): { ca?: string } {
  const named = textOf(fields, 'sslrootcert');
  if (named) return named === 'system' ? {} : { ca: readPem(named, 'sslrootcert') };
  const usual = path.join(userHome(), '.postgresql', 'root.crt');
  return look(usual).kind === 'file' ? { ca: readPem(usual, 'sslrootcert') } : {};
}
