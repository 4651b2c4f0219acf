// `.conf` names no one format. A first look at the whole file settles what a single line cannot.

import type { ConfDriver } from '../driver.js';
import type { Text } from '../source.js';
import { BRACES, lineAround } from '../syntax.js';
import { faultAt, type Statement, statementsOf } from './lines.js';

const SECTION = /^\[[^\]:][^\]]*\]+\s*(?:[#;].*)?$/;
/** As in `style { color: red; }`. The statements in nginx's and BIND's braces have no colon after their first word. */
const DECLARATION = /\{\s*["']?[a-z_$-][\w-]*["']?\s*:(?!:)/i;

/** Whether the file has `[section]` lines, outside blocks, comments and here-documents. */
export function hasSections(text: Text, driver: ConfDriver): boolean {
  if (!/^[^\S\n]*\[/m.test(text.text)) return false;
  let depth = 0;
  let hasBlocks = false;
  for (const statement of statementsOf(text, driver)) {
    if (statement.kind === 'close') depth--;
    else if (statement.kind === 'open' && !statement.empty) [depth, hasBlocks] = [depth + 1, true];
    else if (depth === 0 && SECTION.test(statement.code)) {
      if (!hasBlocks) return true;
      throw faultAt(statement, 'this file has both <blocks> and [sections]; keep to one of them');
    }
  }
  return false;
}

/** The offsets of tags such as `<Directory /var/www/>`, which look empty but are closed later. */
export function closedLater(text: Text, driver: ConfDriver): Set<number> {
  const closed = new Set<number>();
  if (!text.text.includes('/>')) return closed;
  /** For each open block: its type, and the last tag of each type in it that looked empty. */
  const open = [{ type: '', doubtful: new Map<string, number>() }];
  for (const statement of statementsOf(text, driver)) {
    const block = open.at(-1);
    if (statement.kind === 'open') {
      const type = String(statement.tag.split(/\s/, 1)).toLowerCase();
      if (!statement.empty) open.push({ type, doubtful: new Map() });
      else if (/\s/.test(statement.code)) block?.doubtful.set(type, statement.offset);
    } else if (statement.kind === 'close') {
      const type = statement.type.toLowerCase();
      const offset = block?.type === type ? undefined : block?.doubtful.get(type);
      if (offset !== undefined) closed.add(offset);
      else if (open.length > 1) open.pop();
      block?.doubtful.delete(type);
    }
  }
  return closed;
}

function named(format: string): string {
  return `this is ${format}; name that format, or give the file its extension`;
}

/** YAML without indentation would be read as keys that end in a colon. */
export function refuseFlatYaml(text: Text, driver: ConfDriver): void {
  let first: Statement | undefined;
  for (const statement of statementsOf(text, driver)) {
    if (/^[^\s:=<]+:(?:\s|$)/.test(statement.code)) first ??= statement;
    // YAML has these lines too, the last by a slip.
    else if (!/^(?:---$|- |[\w.-]+:[^\s:=]+$)/.test(statement.code)) return;
  }
  if (first) throw faultAt(first, named('YAML'));
}

/** Gives a check for each statement in turn, which refuses the formats that would be read as nonsense. */
export function foreignSyntaxCheck(): (statement: Statement) => void {
  let previous: Statement | undefined;
  let brace: Statement | undefined;
  const indentOf = ({ in: { text }, offset }: Statement): number => lineAround(text, offset).search(/\S/);
  return (statement) => {
    const { code } = statement;
    if (code.startsWith('<?xml')) throw faultAt(statement, named('XML'));
    if (!previous && /^\{\s*(?:"|$)/.test(code)) throw faultAt(statement, named('JSON'));
    if (previous && /^\S+:$/.test(previous.code) && indentOf(statement) > indentOf(previous)) {
      throw faultAt(previous, named('YAML'));
    }
    if (/^[)\]][,;]?$/.test(code))
      throw faultAt(statement, 'lists over several lines are not supported; repeat the key');
    if (code.endsWith('{')) brace ??= statement;
    const endsBlock = /;\s*\};?$/.test(code) && (brace || /^\S+\s+\{/.test(code)) && !DECLARATION.test(code);
    if (code.startsWith('}') || endsBlock) throw faultAt(brace ?? statement, BRACES);
    previous = statement;
  };
}
