// To import CommonJS, Node first starts a lexer, which takes longer than a whole load. This entry avoids that. Bundlers
// take index.mjs by the `module` condition, and those that do not know it follow the literal `require`.
export const { ConfigError, ConfigFinder, extensions, loadFiles, loadStems, storeFile } =
  typeof require === 'function' && require !== globalThis.require
    ? require('../dist/core.js')
    : process.getBuiltinModule('node:module').createRequire(import.meta.url)('../dist/core.js');
