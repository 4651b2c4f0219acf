// The files that a config file is based on: presets under `extends`, and an rc file's `$import`, as cosmiconfig has it.
// Each is a layer of its own, below the file that names it.

export { withImports } from './imports.js';
export { withPresets } from './presets.js';
