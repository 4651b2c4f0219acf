// Macros and `${…}` in strings. One pass does both, so what either gives is never expanded again.

import { endOfReference } from '../base/braces.js';
import { MAX_LENGTH, tooLong } from '../base/limits.js';
import { Opaque, opened } from '../base/tree.js';
import type { Context } from '../context/context.js';
import { faultIn, type Graph, type Node, positionOfNode, type Written } from './graph.js';
import { appDirectoryOf, createMacros, type Macro } from './macros.js';
import { lookUp, notSet } from './references.js';
import { shapeOf } from './shape.js';
import type { Steps } from './steps.js';
import { resultOf } from './value.js';

export function textExpander(context: Context, graph: Graph): Graph['text'] {
  const { macros: macrosOn = true, interpolate } = context.settings;
  const macros = macrosOn ? createMacros(context, graph) : new Map<string, Macro>();
  const names = [...macros.keys()].map((name) => name.replace(/\W/g, '\\$&')).join('|');
  const openers = [macrosOn && `__(${names})(?:__|\\()`, interpolate && '\\$?\\$\\{'].filter(Boolean).join('|');
  if (openers === '') return undefined;
  const opener = new RegExp(openers, 'g');

  function* expand(node: Node, written: Written, text: string, withMacros: boolean): Steps<string> {
    const unclosed = new Set<string>();
    let result = '';
    let copied = 0;
    for (let at = 0; ; ) {
      opener.lastIndex = at;
      const match = opener.exec(text);
      if (!match) return within(result + text.slice(copied), node, written);
      const [opening, name] = match;
      at = match.index + opening.length;
      const closer = name === undefined ? '}' : opening.endsWith('(') ? ')__' : '';
      const end = unclosed.has(closer) ? -1 : opening === '${' ? endOfReference(text, at) : text.indexOf(closer, at);
      if (end < 0) unclosed.add(closer);
      const macro = macros.get(name ?? '');
      if (end < 0 || (macro && (!withMacros || (macro.needsArgument && closer === '')))) continue;

      const inside = text.slice(at, end);
      result += text.slice(copied, match.index);
      if (macro) result += yield* call(macro, inside, node, written);
      else result += opening === '$${' ? `\${${inside}}` : yield* reference(inside, node, written, withMacros);
      within(result, node, written);
      at = copied = end + closer.length;
    }
  }

  function* call(macro: Macro, inside: string, node: Node, written: Written): Steps<string> {
    const args: string[] = [];
    for (const arg of inside === '' ? [] : inside.split(',')) {
      args.push(macro.verbatim ? arg : yield* expand(node, written, arg, false));
    }
    if (args.join() !== inside) context.notes.writtenNames.set(args.join(), inside);
    return macro.give({
      args,
      node,
      written,
      directory: macro.needsAppDirectory ? yield* appDirectoryOf(context, graph) : '',
    });
  }

  /** `name`, or `name:-default`. */
  function* reference(inside: string, node: Node, written: Written, withMacros: boolean): Steps<string> {
    const split = inside.indexOf(':-');
    const name = split < 0 ? inside : inside.slice(0, split);
    const target = yield* lookUp(context, graph, node, written, name);
    if (!target && split < 0) throw notSet(context, graph, node, written, name, `\${ENV.${name}}`);
    const found = target ? yield* quote(name, target, node, written) : '';
    if (found || split < 0) return found;
    const text = yield* expand(node, written, inside.slice(split + 2), withMacros);
    if (!target) graph.defaulted.push({ node, written, name, text });
    return text;
  }

  function* quote(name: string, target: Node, node: Node, written: Written): Steps<string> {
    node.quoted ??= [];
    node.quoted.push(target);
    const { kind } = yield* shapeOf(graph, target);
    const result = kind === 'scalar' ? (yield* resultOf(graph, target)).value : undefined;
    const value = opened(result);
    if (result instanceof Opaque && Object(value) === value)
      throw faultIn(graph, node, written, 'REFERENCE', `puts ${name} into a string, but that is opaque`);
    if (kind === 'scalar' && typeof value !== 'function')
      return value instanceof Date ? value.toJSON() : String(value ?? '');
    const reason = `puts ${name} into a string, but that is a ${kind === 'scalar' ? 'function' : kind}`;
    throw faultIn(graph, node, written, 'REFERENCE', reason);
  }

  return { marker: new RegExp(openers), expand: (node, written) => expand(node, written, String(written.value), true) };
}

function within(text: string, node: Node, written: Written): string {
  if (text.length > MAX_LENGTH) throw tooLong('an expanded string', positionOfNode(node, written));
  return text;
}
