export { ConfigError } from './base/errors.js';
export { loadFiles, loadStems, storeFile } from './files/load.js';
export { ConfigFinder } from './finder.js';
export { extensions } from './formats/table.js';
