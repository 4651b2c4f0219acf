import type { Agent } from 'node:http';
import { type Change, type Config, ConfigFinder, type Frozen } from 'confind';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

type Id = string & { readonly brand: 'Id' };
class Vault {
  #opened = 0;
  names: string[] = [];
  open(): number {
    return ++this.#opened;
  }
}
class Pool {
  hosts: readonly string[] = [];
  limits = { idle: 1 };
  next?: Pool;
  close(): void {}
}
class Amount {
  protected cents = 0;
}
interface Menu {
  items: Menu[];
  onOpen?: () => void;
  // biome-ignore lint/suspicious/noExplicitAny: callers do declare it
  extra: any;
}
interface Shop {
  id: Id;
  vaults: Vault[];
  pool?: Pool;
  amount: Amount;
  bytes: Buffer;
  agent: Agent;
  groups: { all: string[]; [name: string]: string[] };
  menu: Menu;
  hooks: { names: string[]; run(): void };
}
const shop = new ConfigFinder<Shop>({ name: 'shop' }).load();

// A branded value and a class instance keep their types.
expectTypeOf(shop.id).toEqualTypeOf<Id>();
export const vaults: readonly Vault[] = shop.vaults;
export const pool: Pool | undefined = shop.pool;
export const record: Record<string, unknown> | undefined = shop.pool;
export const amount: Amount = shop.amount;
export const agent: Agent = shop.agent;
export const bytes: Buffer = shop.bytes;

const schema = z.object({ port: z.number().brand<'Port'>(), vault: z.instanceof(Vault) });
export const checked: z.output<typeof schema> = new ConfigFinder({ name: 'shop', schema }).load();

// Data stays read-only, whatever it holds.
// @ts-expect-error
shop.pool = new Pool();
// @ts-expect-error
if (shop.pool) shop.pool.limits.idle = 2;
// @ts-expect-error
shop.vaults.push(new Vault());
// @ts-expect-error
shop.menu.items[0]?.items.pop();
// @ts-expect-error
shop.groups.all.pop();
// @ts-expect-error
shop.hooks.names.pop();
expectTypeOf<Frozen<[string, number[]]>>().toEqualTypeOf<readonly [string, readonly number[]]>();
expectTypeOf<Frozen<unknown>>().toBeUnknown();

// Generic code can read what its constraint declares.
export const portOf = <T extends { db: { port: number } }>(finder: ConfigFinder<T>): number => finder.load().db.port;
interface Box<T> {
  inside: T;
}
export const insideOf = <T,>(finder: ConfigFinder<Box<T>>): Frozen<T> => finder.load().inside;
export const changeOf = (change: Change<{ a: number; b: string }>): Change<{ a: number }> => change;

// Generic code can spread a config, and take its rest.
export const spread = <S extends z.ZodObject>(schema: S) => ({ ...new ConfigFinder({ name: 'shop', schema }).load() });
export function restOf<T extends Config>(finder: ConfigFinder<T>): object {
  const { port: _, ...rest } = finder.load();
  return rest;
}

// A type may be recursive through a list.
type Json = string | Json[] | { [key: string]: Json };
export const frozenJson = (json: Json): Frozen<Json> => json;
export const narrower = <T extends { json: Json }>(finder: ConfigFinder<T>): ConfigFinder<{ json: Json }> => finder;
