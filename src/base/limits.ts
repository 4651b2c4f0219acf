import { ConfigError, type Position } from './errors.js';

export const MAX_LENGTH = 16 * 1024 * 1024;
export const MAX_DEPTH = 100;
export const MAX_VALUES = 5_000_000;

/** What a value counts toward MAX_VALUES. Long text counts for more, or aliases could repeat it into terabytes. */
export function weightOf(value: unknown): number {
  return typeof value === 'string' ? 1 + (value.length >> 7) : 1;
}

export function tooLong(what: string, position: Position): ConfigError {
  return new ConfigError('LIMIT', `${what} is larger than the limit of 16 MiB`, position);
}

export function tooDeep(position: Position): ConfigError {
  return new ConfigError('LIMIT', `the data is nested more than ${MAX_DEPTH} deep, or contains itself`, position);
}

export function tooMany(position: Position): ConfigError {
  return new ConfigError('LIMIT', 'the data has more than 5,000,000 values, counting aliases and references', position);
}
