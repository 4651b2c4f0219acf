import type { SourceText } from '../../formats/source.js';
import type { Layer } from '../../read/layer.js';

const linesBySource = new WeakMap<SourceText, string[]>();

/** The lines of a layer's file, split once however many keys are asked about. */
export function linesOf({ read }: Layer): readonly string[] {
  if (!read) return [];
  const { source } = read.parsed;
  if (!linesBySource.has(source)) linesBySource.set(source, source.text.split('\n'));
  return linesBySource.get(source) as string[];
}
