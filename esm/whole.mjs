// For bundlers that have the `module` condition.
export { ConfigError, ConfigFinder, extensions, loadFiles, loadStems, storeFile } from '../dist/whole.js';
