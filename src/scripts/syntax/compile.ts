// A script's text to a function that runs it.

import vm from 'node:vm';
import { ConfigError, messageOf } from '../../base/errors.js';
import { isTypeScript } from '../../base/paths.js';
import type { Text } from '../../formats/source.js';
import { lineAround, offsetOf, refuseConflict, withHint } from '../../formats/syntax.js';
import { decodeLines } from '../../inputs/decode.js';
import type { Content } from '../../inputs/disk.js';
import { DEFAULT, HOST, type Host } from '../host.js';
import type { Rewritten } from './rewrite.js';

const lazy = {
  typescript: (): typeof import('./typescript.js') => require('./typescript.js'),
  rewrite: (): typeof import('./rewrite.js') => require('./rewrite.js'),
};

export interface Compiled {
  /** The body of `run`. */
  readonly code: string;
  /** For an ES module, it gives a generator: the first step binds the exports, and the second runs the body. */
  readonly run: (
    this: unknown,
    ...variables: [exports: unknown, require: unknown, module: unknown, filename: string, dirname: string, host: Host]
  ) => unknown;
  /** Set for an ES module. */
  readonly module?: Rewritten;
}

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname', HOST];
const known = new WeakMap<Content, { file: string; format: string; compiled: Compiled }>();

/** `file` is the real path. A syntax error is PARSE, and quotes nothing. */
export function compile(content: Content, file: string, format: string, encoding: string | undefined): Compiled {
  const earlier = known.get(content);
  if (earlier?.file === file && earlier.format === format) return earlier.compiled;
  const source = { file, text: decodeLines(content.bytes, file, encoding).replace(/^#!/, '//') };
  refuseConflict(source);
  const compiled = isTypeScript(`.${format}`)
    ? compileTypeScript(source, format)
    : reporting(source, () => compileJavaScript(source, format === 'mjs'));
  known.set(content, { file, format, compiled });
  return compiled;
}

function compileTypeScript(source: Text, format: string): Compiled {
  return reporting(source, () => {
    const { code, isModule } = lazy.typescript().toJavaScript(source);
    return compileJavaScript({ file: source.file, text: code }, isModule || format === 'mts');
  });
}

function compileJavaScript({ file, text }: Text, isModule: boolean): Compiled {
  const isPlain = compiles(text);
  const mayImport = /\bimport\s*[(/]/.test(text);
  if (isPlain && !isModule) return evaluated(mayImport ? lazy.rewrite().rewrite(text, 'commonjs').body : text, file);

  const module = (!isPlain && !mayImport && loneDefault(text)) || asModule(text, isModule);
  const getters = [...new Set(module.exports.values())]
    .filter((local) => typeof local === 'string')
    .map((local) => `['${local}',()=>${local}]`);
  const start = `with(${HOST}.imports)return(${module.waits ? 'async ' : ''}function*(){'use strict';${HOST}.bind([${getters}]);yield;`;
  return { ...evaluated(`${start}${module.body}\n})()`, file), module };
}

/**
 * Many configs have no module syntax but one `export default`. If the engine takes the text without that, it was so,
 * and no parser need be loaded.
 */
function loneDefault(text: string): Rewritten | undefined {
  const body = text.replace(/^export default(?= +(?!async\b|function\b|class\b)[\w{(])/m, `;const ${DEFAULT}=`);
  if (/\bawait\b/.test(text) || !compiles(`'use strict';${body}`)) return undefined;
  return {
    body,
    sources: new Map(),
    imports: new Map(),
    exports: new Map([['default', DEFAULT]]),
    stars: [],
    declared: [],
    waits: false,
  };
}

/** If it is no valid module, the error is that of the way of reading it that got further. */
function asModule(text: string, isModule: boolean): Rewritten {
  try {
    return lazy.rewrite().rewrite(text, 'module');
  } catch (error) {
    try {
      if (!isModule) lazy.rewrite().rewrite(text, 'commonjs');
    } catch (other) {
      if (Number((other as { pos?: number }).pos) > Number((error as { pos?: number }).pos)) throw other;
    }
    throw error;
  }
}

/** A test runner such as Jest gives its tests globals of their own, which only `eval` can reach. */
function evaluated(code: string, file: string): Compiled {
  if (vm.runInThisContext('Object') === Object) return { code, run: compileFunction(code, file) as Compiled['run'] };
  // biome-ignore lint/security/noGlobalEval: running the script is the job
  return { code, run: globalThis.eval(`(function(${PARAMETERS}){${code}\n})//# sourceURL=${file}`) };
}

/** Whether `pattern` matches in the code itself, and not only in its strings, comments and regular expressions. */
export function hasInCode({ code }: Compiled, pattern: RegExp): boolean {
  // `@@` is legal in all of those and nowhere else, so the engine's own parser gives the answer. Acorn could too, but
  // loading it would double the start of a CommonJS config.
  const marked = code.replace(pattern, '@@$&');
  return marked !== code && !compiles(marked);
}

/** A scope of its own keeps the text out of V8's compilation cache, where Node 24 would hold every edit of it. */
function compileFunction(body: string, filename?: string): unknown {
  return vm.compileFunction(body, PARAMETERS, { filename, contextExtensions: [Object.create(null)] });
}

function compiles(body: string): boolean {
  try {
    return !!compileFunction(body);
  } catch {
    return false;
  }
}

/** A parser's message may quote the text, and so may its stack. Only the words before any quotation are kept. */
function reporting(source: Text, action: () => Compiled): Compiled {
  try {
    return action();
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    const { loc, stack = '' } = error as { loc?: { line: number }; stack?: string };
    const line = loc?.line ?? (Number(/^.*:(\d+)\n/.exec(stack)?.[1]) || undefined);
    const words = messageOf(error)
      .replace(/^(Export|Identifier|The keyword) '([\w$]+)'/, '$1 $2')
      .replace(/^'(super|return|with)'/, '$1')
      .replace(/\s*(?:\(\d+:\d+\)|[:\n]|(?<!expected )['"`](?!$| \()).*/s, '');
    // It has no column, because those of TypeScript move when its types are taken away.
    const reason = withHint(
      `the script has a syntax error: ${words}`,
      lineAround(source.text, offsetOf(source.text, line ?? 1, 1)),
    );
    throw new ConfigError('PARSE', reason, { file: source.file, line });
  }
}
