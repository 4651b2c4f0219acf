// The two stages that the environment adds to a load. Each loads no code while its option is off.

import type { Context } from '../context/context.js';
import type { Layer } from '../read/layer.js';

const lazy = {
  dotenv: (): typeof import('./dotenv/files.js') => require('./dotenv/files.js'),
  overrides: (): typeof import('./overrides/index.js') => require('./overrides/index.js'),
};

/** It comes first, because these variables may redirect the search. */
export function readDotenvFiles(context: Context): void {
  const { settings, pass } = context;
  if (settings.dotenv) pass.dotenv = lazy.dotenv().readDotenv(context, settings.dotenv);
}

export function addVariables(context: Context, layers: Layer[], directories: readonly string[]): Layer[] {
  const { variables } = context.settings;
  return variables ? lazy.overrides().withVariables(context, variables, layers, directories) : layers;
}
