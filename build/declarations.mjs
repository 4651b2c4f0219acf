import fs from 'node:fs';
import path from 'node:path';

const FROM = /^(import|export) (.*) from '(\..*)\.js';\n/gm;

/**
 * An entry's declarations as one file. A type that is private to that file is spelt out in a consumer's own
 * declarations, where one that another file exports would be an error: "cannot be named".
 */
export function joinDeclarations(entry) {
  const files = new Set([entry]);
  const parts = [];
  for (const file of files) {
    const text = fs.readFileSync(file, 'utf8');
    for (const [, , , target] of text.matchAll(FROM)) files.add(path.join(file, `../${target}.d.ts`));
    if (file === entry) parts.push(text.replace(FROM, 'export $2;\n'));
    else parts.push(text.replace(FROM, '').replace(/^export (?:\{\};\n)?/gm, ''));
  }
  return parts.reverse().join('');
}
