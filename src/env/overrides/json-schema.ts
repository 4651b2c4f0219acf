// What a Standard JSON Schema says of keys and their types.

import { isMapping, type Mapping, valueAt } from '../../base/tree.js';
import { isText } from '../../options/rule.js';
import type { Schema } from '../../options/types.js';
import { typeOfValue, type ValueType } from './outline.js';

/** One place in the schema: each of the forms that a value there may have. */
export interface Described {
  readonly root: Mapping;
  readonly forms: readonly Mapping[];
}

const TAKES_ANYTHING = 'x-takes-anything';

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
    { unrepresentable: 'any', errorMode: 'ignore', override: markPreprocessed },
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

/** Zod describes what comes out of `z.preprocess`, though anything may go in. */
function markPreprocessed({ zodSchema, jsonSchema }: { zodSchema: unknown; jsonSchema: Mapping }): void {
  if (Object(zodSchema)._zod?.def?.in?._zod?.def?.type === 'transform') jsonSchema[TAKES_ANYTHING] = true;
}

function within(root: Mapping, starts: readonly unknown[]): Described {
  const forms = new Set(starts.filter(isMapping));
  for (const { $ref, anyOf, oneOf, allOf } of forms) {
    const target = isText($ref) ? targetOf(root, $ref) : undefined;
    for (const inner of [target, anyOf, oneOf, allOf].flat().filter(isMapping)) forms.add(inner);
  }
  return { root, forms: [...forms] };
}

/** Libraries differ in what they escape in a pointer, so it is tried as written, and then as RFC 6901 says. */
function targetOf(root: Mapping, pointer: string): unknown {
  const decoded = (part: string): string =>
    part
      .replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString())
      .replaceAll('~1', '/')
      .replaceAll('~0', '~');
  const parts = pointer.split('/').slice(1);
  return valueAt(root, parts) ?? valueAt(root, parts.map(decoded));
}

/** False for a schema that has no JSON Schema. */
export function tellsKeys({ forms }: Described): boolean {
  return forms.some((form) => Object.keys(form).length > 0);
}

/** Whether its keys are the user's to choose, as those of a record are. */
export function takesAnyKey({ forms }: Described): boolean {
  return forms.some((form) => isMapping(formOfAnyKey(form)));
}

/** Joi describes a record by the pattern that any key fits. */
function formOfAnyKey(form: Mapping): unknown {
  return valueAt(form, ['patternProperties', '.*']) ?? form.additionalProperties;
}

/** Those of an object, of a tuple, and of a record whose keys are declared. */
export function describedKeys({ root, forms }: Described): string[] {
  const keys = forms.flatMap(({ properties, prefixItems, propertyNames }) => [
    ...Object.keys(Object(properties)),
    ...Object.keys(Object(prefixItems)),
    ...within(root, [propertyNames]).forms.flatMap((form) => valuesOf(form)?.map(String) ?? []),
  ]);
  return [...new Set(keys)];
}

export function describedAt({ root, forms }: Described, key: string): Described {
  const inner = (form: Mapping): unknown =>
    valueAt(form, ['properties', key]) ?? valueAt(form, ['prefixItems', key]) ?? formOfAnyKey(form) ?? form.items;
  return within(root, forms.map(inner));
}

/** The types that it names, but for null. */
export function describedTypes({ forms }: Described): ValueType[] {
  return [...new Set(forms.flatMap(typesOf))].filter((type) => type !== 'none');
}

/** Whether the value is of one of its types, and one of its choices if it lists them. Bounds are left to the schema. */
export function allows({ forms }: Described, value: unknown): boolean {
  const fits = (form: Mapping): boolean => {
    const types = typesOf(form);
    if (form[TAKES_ANYTHING]) return true;
    if (types.length === 0) return !(form.$ref ?? form.anyOf ?? form.oneOf ?? form.allOf);
    if (form.type === 'integer' && !Number.isInteger(value)) return false;
    return types.includes(typeOfValue(value)) && (valuesOf(form)?.includes(value) ?? true);
  };
  return forms.length === 0 || forms.some(fits);
}

/** Whether all that it takes, apart from null, is in a list of choices. */
export function hasOnlyChoices({ forms }: Described): boolean {
  const typed = forms.filter((form) => typesOf(form).some((type) => type !== 'none'));
  return typed.length > 0 && typed.every(valuesOf);
}

const TYPES: Record<string, ValueType> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  object: 'mapping',
  array: 'list',
};

function typesOf(form: Mapping): ValueType[] {
  if (form.type === undefined) return valuesOf(form)?.map(typeOfValue) ?? [];
  return [form.type].flat().map((type) => TYPES[String(type)] ?? 'none');
}

function valuesOf(form: Mapping): unknown[] | undefined {
  return 'const' in form ? [form.const] : Array.isArray(form.enum) ? form.enum : undefined;
}
