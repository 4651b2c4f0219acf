// Where `arrays` or `__inherit__` joins lists, an item has one index in the config and another in its file.

import { ConfigError } from '../base/errors.js';
import { type KeyPath, type Mapping, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { isWritten, type Node, type Piece, type Shape, type Written } from '../expand/graph.js';
import { shapeOf } from '../expand/shape.js';
import { run } from '../expand/steps.js';
import { explanationOf, flatten, showOrigin } from '../inspect/explain.js';
import { converterOf, isIndex, writtenPath } from './keys.js';
import { graphAround } from './layers.js';

/** The path with the indexes that its items have in the file. One beyond the config's list is as far beyond the file's. */
export function withOwnIndexes(
  context: Context,
  { file, data }: { file: string; data: Mapping },
  path: KeyPath,
): KeyPath {
  const { graph, own } = graphAround(context, file);
  const isOwn = (piece: Piece | undefined): piece is Written => !!piece && isWritten(piece) && piece.layer === own;
  const refuse = (reason: string): Error => new ConfigError('WRITE', reason, { file, key: path.join('.') });
  const convert = converterOf(context.settings);
  const inFile: string[] = [];
  let node: Node | undefined = graph.root;

  for (const [depth, key] of path.entries()) {
    const shape: Shape | undefined = node && run(shapeOf(graph, node));
    const ownList = shape?.kind === 'list' && isIndex(key) ? shape.active.find(isOwn)?.value : undefined;
    node = shape?.children.get(key) ?? shape?.children.get(convert(key));
    if (!shape || !Array.isArray(ownList)) {
      inFile.push(key);
      continue;
    }
    const item = path.slice(0, depth + 1).join('.');
    if (ownList.length !== Object(valueAt(data, writtenPath(context.settings, data, inFile))).length)
      throw refuse(`${item} cannot be found in this file, since a filter or an import changes its list; use edit()`);
    const [piece] = node?.pieces ?? [];
    if (piece && !isOwn(piece)) {
      const origin = showOrigin(explanationOf(flatten([piece])[0] as Written));
      throw refuse(`${item} is an item of ${origin}, whose list is joined to this file's; change it there`);
    }
    inFile.push(piece?.key ?? String(Number(key) - shape.children.size + ownList.length));
  }
  return inFile;
}
