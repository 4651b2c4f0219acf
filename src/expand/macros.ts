// What each macro gives.

import path from 'node:path';
import { absolutePath, resolveFrom } from '../base/paths.js';
import { type Call, callUser } from '../base/user-code.js';
import type { Context } from '../context/context.js';
import { variableOf } from '../context/variables.js';
import { kindOf } from '../inputs/record.js';
import { appDirectory } from '../locate/app-directory.js';
import { readSecret } from '../read/secret.js';
import { faultIn, type Graph, type Node, positionOfNode, type Written } from './graph.js';
import { shapeOf, shapeSoFar } from './shape.js';
import type { Steps } from './steps.js';
import { resultOf } from './value.js';

interface Use {
  readonly args: string[];
  readonly node: Node;
  readonly written: Written;
  /** The app directory. Known only to a macro that `needsAppDirectory`. */
  readonly directory: string;
}

export interface Macro {
  give(use: Use): string;
  /** Without parentheses it is ordinary text, as Python's `__file__` is. */
  readonly needsArgument?: true;
  readonly needsAppDirectory?: true;
  /** `${…}` in its argument stays. */
  readonly verbatim?: true;
}

export function createMacros(context: Context, graph: Graph): Map<string, Macro> {
  const { settings, inputs } = context;

  const variable = ({ args, node, written }: Use): string => {
    const [name = '', ...fallback] = args;
    const value = variableOf(context, name);
    if (fallback.length > 0) return value || fallback.join();
    if (value !== undefined) return value;
    throw faultIn(graph, node, written, 'ENV', `needs the environment variable ${name}, which is not set`);
  };

  const secret = ({ args, node, written, directory }: Use): string => {
    const file = absolutePath(directory, args.join());
    const asWritten = context.notes.writtenNames.get(args.join());
    if (asWritten) context.notes.writtenNames.set(file, `__file(${asWritten})__`);
    if (kindOf(inputs, file) === 'missing')
      throw faultIn(graph, node, written, 'NOT_FOUND', `needs the file ${file}, which is missing`);
    return readSecret(context, file, () => positionOfNode(node, written));
  };

  const macros = new Map<string, Macro>([
    ['HOME', { give: ({ directory }) => directory, needsAppDirectory: true }],
    ['path_to', { give: ({ directory, args }) => path.join(directory, ...args), needsAppDirectory: true }],
    ['ENV', { give: variable, needsArgument: true }],
    ['file', { give: secret, needsArgument: true, needsAppDirectory: true }],
    ['literal', { give: ({ args }) => args.join(), needsArgument: true, verbatim: true }],
  ]);
  for (const [name, substitute] of Object.entries(settings.substitute ?? {})) {
    const give = ({ args, node, written }: Use): string => {
      context.notes.ranCode = true;
      const call: Call = {
        what: `the macro ${name}`,
        code: 'INVALID',
        where: () => positionOfNode(node, written),
        key: args.join(),
      };
      const text: unknown = callUser(call, () => substitute(...args), context.conditions.awaited);
      if (text !== undefined && text !== null) return String(text);
      throw faultIn(graph, node, written, 'INVALID', `uses the macro ${name}, which returned nothing`);
    };
    macros.set(name, { give });
  }
  return macros;
}

export function* appDirectoryOf(context: Context, graph: Graph): Steps<string> {
  const { settings, inputs } = context;
  if (settings.pathTo) return settings.pathTo;
  const node = (yield* shapeSoFar(graph, graph.root)).children.get('home');
  // The key may itself be written with __HOME__.
  if (node && !node.valuing && !node.shaping && (yield* shapeOf(graph, node)).kind === 'scalar') {
    const { value } = yield* resultOf(graph, node);
    const directory = typeof value === 'string' && value !== '' && resolveFrom(settings.cwd, value);
    if (directory && kindOf(inputs, directory) === 'directory') return directory;
  }
  graph.appDirectory ??= appDirectory(context);
  return graph.appDirectory;
}
