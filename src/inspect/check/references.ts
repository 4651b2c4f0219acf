// `${DB_HOST:-localhost}`, as Compose has it. Here the name is a key's, so the variable is ignored.

import { type Problem, unlessRefused } from '../../base/errors.js';
import { textOf, variableNamed } from '../../context/variables.js';
import { pathOf } from '../../expand/graph.js';
import { explanationOf } from '../explain.js';
import type { Loaded } from '../loaded.js';
import type { Mask } from '../masked.js';
import { problemAt } from '../problems.js';
import { secondLookWithDotenv } from './files.js';

const lazy = {
  masked: (): typeof import('../masked.js') => require('../masked.js'),
  names: (): typeof import('../../secrets/names.js') => require('../../secrets/names.js'),
};

export function* ignoredVariables(loaded: Loaded): Generator<Problem> {
  const { graph, context } = loaded;
  if (!graph?.defaulted.length) return;
  const environment = secondLookWithDotenv(context);
  let mask: Mask | undefined;
  for (const { node, written, name, text } of graph.defaulted) {
    const variable = /^\w+$/.test(name) ? variableNamed(environment, name) : undefined;
    if (!variable || ['', text].includes(unlessRefused(() => textOf(variable)) ?? variable.written)) continue;
    const path = pathOf(node);
    mask ??= lazy.masked().maskFor(loaded);
    // Only a default that stands in the file as it is, and is no secret, may be repeated.
    const isPlain =
      String(written.value).includes(`\${${name}:-${text}}`) && !lazy.names().isSecretVariable(name, context.settings);
    const shown = isPlain && mask(written.value, path) === written.value && mask(text, path) === text ? text : '…';
    const message = `${path.join('.')} ignores $${name}, since a reference names a key; write \${ENV.${name}:-${shown}}`;
    yield problemAt('suspect-value', message, path, explanationOf(written));
  }
}
