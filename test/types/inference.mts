import { ConfigFinder } from 'confind';
import * as v from 'valibot';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

type Shop = { readonly port: number; readonly hosts: readonly string[]; readonly since: Date };

const zod = z.object({ port: z.coerce.number().default(80), hosts: z.array(z.string()), since: z.coerce.date() });
const valibot = v.object({
  port: v.pipe(v.string(), v.transform(Number)),
  hosts: v.array(v.string()),
  since: v.date(),
});

const finder = new ConfigFinder({ name: 'shop', schema: zod });
expectTypeOf(finder.load()).toEqualTypeOf<Shop>();
expectTypeOf(finder.reload()).toEqualTypeOf<Shop>();
expectTypeOf(finder.clone().hosts).toEqualTypeOf<string[]>();
expectTypeOf(ConfigFinder.open({ name: 'shop', schema: valibot })).toEqualTypeOf<Shop | undefined>();
expectTypeOf(new ConfigFinder({ name: 'shop' }).load()).toEqualTypeOf<{ readonly [key: string]: unknown }>();

// @ts-expect-error: results are read-only
finder.load().hosts.push('a');
// @ts-expect-error: there is no such option
new ConfigFinder({ name: 'shop', no_local: true });

finder.watch(({ config }) => expectTypeOf(config).toEqualTypeOf<Shop>());

const tool = new ConfigFinder<{ width: number }>({
  name: 'tidy',
  rc: { only: true, files: ['tidy.config.*'] },
  extends: true,
  context: { ci: true },
  opaque: ['plugins.*', ['a.b']],
});
export const width: number = tool.at('src/a.ts').get('width');
