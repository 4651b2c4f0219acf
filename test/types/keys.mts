import { type Config, ConfigFinder, type Options } from 'confind';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

interface Menu {
  label: string;
  items: Menu[];
  parent?: Menu;
}
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Thousand<T> = { [K in `k${Digit}${Digit}${Digit}`]: T };

interface Shop {
  db: { port: number; hosts: string[]; user?: string; note: string | null };
  level: 'info' | 'debug';
  pair: [string, number];
  sites: Record<string, { port: number }>;
  pages: { 404: string };
  store: { kind: 'disk'; path: string } | { kind: 's3'; bucket: string };
  since: Date;
  extra: unknown;
  menu: Menu;
  wide: Thousand<Thousand<Thousand<boolean>>>;
}
const shop = new ConfigFinder<Shop>({ name: 'shop' });

// A declared key has its type, as declared.
expectTypeOf(shop.get('db.port')).toEqualTypeOf<number>();
expectTypeOf(shop.get('db')).toEqualTypeOf<Shop['db']>();
expectTypeOf(shop.get('db.hosts')).toEqualTypeOf<string[]>();
expectTypeOf(shop.get('db.hosts.0')).toEqualTypeOf<string>();
expectTypeOf(shop.get('db.note')).toEqualTypeOf<string | null>();
expectTypeOf(shop.get('pair.1')).toEqualTypeOf<number>();
expectTypeOf(shop.get('sites.eu.port')).toEqualTypeOf<number>();
expectTypeOf(shop.get('pages.404')).toEqualTypeOf<string>();
expectTypeOf(shop.get('store.bucket')).toEqualTypeOf<string>();
expectTypeOf(shop.get('menu.items.0.parent.parent.items.3.label')).toEqualTypeOf<string>();
expectTypeOf(shop.get('wide.k000.k500.k999')).toEqualTypeOf<boolean>();

// A missing key throws, so only a fallback can add to the type.
expectTypeOf(shop.get('db.user')).toEqualTypeOf<string>();
expectTypeOf(shop.get('db.user', undefined)).toEqualTypeOf<string | undefined>();
expectTypeOf(shop.get('db.port', 5432)).toEqualTypeOf<number>();
export const level: Shop['level'] = shop.get('level', 'info');
export const hosts: string[] = shop.get('db.hosts', []);

// Any other key, and `get<V>`, take the caller's word.
declare const computed: string;
expectTypeOf(shop.get('db.prot')).toBeUnknown();
expectTypeOf(shop.get('db.hosts.length')).toBeUnknown();
expectTypeOf(shop.get('since.getTime')).toBeUnknown();
expectTypeOf(shop.get(computed)).toBeUnknown();
expectTypeOf(shop.get(['db', 'port'])).toBeUnknown();
expectTypeOf(shop.get<string>('db.port')).toEqualTypeOf<string>();
expectTypeOf(shop.get<string>('db.user', 'clerk')).toEqualTypeOf<string>();
export const extra: number = shop.get('extra');
export const fallback: number = shop.get('nothing', 5);
export const untyped: number = new ConfigFinder({ name: 'shop' }).get('port');
// biome-ignore lint/suspicious/noExplicitAny: callers do declare it
export const loose: number = new ConfigFinder<any>({ name: 'shop' }).get('db.port');

const schema = z.object({ db: z.object({ port: z.coerce.number().default(80) }) });
export const finder = new ConfigFinder({ name: 'shop', schema });
expectTypeOf(finder.get('db.port')).toEqualTypeOf<number>();

// A finder still fits where a wider one is asked for, and generic code can use one.
export const wider: ConfigFinder<Config> = finder;
export const widest: ConfigFinder<unknown> = shop;
export const portOf = <T,>(options: Options<T>): number => new ConfigFinder(options).get('port');
