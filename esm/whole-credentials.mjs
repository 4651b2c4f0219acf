export { connectionOptions, credentials } from '../dist/whole-credentials.js';
