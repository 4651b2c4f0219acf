// The names in `${…}` and `var`.

import type { Context } from '../context/context.js';
import { originOf, variableNamed, variableOf } from '../context/variables.js';
import { createNode, faultIn, type Graph, loop, type Node, pathOf, type Written, wholeOf } from './graph.js';
import { isUnset } from './markers.js';
import { shapeSoFar } from './shape.js';
import type { Steps } from './steps.js';

/** The node that `name` refers to, where `written` uses it to define `from`. */
export function* follow(context: Context, graph: Graph, from: Node, written: Written, name: string): Steps<Node> {
  const node = yield* lookUp(context, graph, from, written, name);
  if (node) return node;
  throw notSet(context, graph, from, written, name, `ENV.${name}`);
}

/** In a shell and in Compose, the name would be a variable's. `asVariable` is how to write that here. */
export function notSet(
  context: Context,
  graph: Graph,
  from: Node,
  written: Written,
  name: string,
  asVariable: string,
): Error {
  const mayBeVariable = /^[A-Z][A-Z\d_]*$/.test(name) || (/^\w+$/.test(name) && variableNamed(context, name));
  const hint =
    mayBeVariable && !context.notes.writtenNames.has(name) ? `; for the environment variable, write ${asVariable}` : '';
  return faultIn(graph, from, written, 'REFERENCE', `refers to ${name}, which is not set${hint}`);
}

/** As `follow`, but undefined if the name is not set. */
export function* lookUp(
  context: Context,
  graph: Graph,
  from: Node,
  written: Written,
  name: string,
): Steps<Node | undefined> {
  const parts = name.split('.').map((part) => part.trim());
  const dots = parts.findIndex((part, index) => part !== '' || index === parts.length - 1);
  if (parts[0] === 'ENV' && parts.length > 1) {
    const variable = variableNamed(context, parts.slice(1).join('.'));
    if (!variable) return undefined;
    const layer = { origin: originOf(variable), data: variableOf(context, variable.name) };
    return createNode(graph, from.parent, from.key, [wholeOf(layer)]);
  }

  if (dots > from.depth)
    throw faultIn(graph, from, written, 'REFERENCE', `refers to ${name}, which is above the top level`);
  const convert = written.layer.read?.convertKey ?? String;
  let node = graph.root;
  for (const key of [...(dots > 0 ? pathOf(from).slice(0, -dots) : []), ...parts.slice(dots).map(convert)]) {
    const { children } = yield* shapeSoFar(graph, node);
    const child = children.get(key);
    // A mapping that is nothing but a directive, and is needed to follow that directive.
    if (!child && node.draft && node.parent && children.size === 0) throw loop(graph, node);
    if (!child) return undefined;
    node = child;
    graph.referred.add(node);
  }
  if (!graph.rules.markers) return node;
  yield* shapeSoFar(graph, node);
  return node.shape && isUnset(graph, node) ? undefined : node;
}
