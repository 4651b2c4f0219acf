// Whether a script that a search came upon is config. It is decided by its syntax, and nothing is run.

import { ConfigError, isRefusal } from '../base/errors.js';
import type { Context } from '../context/context.js';
import { readContent, realPathOf } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import { type Compiled, compile, hasInCode } from './syntax/compile.js';

const COMMON_JS_EXPORT = /(?<![.\w$])(?:module\s*(?:\.\s*exports\b|\[)|exports\s*[.[])|exports(?<=\(\s*exports)\s*,/g;
const MISSPELT_EXPORT =
  /(?<![.\w$])modules?\s*\.\s*exp\w*\s*=|(?<![.\w$])exports(?<!(?:var|let|const)\s+exports)\s*=(?!=)/gim;
const ANY_EXPORT = /\bexport\s*(?:default\b|=)|\bas\s+default\b|\bmodule\s*\.\s*exports\b|(?<![.\w$])exports\s*[.[]/;

export const NO_DEFAULT = 'the script has no default export; add `export default { … }`';

type Judgement =
  | { readonly is: 'config' | 'empty' | 'program' }
  /** It is broken, or evidently means to export and does not. */
  | { readonly is: 'faulty'; readonly fault: ConfigError; readonly showsExport: boolean };

export function judge({ settings, inputs }: Context, file: string, text: string): Judgement {
  if (isBlank(text)) return { is: 'empty' };
  let compiled: Compiled;
  try {
    compiled = compile(
      readContent(inputs, file),
      realPathOf(inputs, file),
      formatNameOf(settings, file),
      settings.encoding,
    );
  } catch (fault) {
    if (!isRefusal(fault)) throw fault;
    // A guess is safe here, because the script is not run either way.
    return { is: 'faulty', fault, showsExport: ANY_EXPORT.test(text) };
  }
  const { module } = compiled;
  const faulty = (reason: string): Judgement => ({
    is: 'faulty',
    fault: new ConfigError('PARSE', reason, { file }),
    showsExport: false,
  });
  if (module?.exports.has('default')) return { is: 'config' };
  if (module && module.exports.size + module.stars.length > 0) return faulty(NO_DEFAULT);
  const shadowed = ['module', 'exports'].some((name) => module?.declared.includes(name) || module?.imports.has(name));
  if (shadowed) return { is: 'program' };
  if (hasCommonJsExport(compiled)) return { is: 'config' };
  return hasInCode(compiled, MISSPELT_EXPORT)
    ? faulty('the script exports nothing; write `module.exports = { … }`')
    : { is: 'program' };
}

const commonJsExports = new WeakMap<Compiled, boolean>();

export function hasCommonJsExport(compiled: Compiled): boolean {
  if (!commonJsExports.has(compiled)) commonJsExports.set(compiled, hasInCode(compiled, COMMON_JS_EXPORT));
  return commonJsExports.get(compiled) as boolean;
}

export function isBlank(text: string): boolean {
  const filler = /\s+|\/\/.*|\/\*[\s\S]*?\*\/|['"]use strict['"]|;/y;
  let at = 0;
  while (filler.test(text)) at = filler.lastIndex;
  return at === text.length;
}
