// Where two runs of one program part.

import util from 'node:util';

/** What follows one of these does not depend on it. After any other step that differs, the rest may differ too. */
const ONLY_LOOKING = ['found', 'explain', 'check', 'masked', 'at'];

/** Each has the `label` of its step, both sights, and the dotted `keys` at which their values differ. */
export function differencesOf(before, after) {
  const differences = [];
  for (const [index, old] of before.entries()) {
    const now = after[index];
    const keys = old.code || now.code ? [] : differingKeys(old.value, now.value);
    const what = whatDiffers(old, now, keys);
    if (!what) continue;
    const stepsBefore = before.slice(0, index);
    differences.push({ label: old.label, what, old, now, keys, stepsBefore });
    if (!ONLY_LOOKING.includes(old.label) && what !== 'more calls') break;
  }
  return differences;
}

function whatDiffers(old, now, keys) {
  if (old.code !== now.code) return `${old.code ?? 'success'} became ${now.code ?? 'success'}`;
  if (keys.length > 0) return 'another value';
  if (JSON.stringify(old.value) !== JSON.stringify(now.value)) return 'another order of keys';
  if (old.isKept && !now.isKept) return 'a new object';
  if (Object.entries(now.calls).some(([name, count]) => count > (old.calls[name] ?? 0))) return 'more calls';
  return undefined;
}

function differingKeys(old, now, path = []) {
  if (util.isDeepStrictEqual(old, now)) return [];
  const isMapping = (value) => value !== null && typeof value === 'object' && !Array.isArray(value);
  if (![old, now].every((value) => isMapping(value) || value === undefined)) return [path.join('.')];
  const keys = [...new Set(Object.keys({ ...old, ...now }))];
  const inner = keys.flatMap((key) => differingKeys(old?.[key], now?.[key], [...path, key]));
  return inner.length > 0 ? inner : [path.join('.')];
}
