// TypeScript to JavaScript by jiti's Babel, which reads all of it and takes ten times as long to load as Sucrase.

import { ConfigError, OwnFilesError } from '../../base/errors.js';
import { HOST } from '../host.js';

const lazy = {
  jiti: (): typeof import('#jiti') => require('#jiti'),
};

/** The fields of Babel's nodes that are used here. jiti has no types for them. */
interface Node {
  readonly type: string;
  readonly loc?: object;
  readonly name?: string;
  readonly id: Node | null;
  readonly params: Node[];
  readonly body: { body: Node[] };
  readonly left: Node;
  readonly right: Node;
  readonly object: Node;
  readonly property?: Node;
}

interface BabelFile {
  readonly path: {
    traverse(visitor: Record<string, (path: { node: Node; replaceWith(node: Node): void }) => void>): void;
  };
  /** The identifier of each helper that was added. */
  readonly declarations: Record<string, Node | undefined>;
}

type Template = (code: string | TemplateStringsArray, ...nodes: Node[]) => Node;

export function compileFully(text: string, file: string): string {
  const jiti = jitiFor(file);
  const babel = {
    plugins: [corrections],
    // jiti always adds the plug-ins that make CommonJS of a module. Here they are made to do nothing.
    wrapPluginVisitorMethod: (plugin: string, _phase: string, visit: unknown) =>
      /modules-commonjs|import-meta|export-namespace-from|dynamic-import/.test(plugin) ? () => {} : visit,
  };
  const { code, error } =
    jiti.options.transform?.({ source: text, filename: file, ts: true, retainLines: true, babel }) ?? {};
  if (error || code === undefined) {
    throw Object.assign(new SyntaxError('a decorator or other syntax is not supported here'), {
      loc: positionIn(code),
    });
  }
  return code;
}

/**
 * A plug-in that corrects what Babel wrote. It relies on the names and parameters of Babel's helpers and on the shape of
 * its enums. None of that is public, so package.json holds jiti to the minor version that is tested.
 */
function corrections({ template }: { template: Record<'statement' | 'expression', { ast: Template }> }): object {
  const post = ({ path, declarations }: BabelFile): void =>
    path.traverse({
      // The script's own functions have other names than `declarations` gives, since Babel picks unused ones.
      FunctionDeclaration({ node: { id, params, body } }) {
        if (!id) return;
        const [first, second, third] = params.map(({ name }) => name);
        // This helper applies the decorators of a member.
        if (id.name === declarations.applyDecoratedDescriptor?.name)
          body.body.unshift(template.statement.ast(`${third} = ${third}.map(${HOST}.legacy)`));
        // This one stands for the initial value of a decorated field, and only throws: jiti lacks the plug-in to replace it.
        if (id.name === declarations.initializerWarningHelper?.name)
          body.body.unshift(template.statement.ast(`if (${first}) return ${first}.initializer?.call(${second})`));
      },
      // `E[E["A"] = value] = "A"` must not map a string back to its name. Only generated code has no `loc`.
      AssignmentExpression(assignment) {
        const { loc, left, right } = assignment.node;
        const { object, property: member } = left;
        if (loc || member?.type !== 'AssignmentExpression') return;
        assignment.replaceWith(
          template.expression.ast`typeof (${member}) === "string" || (${object}[${member.left}] = ${right})`,
        );
      },
    });
  return { post };
}

function jitiFor(file: string): ReturnType<typeof import('#jiti').createJiti> {
  try {
    return lazy.jiti().createJiti(file, { fsCache: false, sourceMaps: false });
  } catch (cause) {
    // Node's own failure to find or read a file has a code. That of a bundle which cannot run jiti has none.
    if (cause instanceof OwnFilesError && Object(cause.cause).code) throw cause;
    const reason = 'namespaces, decorators and `using` need the package jiti, which this bundle does not contain';
    throw new ConfigError('FORMAT', `${reason}; install it in a node_modules beside the program`, { file }, { cause });
  }
}

/** jiti hands a failure back as code that describes it. */
function positionIn(code = ''): { line: number } | undefined {
  const line = /"line":(\d+)/.exec(code)?.[1];
  return Number(line) > 0 ? { line: Number(line) } : undefined;
}
