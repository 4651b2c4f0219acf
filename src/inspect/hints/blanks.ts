// A section of YAML whose keys have lost their indentation.

import type { KeyPath } from '../../base/tree.js';
import {
  describedAt,
  describedKeys,
  describedTypes,
  describeSchema,
  tellsKeys,
} from '../../env/overrides/json-schema.js';
import { positionOf } from '../../expand/graph.js';
import { isLeftBlank } from '../check/replacements.js';
import { linesOf } from '../check/source-lines.js';
import { flatten, graphOf, nodeAt } from '../explain.js';
import type { Origins } from '../loaded.js';

/** For a null that the schema refuses for this `reason`. */
export function blankSection(path: KeyPath, reason: string, origins: Origins): string | undefined {
  const node = nodeAt(graphOf(origins), path);
  const [written] = flatten(node ? [node] : []);
  if (!written?.layer.read?.parsed.format?.extensions.includes('yaml') || !isLeftBlank(written)) return undefined;
  const holder = path.slice(0, -1).reduce(describedAt, describeSchema(origins.context.settings.schema));
  const own = describedAt(holder, String(path.at(-1)));
  if (!(tellsKeys(own) ? describedTypes(own).includes('mapping') : /object|record|[{]/i.test(reason))) return undefined;

  const [blank = '', ...below] = linesOf(written.layer).slice(Number(positionOf(written).line) - 1);
  const [, indent, next = ''] = /^( *)([^\s:]+):/.exec(below.find((line) => /^\s*[^\s#]/.test(line)) ?? '') ?? [];
  const belongsBeside = describedKeys(holder).includes(next) && !describedKeys(own).includes(next);
  if (indent?.length !== blank.search(/[^ -]/) || belongsBeside) return undefined;
  return `${path.join('.')} is blank; its keys must be indented below it`;
}
