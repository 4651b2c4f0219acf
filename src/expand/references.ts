// The names in `${…}` and `var`.

import { readVariable } from '../inputs/record.js';
import type { Context } from '../read/context.js';
import { createNode, faultIn, type Graph, loop, type Node, pathOf, type Written, wholeOf } from './graph.js';
import { shapeSoFar } from './shape.js';
import type { Steps } from './steps.js';

/** The node that `name` refers to, where `written` uses it to define `from`. */
export function* follow(context: Context, graph: Graph, from: Node, written: Written, name: string): Steps<Node> {
  const missing = (why = 'is not set'): Error =>
    faultIn(graph, from, written, 'REFERENCE', `refers to ${name}, which ${why}`);
  const rest = name.trim().replace(/^\.+/, '');
  const dots = name.trim().length - rest.length;
  if (dots === 0 && rest.startsWith('ENV.')) {
    const variable = rest.slice('ENV.'.length);
    const data = readVariable(context.inputs, variable);
    if (data === undefined) throw missing();
    return createNode(graph, from.parent, from.key, [wholeOf({ origin: { source: 'env', variable }, data })]);
  }

  if (dots > from.depth) throw missing('is above the top level');
  const convert = written.layer.read?.convertKey ?? String;
  let node = graph.root;
  for (const key of [...(dots > 0 ? pathOf(from).slice(0, -dots) : []), ...rest.split('.').map(convert)]) {
    const { children } = yield* shapeSoFar(graph, node);
    const child = children.get(key);
    // A mapping that is nothing but a directive, and is needed to follow that directive.
    if (!child) throw node.draft && node.parent && children.size === 0 ? loop(graph, node) : missing();
    node = child;
    node.referred = true;
  }
  return node;
}
