// TypeScript to JavaScript, with its imports and exports left as they are and every line in its place.

import { transform } from 'sucrase';
import { ConfigError } from '../../base/errors.js';

const lazy = {
  jiti: (): typeof import('jiti') => require('jiti'),
};

/** Quick, and right for all but namespaces and decorators. Undefined if the text may have a namespace. */
export function stripTypes(text: string): string | undefined {
  // Sucrase would drop its body without a word. A match in a string or a comment only costs time.
  if (
    /(?<!declare )\b(?:namespace|module)\s+[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\s*\.\s*[\p{ID_Continue}$]+)*\s*(?:\{|\/[/*])/u.test(
      text,
    )
  )
    return undefined;
  return transform(text, { transforms: ['typescript'], disableESTransforms: true }).code;
}

/** By jiti's Babel, which reads all of TypeScript and takes ten times as long to load. */
export function compileFully(text: string, file: string): string {
  const jiti = loadJiti(file).createJiti(file, { fsCache: false, sourceMaps: false });
  const babel = {
    // jiti always adds the plug-ins that make CommonJS of a module. Here they are made to do nothing.
    wrapPluginVisitorMethod: (plugin: string, _phase: string, visit: unknown) =>
      /modules-commonjs|import-meta|export-namespace-from|dynamic-import/.test(plugin) ? () => {} : visit,
  };
  const { code, error } =
    jiti.options.transform?.({ source: text, filename: file, ts: true, retainLines: true, babel }) ?? {};
  if (error || code === undefined) throw Object.assign(new SyntaxError('Unexpected token'), { loc: positionIn(code) });
  return code;
}

function loadJiti(file: string): typeof import('jiti') {
  try {
    return lazy.jiti();
  } catch (cause) {
    const reason = 'namespaces and decorators need the package jiti, which this bundle does not contain';
    throw new ConfigError('FORMAT', `${reason}; install it in a node_modules beside the program`, { file }, { cause });
  }
}

/** jiti hands a failure back as code that describes it. */
function positionIn(code = ''): { line: number } | undefined {
  const line = /"line":(\d+)/.exec(code)?.[1];
  return line ? { line: Number(line) } : undefined;
}
