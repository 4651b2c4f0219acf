// JavaScript and TypeScript files, run afresh each time.

import buffer from 'node:buffer';
import fs from 'node:fs';
import { ConfigError, messageOf, type Place } from '../base/errors.js';
import type { Mapping } from '../base/tree.js';
import { unbundled } from '../base/unbundled.js';
import { refusePromise } from '../base/user-code.js';
import type { SourceText } from './source.js';

const NOT_CODE = /\\.|\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[\s\S])*`/g;
const ES_MODULE = /(?:^|[;}])\s*(?:export(?:\s+\w|\s*[{*])|import(?:\s+\w|\s*[{*"]))|\bimport\.meta\b/m;
const ES_EXPORT = /\bexport(?:\s+default\b|\s*=|\s*\{[^}]*\bdefault\s*[,}]|\s*\*\s*as\s+default\b)/;
const COMMON_JS_EXPORT = /\bmodule\s*(?:\.\s*exports\b|\[)|(?<![.\w$])exports\s*[.[]|\(\s*exports\s*,/;

/** The real paths of the scripts that are running now, outermost first. */
const running: string[] = [];

const codeOf = (text: string): string => text.replace(NOT_CODE, (token) => (token[0] === '/' ? ' ' : '""'));

export function showsExport(text: string): boolean {
  const code = codeOf(text);
  return ES_EXPORT.test(code) || COMMON_JS_EXPORT.test(code);
}

export function parse(source: SourceText): unknown {
  const { file } = source;
  // Node remembers where a link led, so a swapped link would go on giving the old file.
  const real = fs.realpathSync(file);
  if (running.includes(real)) {
    const chain = [...running.slice(running.indexOf(real)), real].join(' → ');
    throw new ConfigError('CYCLE', `this config file loads itself: ${chain}`, { file });
  }
  running.push(real);
  try {
    const exported = defaultExport(run(source, real), file);
    const value = refusePromise(typeof exported === 'function' ? exported() : exported, 'PARSE', 'the script', {
      file,
    });
    if (value === undefined) throw new ConfigError('PARSE', 'the script gives no value; return the config', { file });
    return value;
  } catch (cause) {
    if (cause instanceof ConfigError) throw cause;
    const reason = `the script failed: ${messageOf(cause).split('\n')[0]?.trim()}`;
    throw new ConfigError('PARSE', reason, { file, ...positionIn(real, cause) }, { cause });
  } finally {
    running.pop();
  }
}

function run({ file, text, format }: SourceText, real: string): unknown {
  const isCommonJs = format === 'cjs' || (format === 'js' && !ES_MODULE.test(codeOf(text)));
  // Node reads the file for itself, and only as UTF-8. jiti takes the decoded text.
  if (isCommonJs && buffer.isUtf8(fs.readFileSync(real))) {
    return unbundled('cosmiconfig', 'FORMAT', { file }).defaultLoadersSync['.cjs'](real, text);
  }
  const options = { fsCache: false, moduleCache: false, interopDefault: true, tryNative: false };
  const jiti = unbundled('jiti', 'FORMAT', { file }).createJiti(real, options);
  // jiti returns a proxy that makes up a default export. The module's own exports are in the cache that it fills.
  const cache: typeof jiti.cache = {};
  jiti.evalModule(text, { filename: real, ext: `.${format}`, forceTranspile: true, cache });
  return cache[real]?.exports;
}

function defaultExport(exports: unknown, file: string): unknown {
  const namespace = Object(exports) as Mapping & { [Symbol.toStringTag]?: string };
  if (!namespace.__esModule && namespace[Symbol.toStringTag] !== 'Module') return exports;
  if ('default' in namespace) return namespace.default;
  throw new ConfigError('PARSE', 'the script has no default export; add `export default { … }`', { file });
}

function positionIn(real: string, error: unknown): Place {
  const trace = `${messageOf(error)}\n${(error as Error | undefined)?.stack}`;
  const line = /^\d+/.exec(trace.split(`${real}:`)[1] ?? '');
  return line ? { line: Number(line[0]) } : {};
}
