// What the command takes from the program's own modules: its finder, and its schema.

import { ConfigError, messageOf, outcomeOf } from '../base/errors.js';
import { absolutePath, extensionOf, workingDirectory } from '../base/paths.js';
import { isMapping, type Mapping } from '../base/tree.js';
import { createContext } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { isFileLike } from '../inputs/record.js';
import { toSettings } from '../options/settings.js';
import type { Options, Schema } from '../options/types.js';
import { createState, RECIPE, type Recipe } from '../reload/state.js';
import type { Request } from './arguments.js';

const lazy = {
  scripts: (): typeof import('../scripts/index.js') => require('../scripts/index.js'),
};

const WHAT_TO_EXPORT = 'export a ConfigFinder or its options, as the default or under the name finder';

/** The finder that the command is to be. */
export async function recipeFor({ options, from, schema }: Request): Promise<Recipe> {
  const recipe = from === undefined ? { options } : await importRecipe(from);
  const changes = {
    ...(options.strict && { strict: true }),
    ...(from !== undefined && options.flags && { flags: [recipe.options.flags ?? [], options.flags].flat() }),
    ...(schema !== undefined && { schema: await importSchema(schema) }),
  };
  return { ...recipe, options: { ...recipe.options, ...changes } };
}

async function importRecipe(given: string): Promise<Recipe> {
  const { file, exports } = await importModule(given, WHAT_TO_EXPORT);
  const fail = (reason: string): Error => new ConfigError('OPTION', reason, { file });
  // CommonJS has all of its exports as its default, so the name goes first.
  const candidates = [exports.finder, exports.default];
  const finder = candidates.find((each) => typeof Object(each).reload === 'function') as
    | { [RECIPE]?: () => Recipe }
    | undefined;
  if (finder && !finder[RECIPE])
    throw fail('its finder comes from a confind before 0.3.0; upgrade that, or export the options instead');
  const recipe = finder?.[RECIPE]?.() ?? { options: candidates.find(isMapping) as Options };
  if (!recipe.options) throw fail(`it gives no finder; ${WHAT_TO_EXPORT}`);

  const refusal = outcomeOf(() => createState(recipe));
  if (!(refusal instanceof ConfigError)) return recipe;
  throw fail(
    finder
      ? `its finder comes from a newer confind than this command (${refusal.message}); run the command of that copy`
      : `what it exports is no finder, and no options of one (${refusal.message}); ${WHAT_TO_EXPORT}`,
  );
}

async function importSchema(given: string): Promise<Schema> {
  const remedy = 'export a Standard Schema, as the default or under the name schema';
  const { file, exports } = await importModule(given, remedy);
  const schema = [exports.default, exports.schema].find((candidate) => Object(candidate)['~standard']);
  if (schema) return schema as Schema;
  throw new ConfigError('OPTION', remedy, { file });
}

async function importModule(given: string, remedy: string): Promise<{ file: string; exports: Mapping }> {
  const file = absolutePath(workingDirectory(), given);
  const context = createContext(toSettings({}));
  if (!isFileLike(context.inputs, file))
    throw new ConfigError(
      'OPTION',
      `the module cannot be loaded: there is no such file\n  name one, and there ${remedy}`,
      { file },
    );
  try {
    return { file, exports: await lazy.scripts().importModule(context, file) };
  } catch (cause) {
    // The module has loaded the config itself, and the fault is the config's. It may be an error of another copy.
    const { name, code, file: at } = Object(cause) as Partial<ConfigError>;
    if (name === 'ConfigError' && code && code !== 'OPTION' && !(at && formatOf(extensionOf(at))?.runs))
      throw new ConfigError(code, messageOf(cause));
    const reason = `the module cannot be loaded: ${messageOf(cause).split('\n')[0]}\n  it should do no more than ${remedy}`;
    throw new ConfigError('OPTION', reason, { file }, { cause });
  }
}
