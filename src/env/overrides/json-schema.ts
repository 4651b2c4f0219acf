// What a Standard JSON Schema says of keys and their types.
import type { Mapping } from '../../base/tree.js';
import { isMapping, valueAt } from '../../base/tree.js';
import { isText } from '../../options/rule.js';
import type { Schema } from '../../options/types.js';
import type { Model } from './typing.js';

/** One place in the schema: each of the forms that a value there may have. */
export interface Described {
  readonly root: Mapping;
  readonly forms: readonly Mapping[];
}

const known = new WeakMap<object, Described>();

export function describeSchema(schema: Schema<unknown> | undefined): Described {
  if (!schema) return { root: {}, forms: [] };
  if (!known.has(schema)) {
    const root = convert(schema);
    known.set(schema, within(root, [root]));
  }
  return known.get(schema) as Described;
}

function convert(schema: Schema<unknown>): Mapping {
  const converter = schema['~standard'].jsonSchema as { input(options: object): Mapping } | undefined;
  // The first two are how Zod and Valibot, and then ArkType, are told to go on past a type that JSON does not have.
  const lenient = [
    { unrepresentable: 'any', errorMode: 'ignore' },
    { fallback: ({ base }: Mapping) => base },
    undefined,
  ];
  for (const libraryOptions of lenient) {
    try {
      return Object(converter?.input({ target: 'draft-2020-12', libraryOptions }));
    } catch {
      // Without it, variables find only the keys that the layers have.
    }
  }
  return {};
}

function within(root: Mapping, starts: readonly unknown[]): Described {
  const forms = new Set(starts.filter(isMapping));
  for (const { $ref, anyOf, oneOf, allOf } of forms) {
    const target = isText($ref) ? valueAt(root, $ref.split('/').slice(1)) : undefined;
    for (const inner of [target, anyOf, oneOf, allOf].flat().filter(isMapping)) forms.add(inner);
  }
  return { root, forms: [...forms] };
}

export function describedKeys({ forms }: Described): string[] {
  return [...new Set(forms.flatMap(({ properties }) => Object.keys(Object(properties))))];
}

/** Whether its keys are the user's to choose, as those of a record are. */
export function takesAnyKey({ forms }: Described): boolean {
  return forms.some(({ additionalProperties }) => isMapping(additionalProperties));
}

export function describedAt({ root, forms }: Described, key: string): Described {
  return within(
    root,
    forms.map((form) => valueAt(form, ['properties', key]) ?? form.additionalProperties ?? form.items),
  );
}

/** `seen` ends a list that is its own item. */
export function describedModel(described: Described, seen: readonly unknown[] = []): Model {
  const types = new Set(
    described.forms.flatMap((form) => form.type ?? [form.enum ?? form.const ?? []].flat().map((value) => typeof value)),
  );
  types.delete('null');
  if (types.delete('integer')) types.add('number');
  const [type] = types;
  if (types.size !== 1 || seen.includes(described.forms[0])) return { type: 'none' };
  if (type === 'array')
    return { type: 'list', item: describedModel(describedAt(described, '0'), [...seen, described.forms[0]]) };
  if (type === 'object') return { type: 'mapping' };
  return { type: type === 'string' || type === 'number' || type === 'boolean' ? type : 'none' };
}
