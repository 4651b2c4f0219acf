import { camelCase, snakeCase } from 'change-case';
import { ConfigError } from '../base/errors.js';
import { isMapping, type Mapping, newMapping } from '../base/tree.js';

export type ConvertKey = (key: string) => string;

export function keyConverter(keyCase: 'camel' | 'snake'): ConvertKey {
  const convert = keyCase === 'camel' ? camelCase : snakeCase;
  // `_id` is not `id`, so what comes before the first word stays.
  return (key) => (/^[\p{L}\d_-]+$/u.test(key) ? convert(key, { locale: false, prefixCharacters: '_-' }) : key);
}

export function convertKeys(value: unknown, convert: ConvertKey, file: string, path: string[] = []): unknown {
  if (Array.isArray(value))
    return value.map((item, index) => convertKeys(item, convert, file, [...path, String(index)]));
  if (!isMapping(value)) return value;
  const result: Mapping = newMapping();
  for (const [written, item] of Object.entries(value)) {
    const key = convert(written);
    if (key in result) {
      const other = Object.keys(value).find((each) => convert(each) === key);
      const dotted = [...path, key].join('.');
      const reason = `the keys ${other} and ${written} both mean ${dotted}; remove one of them`;
      throw new ConfigError('PARSE', reason, { file, key: dotted });
    }
    result[key] = convertKeys(item, convert, file, [...path, key]);
  }
  return result;
}
