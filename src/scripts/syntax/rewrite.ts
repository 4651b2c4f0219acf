// An ES module as the body of a function. Node keeps every module that it imports for good, so one that must be fresh
// is run this way instead. Only imports and exports are touched, and every line keeps its number.

import {
  type AnyNode,
  type ExportNamedDeclaration,
  type Identifier,
  type Literal,
  type Pattern,
  type Program,
  parse,
} from 'acorn';
import { lineCounter } from '../../formats/syntax.js';
import { DEFAULT, HOST } from '../host.js';

/** A name in another module. `*` is its namespace. */
interface Reference {
  readonly from: string;
  readonly name: string;
}

export interface Rewritten {
  readonly body: string;
  /** What it imports from, in order, each with its line. */
  readonly sources: Map<string, number>;
  /** By local name. */
  readonly imports: Map<string, Reference>;
  /** By exported name: a local name, or a name that is passed on. */
  readonly exports: Map<string, string | Reference>;
  /** The sources of `export *`. */
  readonly stars: string[];
  /** The names that it declares at its top level. */
  readonly declared: string[];
  /** Whether it has a top-level `await`. */
  readonly waits: boolean;
}

interface Work extends Omit<Rewritten, 'body' | 'waits'> {
  readonly lineAt: (offset: number) => number;
  readonly edits: { start: number; end: number; code: string }[];
  waits: boolean;
}

/** In CommonJS, only `import()` is rewritten. Throws acorn's SyntaxError. */
export function rewrite(text: string, sourceType: 'module' | 'commonjs'): Rewritten {
  const program = parseProgram(text, sourceType);
  const work: Work = {
    lineAt: lineCounter(text),
    edits: [],
    sources: new Map(),
    imports: new Map(),
    exports: new Map(),
    stars: [],
    declared: [],
    waits: false,
  };
  for (const statement of program.body) rewriteStatement(statement, work);
  rewriteExpressions(program, work, false);

  let body = '';
  let copied = 0;
  for (const { start, end, code } of work.edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    body += text.slice(copied, start) + code + text.slice(start, end).replace(/[^\n]+/g, '');
    copied = end;
  }
  const { sources, imports, exports, stars, declared, waits } = work;
  return { body: body + text.slice(copied), sources, imports, exports, stars, declared, waits };
}

function parseProgram(text: string, sourceType: 'module' | 'commonjs'): Program {
  try {
    return parse(text, { ecmaVersion: 'latest', sourceType, preserveParens: true });
  } catch (error) {
    // `assert { type: 'json' }` is the older spelling of `with`.
    const { pos = 0 } = error as { pos?: number };
    if (!/^assert\s*\{/.test(text.slice(pos))) throw error;
    return parseProgram(`${text.slice(0, pos)}with  ${text.slice(pos + 'assert'.length)}`, sourceType);
  }
}

function rewriteStatement(node: AnyNode, work: Work): void {
  const { start, end } = node;
  const from = 'source' in node && node.source ? nameOf(node.source as Literal) : undefined;
  if (from !== undefined && !work.sources.has(from)) work.sources.set(from, work.lineAt(start));
  work.declared.push(...namesDeclaredBy(node));

  if (node.type === 'ExportDefaultDeclaration') {
    const [name] = namesDeclaredBy(node.declaration);
    work.exports.set('default', name ?? DEFAULT);
    // As the value of that property, an anonymous function or class is called `default`, as it is in Node.
    work.edits.push({ start, end: node.declaration.start, code: name ? ';' : `;const{default:${DEFAULT}}={default:` });
    if (!name) work.edits.push({ start: node.declaration.end, end: node.declaration.end, code: '};' });
  } else if (node.type === 'ExportNamedDeclaration' && node.declaration) {
    for (const name of namesDeclaredBy(node.declaration)) work.exports.set(name, name);
    work.edits.push({ start, end: node.declaration.start, code: ';' });
  } else if (/^(?:Import|Export)/.test(node.type)) {
    noteNames(node, from, work);
    work.edits.push({ start, end, code: ';' });
  }
}

function noteNames(node: AnyNode, from: string | undefined, { imports, exports, stars }: Work): void {
  const source = String(from);
  if (node.type === 'ImportDeclaration') {
    for (const each of node.specifiers) {
      const name =
        each.type === 'ImportSpecifier'
          ? nameOf(each.imported)
          : each.type === 'ImportDefaultSpecifier'
            ? 'default'
            : '*';
      imports.set(each.local.name, { from: source, name });
    }
  } else if (node.type === 'ExportAllDeclaration') {
    if (node.exported) exports.set(nameOf(node.exported), { from: source, name: '*' });
    else stars.push(source);
  } else {
    for (const { local, exported } of (node as ExportNamedDeclaration).specifiers) {
      exports.set(nameOf(exported), from === undefined ? nameOf(local) : { from, name: nameOf(local) });
    }
  }
}

function rewriteExpressions(node: AnyNode, work: Work, inFunction: boolean): void {
  const { start, end } = node;
  if (node.type === 'MetaProperty' && node.meta.name === 'import')
    work.edits.push({ start, end, code: `${HOST}.meta` });
  if (node.type === 'ImportExpression')
    work.edits.push({ start, end: start + 'import'.length, code: `${HOST}.import` });
  const waits =
    node.type === 'AwaitExpression' ||
    ('await' in node && node.await) ||
    ('kind' in node && node.kind === 'await using');
  if (waits && !inFunction) work.waits = true;

  // Imports are properties of an object in scope, which a plain call would pass as `this`.
  const callee =
    node.type === 'CallExpression' ? node.callee : node.type === 'TaggedTemplateExpression' ? node.tag : undefined;
  if (callee?.type === 'Identifier' && work.imports.has(callee.name)) {
    work.edits.push({ start: callee.start, end: callee.end, code: `${HOST}.alone(${callee.name})` });
  }
  for (const field of Object.values(node)) {
    if (typeof field !== 'object') continue;
    for (const child of Array.isArray(field) ? field : [field]) {
      if (typeof child?.type === 'string')
        rewriteExpressions(child, work, inFunction || node.type.includes('Function'));
    }
  }
}

function namesDeclaredBy(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  return (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') && node.id ? [node.id.name] : [];
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return pattern?.type === 'RestElement' ? namesIn(pattern.argument) : [];
  }
}

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}
