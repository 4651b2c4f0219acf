// The two stages that the environment adds to a load. Each loads no code while its option is off.

import type { Context } from '../context/context.js';
import type { Layer } from '../read/layer.js';

const lazy = {
  dotenv: (): typeof import('./dotenv/files.js') => require('./dotenv/files.js'),
  overrides: (): typeof import('./overrides/index.js') => require('./overrides/index.js'),
};

/** It comes first, because these variables may redirect the search. */
export function readDotenvFiles(context: Context): void {
  if (context.settings.dotenv) context.pass.dotenv = lazy.dotenv().readDotenv(context);
}

export function addVariables(context: Context, layers: Layer[], directories: readonly string[]): Layer[] {
  return context.settings.variables ? lazy.overrides().withVariables(context, layers, directories) : layers;
}
