// Key patterns: keys in which `*` stands for any one key or index.

export type Patterns = readonly (readonly string[])[];

/** What is left of the patterns inside `key`. */
export function patternsInside(patterns: Patterns, key: string): Patterns {
  if (patterns.length === 0) return patterns;
  return patterns.filter(([first]) => first === key || first === '*').map((pattern) => pattern.slice(1));
}

/** Whether one of them names the place that has been reached. */
export function namesThis(patterns: Patterns): boolean {
  return patterns.some((pattern) => pattern.length === 0);
}
