// To import CommonJS, Node first starts a lexer, which takes longer than a whole load. This entry avoids that. Node has
// the `node-addons` condition that leads here, and so has Bun's bundler, which follows the literal `require`.
export const { ConfigError, ConfigFinder, extensions, loadFiles, loadStems, storeFile } =
  typeof require === 'function' && require !== globalThis.require
    ? require('../dist/core.js')
    : process.getBuiltinModule('node:module').createRequire(import.meta.url)('../dist/core.js');
