export { type ConnectionOptions, connectionOptions } from './connection.js';
export { type CredentialsOptions, credentials } from './lookup.js';
