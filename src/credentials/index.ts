export { connectionOptions } from './connection.js';
export { credentials } from './lookup.js';
