// From a path, as an import gives it, to a file.

import path from 'node:path';
import { isDeclaration, isInstalled, isTypeScript } from '../../base/paths.js';
import { isMapping, type Mapping } from '../../base/tree.js';
import { parseJson } from '../../formats/json/strict.js';
import { decodeLines } from '../../inputs/decode.js';
import { isText } from '../../options/rule.js';
import type { View } from '../trace.js';

export interface Importer {
  /** Its real path. */
  readonly file: string;
  readonly way: 'import' | 'require';
  readonly view: View;
  /** It is an installed preset, or a file of one. */
  readonly isDependency?: boolean;
}

const SCRIPTS = ['.js', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts'];
const ENDINGS = {
  import: [...SCRIPTS, '.json', '.node'],
  require: [...new Set(['.js', '.json', '.node', ...SCRIPTS])],
};

export function findFile(target: string, importer: Importer): string | undefined {
  const asFile = target.endsWith(path.sep) ? undefined : withEnding(target, importer);
  if (asFile || importer.view.kind(target) !== 'directory') return asFile;
  const { main } = readJson(path.join(target, 'package.json'), importer.view) ?? {};
  const starts = isText(main) ? [main, path.join(main, 'index'), 'index'] : ['index'];
  return starts.reduce<string | undefined>(
    (found, start) => found ?? withEnding(path.join(target, start), importer),
    undefined,
  );
}

/** TypeScript files import each other by the names that they will have once they are compiled. */
function withEnding(target: string, { file: importer, way, view }: Importer): string | undefined {
  const source = target.replace(/\.([cm]?)js$/, '.$1ts');
  // As for tsc, the source goes before what may be an old build of it. A package's build is what it offers.
  const first = isTypeScript(importer) && !isInstalled(target) ? [source, `${target}.ts`, `${target}.tsx`] : [];
  const candidates = [
    ...first.filter((file) => isTypeScript(file) && file !== importer),
    target,
    source,
    ...ENDINGS[way].map((ending) => target + ending),
  ];
  return candidates.find((file) => !isDeclaration(file) && ['file', 'unreadable'].includes(view.kind(file)));
}

/** A `package.json` or a `tsconfig.json`, if it is there. */
export function readJson(file: string, view: View): Mapping | undefined {
  if (view.kind(file) !== 'file') return undefined;
  const data = parseJson({ file, text: decodeLines(view.content(file).bytes, file, undefined), format: 'json' });
  return isMapping(data) ? data : {};
}
