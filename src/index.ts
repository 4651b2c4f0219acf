export { ConfigError } from './errors.js';
export { loadFiles, loadStems, storeFile } from './files.js';
export { ConfigFinder } from './finder.js';
export { extensions } from './formats/table.js';
