// TypeScript to JavaScript, with its imports and exports left as they are and every line in its place.

import { transform } from 'sucrase';
import { ConfigError } from '../../base/errors.js';
import type { Text } from '../../formats/source.js';
import { HOST } from '../host.js';
import { survey } from './survey.js';

const lazy = {
  jiti: (): typeof import('jiti') => require('jiti'),
};

export function toJavaScript({ file, text }: Text): { code: string; isModule: boolean } {
  const { needsBabel, isModule, hasEnum, breaks, assertions } = survey(text);
  const code = needsBabel
    ? withCheckedDecorators(compileFully(withoutSigns(text, assertions), file))
    : stripTypes(text, breaks);
  return { code: hasEnum ? withoutReversedStrings(code) : code, isModule };
}

function withoutSigns(text: string, offsets: readonly number[]): string {
  return [-1, ...offsets].map((offset, index) => text.slice(offset + 1, offsets[index])).join('');
}

function stripTypes(text: string, breaks: readonly number[]): string {
  const parted = [0, ...breaks].map((start, index) => text.slice(start, breaks[index])).join(';');
  return transform(parted, { transforms: ['typescript'], disableESTransforms: true }).code;
}

/**
 * Both compilers write `E[E["A"] = value] = "A"` for a member whose value they cannot see to be a string, where tsc
 * knows it from the types. So the mapping back from the value is left out when it turns out to be one.
 */
function withoutReversedStrings(code: string): string {
  const guard = '{set:(e,value,name)=>(typeof e[name]==="string"||(e[value]=name),true)}';
  return code.replace(
    /(?<![\p{ID_Continue}$.])([\p{ID_Continue}$]+)(?=\[\s*\1\[\s*(?:"[^"]*"|'[^']*')\]\s*=\s)/gu,
    `new Proxy($1,${guard})`,
  );
}

/**
 * Wraps two of Babel's helpers. The first applies the decorators of a member. The second stands for the initial value
 * of a decorated field, and only throws, because jiti lacks the plug-in that would replace it.
 */
function withCheckedDecorators(code: string): string {
  const wrap = (text: string, helper: string, body: string): string =>
    text.replace(
      `function ${helper}(`,
      `function ${helper}(...args){const inner=${HOST}${helper};${body}}function ${HOST}${helper}(`,
    );
  const checked = wrap(code, '_applyDecoratedDescriptor', `args[2]=args[2].map(${HOST}.legacy);return inner(...args)`);
  return wrap(checked, '_initializerWarningHelper', 'return args[0]?args[0].initializer?.call(args[1]):inner()');
}

/** By jiti's Babel, which reads all of TypeScript and takes ten times as long to load. */
function compileFully(text: string, file: string): string {
  const jiti = loadJiti(file).createJiti(file, { fsCache: false, sourceMaps: false });
  const babel = {
    // jiti always adds the plug-ins that make CommonJS of a module. Here they are made to do nothing.
    wrapPluginVisitorMethod: (plugin: string, _phase: string, visit: unknown) =>
      /modules-commonjs|import-meta|export-namespace-from|dynamic-import/.test(plugin) ? () => {} : visit,
  };
  const { code, error } =
    jiti.options.transform?.({ source: text, filename: file, ts: true, retainLines: true, babel }) ?? {};
  if (error || code === undefined) {
    throw Object.assign(new SyntaxError('a decorator or other syntax is not supported here'), {
      loc: positionIn(code),
    });
  }
  return code;
}

function loadJiti(file: string): typeof import('jiti') {
  try {
    return lazy.jiti();
  } catch (cause) {
    const reason = 'namespaces, decorators and `using` need the package jiti, which this bundle does not contain';
    throw new ConfigError('FORMAT', `${reason}; install it in a node_modules beside the program`, { file }, { cause });
  }
}

/** jiti hands a failure back as code that describes it. */
function positionIn(code = ''): { line: number } | undefined {
  const line = /"line":(\d+)/.exec(code)?.[1];
  return Number(line) > 0 ? { line: Number(line) } : undefined;
}
