export { connectionOptions, credentials } from '../dist/credentials/index.js';
