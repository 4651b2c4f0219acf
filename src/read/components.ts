// Catalyst lets a file write `Model::DB` as `DB` inside `Model`, because `<Model DB>` is how conf files say it.
import { isMapping, type Mapping, merge, newMapping } from '../base/tree.js';

const GROUPS = ['Component', 'Model', 'M', 'View', 'V', 'Controller', 'C', 'Plugin'];

/** `written` has, for each key that was made, the path at which the file has it. */
export function foldComponents(data: Mapping): { data: Mapping; written: Map<string, string[]> } {
  const result = Object.assign(newMapping(), data);
  const written = new Map<string, string[]>();
  for (const group of GROUPS) {
    for (const key of [group, group.toLowerCase()]) {
      const members = data[key];
      if (!isMapping(members)) continue;
      delete result[key];
      for (const [name, value] of Object.entries(members)) {
        const folded = group === 'Component' ? name : `${group}::${name}`;
        result[folded] = merge([result[folded], value]);
        written.set(folded, [key, name]);
      }
    }
  }
  return { data: result, written };
}
