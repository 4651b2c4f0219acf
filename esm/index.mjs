// `import` gets a wrapper around the CommonJS build, so that both ways of loading give the same classes.
export { ConfigError, ConfigFinder, extensions, loadFiles, loadStems, storeFile } from '../dist/index.js';

// A file tracer comes here, though Node will run quick.mjs. This tells it to take that file too.
const _traced = () => import.meta.resolve('./quick.mjs');
