// Data to text, in the formats that can be written.

import { ConfigError, OwnFilesError, type Position } from '../base/errors.js';
import { MAX_LENGTH, tooLong } from '../base/limits.js';
import { frozenCopy, isContainer, isMapping, type Mapping, valueAt } from '../base/tree.js';
import { formatOf } from './table.js';

const lazy = {
  jsYaml: (): typeof import('js-yaml/browser') => require('js-yaml/browser'),
  smolToml: (): typeof import('smol-toml') => require('smol-toml'),
};

const WRITERS: Record<string, (data: unknown) => string> = {
  json: (data) => `${escapeControls(JSON.stringify(data, null, 2))}\n`,
  yaml: (data) => escapeControls(dumpYaml(data)),
  toml: (data) => escapeControls(lazy.smolToml().stringify(data)),
};

export const WRITABLE: readonly string[] = Object.keys(WRITERS);

/** The formats allow these raw inside strings, where a terminal or an editor would obey them. */
const CONTROLS = /[\x7f-\x9f\p{Bidi_Control}\u2028\u2029]/gu;

/** Expects each of them to stand in double quotes. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function dumpYaml(data: unknown): string {
  const { dump, visit, SCALAR_STYLE } = lazy.jsYaml();
  return dump(data, {
    lineWidth: -1,
    noRefs: true,
    transform: (documents) =>
      visit(documents, (node) => {
        // No other style has escapes.
        if (node.kind === 'scalar' && node.value.search(CONTROLS) >= 0) node.style = SCALAR_STYLE.DOUBLE_QUOTED;
      }),
  });
}

/** The error for data that a format cannot hold. `format` is its first extension. */
export function cannotHold(format: string, path: readonly string[], why: string, position: Position): ConfigError {
  const key = path.join('.') || undefined;
  return new ConfigError('WRITE', `${format.toUpperCase()} cannot hold ${key ?? 'the data'}: ${why}`, {
    ...position,
    key,
  });
}

/** Refuses a value, which is to stand at `path`, if there is something in it that the format has no way to write. */
export function refuseUnwritable(format: string, data: unknown, path: readonly string[], position: Position): void {
  const odd = findPath(data, (value) => !isContainer(value) && !isScalar(value, format));
  if (odd) throw cannotHold(format, [...path, ...odd], `the format has no ${describe(valueAt(data, odd))}`, position);
}

/** The text is read back and compared, so whatever a format would drop or alter is an error and not a loss. */
export function writeText(data: unknown, extension: string, position: Position = {}): string {
  const format = formatOf(extension);
  const name = format?.extensions[0] ?? '';
  const write = WRITERS[name];
  if (!format || !write) throw new ConfigError('FORMAT', `only ${WRITABLE.join(', ')} can be written`, position);
  const refuse = (path: string[], why: string): Error => cannotHold(name, path, why, position);

  let text: string;
  let readBack: unknown;
  try {
    // Only for the limits: data that contains itself must not reach the walks below.
    frozenCopy(data);
    refuseUnwritable(name, data, [], position);
    text = write(data);
    // Through bytes, as from a file: UTF-8 has no lone surrogates.
    const source = { file: position.file ?? '', text: Buffer.from(text).toString(), format: name };
    readBack = frozenCopy(format.load?.().parse(source) ?? {});
  } catch (error) {
    if (error instanceof OwnFilesError || (error instanceof ConfigError && error.code === 'WRITE')) throw error;
    throw refuse([], error instanceof ConfigError && error.code === 'LIMIT' ? error.message : 'it would not read back');
  }
  if (Buffer.byteLength(text) > MAX_LENGTH) throw refuse([], tooLong('its text', {}).message);
  const altered = findPath(data, (value, path) => !alike(value, valueAt(readBack, path)));
  if (altered) throw refuse(altered, 'it would read back as something else');
  return text;
}

function isScalar(value: unknown, format: string): boolean {
  if (typeof value === 'number') return format !== 'json' || Number.isFinite(value);
  return value === null ? format !== 'toml' : typeof value === 'string' || typeof value === 'boolean';
}

function describe(value: unknown): string {
  if (value === null || typeof value === 'number') return String(value);
  return typeof value === 'object' ? 'class instances' : `${typeof value} values`;
}

function alike(value: unknown, other: unknown): boolean {
  if (Array.isArray(value)) return Array.isArray(other) && value.length === other.length;
  return isMapping(value) ? isMapping(other) : value === other || Object.is(value, other);
}

function findPath(
  value: unknown,
  test: (value: unknown, path: string[]) => boolean,
  path: string[] = [],
): string[] | undefined {
  if (test(value, path)) return path;
  if (!isContainer(value)) return undefined;
  for (const key of Array.isArray(value) ? Array.from(value.keys(), String) : Object.keys(value)) {
    const found = findPath((value as Mapping)[key], test, [...path, key]);
    if (found) return found;
  }
  return undefined;
}
