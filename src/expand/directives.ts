// `var`, `include`, `underlay` and `overlay`. Each result becomes one more piece of the mapping that holds the key.

import type { ErrorCode } from '../base/errors.js';
import { DIRECTIVES, isMapping, type ListRule, type Mapping, valueAt } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { startSearch } from '../locate/search.js';
import { filesOfSource } from '../locate/sources.js';
import { toTarget } from '../options/targets.js';
import { type Layer, readLayer } from '../read/layer.js';
import { addPresets } from '../read/layers.js';
import { keysOf } from './children.js';
import {
  createNode,
  faultIn,
  type Graph,
  isLiteral,
  isWritten,
  type Node,
  type Piece,
  partOf,
  pathOf,
  type Written,
  wholeOf,
} from './graph.js';
import { type Insertion, inOrder, nextTo, overAll, type Slot, underAll } from './order.js';
import { follow } from './references.js';
import { shapeOf } from './shape.js';
import type { Steps } from './steps.js';
import { resultOf } from './value.js';

const lazy = {
  lists: (): typeof import('../base/lists.js') => require('../base/lists.js'),
};

type Directive = (typeof DIRECTIVES)[number];

/** Unlike `var`, each use of an include is worked out anew, so files that include each other twice over cost dearly. */
const MAX_INCLUDES = 100_000;

export function directiveFollower(context: Context, graph: Graph, directories: readonly string[]): Graph['directives'] {
  const search = startSearch(context);
  const layersByTarget = new Map<string, Layer[] | undefined>();
  /** For an included layer: the files that led to it, outermost first. */
  const chains = new WeakMap<Layer, readonly string[]>();
  let includes = 0;

  /** A node that is no part of the result, but stands where `node` does, so relative names mean the same in it. */
  const beside = (node: Node, pieces: readonly Piece[]): Node => createNode(graph, node.parent, node.key, pieces);

  /** The node's pieces, with the results of its directives among them. */
  function* followAll(node: Node): Steps<readonly Piece[]> {
    // A list or a scalar replaces all that lies below it, directives too.
    const replaced = node.pieces.findLastIndex((piece) => isWritten(piece) && !isMapping(piece.value));
    const mappings = node.pieces
      .slice(replaced + 1)
      .filter(isWritten)
      .filter((piece) => !isLiteral(piece));
    if (!mappings.some(({ value }) => DIRECTIVES.some((key) => Object.hasOwn(value as Mapping, key))))
      return node.pieces;

    const insertions: Insertion[] = [];
    const pieces = (): Piece[] => inOrder(node.pieces, insertions);
    try {
      for (const directive of DIRECTIVES) {
        const holders = mappings.filter(({ value }) => Object.hasOwn(value as Mapping, directive));
        const holder = holders.at(-1);
        if (!holder) continue;
        const slot = slotOf(directive, holder, mappings);
        const given = holders.map((each) => partOf(each, directive, valueAt(each.value, [directive])));
        for (const argument of listed(given, node.lists?.inside(directive).rule)) {
          // A new draft each time, so that an argument sees the results before it.
          node.draft = { pieces };
          insertions.push({ ...slot, piece: yield* resolve(directive, node, argument) });
        }
      }
    } finally {
      node.draft = undefined;
    }
    return pieces();
  }

  function slotOf(directive: Directive, holder: Written, mappings: Written[]): Slot {
    if (directive === 'underlay') return underAll(mappings, holder);
    if (directive === 'overlay') return overAll(mappings, holder);
    return nextTo(holder, keysOf(graph, holder).length > 0);
  }

  /** The node that one argument of a directive stands for. */
  function* resolve(directive: Directive, node: Node, pieces: Written[]): Steps<Node> {
    const written = pieces.at(-1) as Written;
    let result = beside(node, pieces);
    if (directive === 'var' || directive === 'include') {
      const name = typeof written.value === 'string' ? (yield* resultOf(graph, result)).value : undefined;
      if (typeof name !== 'string' || name === '') {
        const reason = `has a key ${directive} that holds no name; rename the key if it is data`;
        throw faultIn(graph, node, written, 'REFERENCE', reason);
      }
      if (name !== written.value) context.notes.writtenNames.set(name, String(written.value));
      result = directive === 'var' ? yield* follow(context, graph, node, written, name) : include(node, written, name);
    }
    const { kind } = yield* shapeOf(graph, result);
    if (kind === 'mapping' || directive === 'var' || directive === 'include') return result;
    throw faultIn(graph, node, written, 'REFERENCE', `has an ${directive} that is a ${kind}; it must be a mapping`);
  }

  function include(node: Node, written: Written, name: string): Node {
    const fail = (code: ErrorCode, reason: string): Error => faultIn(graph, node, written, code, reason);
    // A file in the system's or the user's directory means the files beside it.
    const place = written.layer.read?.request.place;
    const bases = place ? [place.directory] : directories;
    // Which of its values are opaque, and how its lists join, depends on where it goes.
    const within =
      context.settings.opaque.length > 0 || typeof context.settings.arrays === 'object' ? pathOf(node) : [];
    const strangersFile = strangerBehind(written, name);
    const target = [place?.directory, strangersFile, node.depth === 0, name, ...within].join('\0');
    if (!layersByTarget.has(target)) {
      const files = filesOfSource(search, toTarget(name, undefined, context.settings.loaders), bases);
      const read = files?.map((request) =>
        readLayer(context, {
          ...request,
          place,
          strangersFile,
          within,
          at: request.at ?? [],
          atTop: node.depth === 0 && !request.at,
        }),
      );
      layersByTarget.set(target, read && addPresets(context, read));
    }
    const layers = layersByTarget.get(target);
    if (!layers) throw fail('NOT_FOUND', `includes ${name}, which is not in ${bases.join(' or ')}`);

    const chain = chains.get(written.layer) ?? [written.layer.origin.file ?? written.layer.origin.source];
    const pieces = layers.map((layer) => {
      const file = String(layer.origin.file);
      const longer = [...chain, file];
      if (chain.includes(file)) throw fail('CYCLE', `has includes in a loop: ${longer.join(' → ')}`);
      if (++includes > MAX_INCLUDES) throw fail('LIMIT', 'is past the limit of 100,000 included files');
      const use = { ...layer };
      chains.set(use, longer);
      return wholeOf(use);
    });
    return beside(node, pieces);
  }

  /** The file of another user that had a say in this name. In a name that was expanded, any may have had. */
  function strangerBehind({ layer, value }: Written, name: string): string | undefined {
    const others = name === value ? [] : graph.root.pieces.filter(isWritten).map((piece) => piece.layer);
    const files = [layer, ...others].map(({ read }) => read?.request.strangersFile);
    return files.find(Boolean) ?? (name === value ? undefined : context.dotenv?.strangersFiles[0]);
  }

  /** The arguments of one directive, merged across layers like any key: a list is several, and null is none. */
  function listed(given: Written[], rule: ListRule | undefined): Written[][] {
    const top = given.at(-1) as Written;
    if (top.value === null) return [];
    if (!Array.isArray(top.value) || top.key === 'var') return [given];
    const lists = given
      .slice(given.findLastIndex(({ value }) => !Array.isArray(value)) + 1)
      .map((list) => (list.value as unknown[]).map((item, index) => partOf(list, String(index), item)));
    const manner = { rule, isInherit: () => false, dataOf: ({ value }: Written) => value };
    return (lists.length > 1 ? lazy.lists().joined(lists, manner) : lists.flat()).map((item) => [item]);
  }

  return {
    keys: DIRECTIVES,
    follow: followAll,
    included: () => [...layersByTarget.values()].flatMap((layers) => layers ?? []),
  };
}
