// A scalar that replaces a lower value, and does not mean what it seems to.

import type { Problem } from '../../base/errors.js';
import { isMapping } from '../../base/tree.js';
import { fromVariableOrFlag, positionOf, type Written } from '../../expand/graph.js';
import { linesOf } from './source-lines.js';

/** `given` is the key's value after expansion, and `result` what the schema made of that. */
export function replacementProblem(
  written: Written,
  replaced: unknown,
  { given, result, hasSchema }: { given: unknown; result: unknown; hasSchema: boolean },
): [Problem['kind'], string] | undefined {
  const { value } = written;
  // Linters have `off` as a choice beside true and false.
  const isChoice = hasSchema && result === given && /^off$/i.test(String(result));
  if (typeof replaced === 'boolean' && result && !isChoice && (readsAsFalse(value) || readsAsFalse(given))) {
    const remedy =
      readsAsFalse(value) && !fromVariableOrFlag(written)
        ? 'write false, without quotes'
        : 'what comes from a variable or from another key in this way is always text';
    return ['suspect-value', `should be true or false, but is text, which counts as true; ${remedy}`];
  }
  if (typeof replaced === 'number' && result === given && hasUnspacedComment(written))
    return ['suspect-value', 'should be a number, but is text; put a space after the # that starts its comment'];
  if (!isMapping(replaced)) return undefined;
  const key = typeof value === 'string' ? /^([\w-]+):(?!\/\/)\S/.exec(value)?.[1] : undefined;
  if (key && Object.hasOwn(replaced, written.layer.read?.convertKey?.(key) ?? key)) {
    return [
      'suspect-value',
      `is read as one text, which replaces all of its keys; to set ${key} in it, put a space after the colon`,
    ];
  }
  if (Object.keys(replaced).length > 0 && isLeftBlank(written)) {
    return [
      'erased',
      'is left blank, which erases all that is set for it elsewhere; remove the line, or write null if that is meant',
    ];
  }
  return undefined;
}

/** INI's `8080 #why`, which must stay text as `1 #ccc` does. */
function hasUnspacedComment(written: Written): boolean {
  const { value, layer } = written;
  const isSuspect = typeof value === 'string' && /^-?\d[\d.]*\s+#/.test(value);
  if (!isSuspect || layer.read?.parsed.format?.untyped !== 'ini') return false;
  return !/[=:]\s*["']/.test(linesOf(layer)[Number(positionOf(written).line) - 1] ?? '');
}

function readsAsFalse(value: unknown): boolean {
  return typeof value === 'string' && /^(?:false|no|off|0)$/i.test(value);
}

export function isLeftBlank(written: Written): boolean {
  const format = written.layer.read?.parsed.format;
  if (format?.untyped) return written.value === null || written.value === '';
  if (written.value !== null || !format?.extensions.includes('yaml')) return false;
  const { line } = positionOf(written);
  return line !== undefined && /^[^#]*:\s*(?:#.*)?$/.test(linesOf(written.layer)[line - 1] ?? '');
}
