// A watch outlives deploys, and the rights of a daemon's start. So it opens at once the doors that an edit, good or bad,
// would open later.

import { extensionOf } from '../base/paths.js';
import { formatOf } from '../formats/table.js';
import type { Inputs } from '../inputs/record.js';
import type { Settings } from '../options/settings.js';

const lazy = {
  changeCase: (): typeof import('../base/change-case.js') => require('../base/change-case.js'),
  encodings: (): typeof import('../inputs/encodings.js') => require('../inputs/encodings.js'),
  expand: (): typeof import('../expand/index.js') => require('../expand/index.js'),
  hints: (): typeof import('../inspect/hints/index.js') => require('../inspect/hints/index.js'),
  json: (): typeof import('../formats/json/parse.js') => require('../formats/json/parse.js'),
  memory: (): typeof import('../base/memory.js') => require('../base/memory.js'),
  messages: (): typeof import('../secrets/messages.js') => require('../secrets/messages.js'),
  misfit: (): typeof import('../finish/misfit.js') => require('../finish/misfit.js'),
  placing: (): typeof import('../read/placing.js') => require('../read/placing.js'),
  refusals: (): typeof import('../read/refusals.js') => require('../read/refusals.js'),
  resolve: (): typeof import('../scripts/resolve/index.js') => require('../scripts/resolve/index.js'),
  retry: (): typeof import('../finish/readings/retry.js') => require('../finish/readings/retry.js'),
  rewrite: (): typeof import('../scripts/syntax/rewrite.js') => require('../scripts/syntax/rewrite.js'),
  spelling: (): typeof import('../finish/readings/spelling.js') => require('../finish/readings/spelling.js'),
  syntax: (): typeof import('../formats/syntax.js') => require('../formats/syntax.js'),
  tomlLines: (): typeof import('../formats/toml/lines.js') => require('../formats/toml/lines.js'),
  yamlDetails: (): typeof import('../formats/yaml/details.js') => require('../formats/yaml/details.js'),
};

const FOR_ANY_FILE = [
  lazy.encodings,
  lazy.expand,
  lazy.json,
  lazy.memory,
  lazy.messages,
  lazy.placing,
  lazy.refusals,
  lazy.syntax,
];

export function openDoorsForEdits({ schema, envOverrides, flags }: Settings, inputs: Inputs | undefined): void {
  const files = [...(inputs?.paths.values() ?? [])].filter(({ entry }) => entry.content);
  const formats = new Set(files.map(({ entry }) => formatOf(extensionOf(entry.path))?.extensions[0]));
  // A file without a known extension, such as .shoprc, is tried in several formats.
  const mayBe = (format: string): boolean => formats.has(format) || formats.has(undefined);
  const hasVariables = envOverrides || flags;
  const doors = [
    ...FOR_ANY_FILE,
    ...(mayBe('yaml') ? [formatOf('yaml')?.load, lazy.yamlDetails] : []),
    ...(mayBe('toml') ? [formatOf('toml')?.load, lazy.tomlLines] : []),
    ...(formats.has('js') ? [lazy.rewrite, lazy.resolve] : []),
    ...(schema ? [lazy.misfit, lazy.hints] : []),
    ...(hasVariables ? [lazy.changeCase] : []),
    ...(hasVariables && schema ? [lazy.retry, lazy.spelling] : []),
  ];
  for (const open of doors) open?.();
}
