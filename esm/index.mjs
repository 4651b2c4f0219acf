// `import` gets a wrapper around the CommonJS build, so that both ways of loading give the same classes.
export { ConfigError, ConfigFinder, extensions, loadFiles, loadStems, storeFile } from '../dist/index.js';
